use modelmap::{DjangoChoices, DjangoField, DjangoModel};
use sea_orm::entity::prelude::*;
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, PartialEq, Eq, EnumIter, DeriveActiveEnum, DjangoChoices)]
#[sea_orm(rs_type = "String", db_type = "String(StringLen::N(1))")]
pub enum Size {
    #[sea_orm(string_value = "S")]
    Small,
    #[sea_orm(string_value = "L")]
    Large,
}

#[derive(Clone, Debug, PartialEq, Eq, EnumIter, DeriveActiveEnum, DjangoChoices)]
#[sea_orm(rs_type = "i32", db_type = "Integer")]
pub enum Sweetness {
    #[sea_orm(num_value = 10)]
    Mild,
    #[sea_orm(num_value = 20)]
    Strong,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, FromJsonQueryResult, DjangoField)]
pub struct Recipe {
    pub eggs: u8,
}

#[derive(Clone, Debug, PartialEq, DeriveEntityModel, DjangoModel)]
#[sea_orm(table_name = "cake")]
pub struct Model {
    #[sea_orm(primary_key)]
    pub number: i32,
    #[sea_orm(column_name = "cakeName", column_type = "String(StringLen::N(40))")]
    pub name: String,
    pub size: Size,
    pub sweetness: Option<Sweetness>,
    #[sea_orm(column_type = "Decimal(Some((8, 2)))")]
    pub price: Decimal,
    pub batch: Uuid,
    pub baked: DateTimeWithTimeZone,
    pub cooled: Option<DateTime>,
    pub sold: Option<Date>,
    pub extra: Json,
    #[sea_orm(column_type = "JsonBinary")]
    pub recipe: Recipe,
    #[sea_orm(default_value = 7)]
    pub shelf_days: i32,
    pub photo: Vec<u8>,
    #[sea_orm(ignore)]
    pub is_eaten: bool,
}

#[derive(Copy, Clone, Debug, EnumIter, DeriveRelation)]
pub enum Relation {}

impl ActiveModelBehavior for ActiveModel {}
