//! Entities as `sea-orm-cli` writes them, with modelmap's derives and nothing else of its own.

pub mod cake;
#[cfg(test)]
#[path = "../../site.rs"]
mod site;
#[cfg(test)]
mod tests;

pub mod fruit {
    use sea_orm::entity::prelude::*;

    #[derive(Clone, Debug, PartialEq, DeriveEntityModel, modelmap::DjangoModel)]
    #[sea_orm(table_name = "fruits", rename_all = "camelCase")]
    pub struct Model {
        #[sea_orm(primary_key, auto_increment = false)]
        pub id: i32,
        pub common_name: String,
        pub cake_id: Option<i32>,
    }

    #[derive(Copy, Clone, Debug, EnumIter, DeriveRelation)]
    pub enum Relation {
        #[sea_orm(
            belongs_to = "super::cake::Entity",
            from = "Column::CakeId",
            to = "super::cake::Column::Number",
            on_delete = "SetNull"
        )]
        Cake,
    }

    impl ActiveModelBehavior for ActiveModel {}
}

pub mod bakery {
    use sea_orm::entity::prelude::*;

    #[sea_orm::model]
    #[derive(Clone, Debug, PartialEq, DeriveEntityModel, modelmap::DjangoModel)]
    #[sea_orm(table_name = "bakery")]
    pub struct Model {
        #[sea_orm(primary_key)]
        pub id: Uuid,
        pub name: String,
        #[sea_orm(has_many)]
        pub shifts: HasMany<super::opening_hour::Entity>,
    }

    impl ActiveModelBehavior for ActiveModel {}
}

pub mod opening_hour {
    use sea_orm::entity::prelude::*;

    #[sea_orm::model]
    #[derive(Clone, Debug, PartialEq, DeriveEntityModel, modelmap::DjangoModel)]
    #[sea_orm(table_name = "opening_hours")]
    pub struct Model {
        #[sea_orm(primary_key, auto_increment = false)]
        pub bakery_id: Uuid,
        #[sea_orm(primary_key, auto_increment = false)]
        pub day: i16,
        pub opens: Time,
        #[sea_orm(belongs_to, from = "bakery_id", to = "id", on_delete = "Cascade")]
        pub bakery: BelongsTo<super::bakery::Entity>,
    }

    impl ActiveModelBehavior for ActiveModel {}
}

pub mod tea_set {
    use sea_orm::entity::prelude::*;

    #[derive(Clone, Debug, PartialEq, Eq, EnumIter, DeriveActiveEnum, modelmap::DjangoChoices)]
    #[sea_orm(rs_type = "String", db_type = "Enum", enum_name = "tea", rename_all = "kebab-case")]
    pub enum Tea {
        EarlGrey,
        #[sea_orm(string_value = "rooibos, red")]
        Rooibos,
    }

    #[derive(Clone, Debug, PartialEq, DeriveEntityModel, modelmap::DjangoModel)]
    #[sea_orm(table_name = "tea_sets")]
    #[django(app_label = "postgres_only")]
    pub struct Model {
        #[sea_orm(primary_key)]
        pub id: i64,
        pub best: Tea,
        pub teas: Vec<Tea>,
        pub notes: Vec<String>,
        pub cups: Option<Vec<i32>>,
    }

    #[derive(Copy, Clone, Debug, EnumIter, DeriveRelation)]
    pub enum Relation {}

    impl ActiveModelBehavior for ActiveModel {}
}
