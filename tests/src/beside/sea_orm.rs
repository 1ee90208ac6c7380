use super::{assert_models, scan};

const KEYS: &str = "orm = \"sea-orm\"\nmanaged = false";

fn entity(options: &str, fields: &str, relations: &str) -> String {
    format!(
        "use sea_orm::entity::prelude::*;
        #[derive(DeriveEntityModel, modelmap::DjangoModel)] #[sea_orm({options})]
        pub struct Model {{ {fields} }}
        #[derive(DeriveRelation)] pub enum Relation {{ {relations} }}"
    )
}

#[test]
fn a_model_is_named_after_its_module_wherever_the_file_is() {
    let keyed =
        |table: &str| entity(&format!("table_name = {table:?}"), "#[sea_orm(primary_key)] id: i32", "");
    let lib = format!(
        "mod entities {{ mod cake_tin; mod fruit; }} #[path = \"other.rs\"] mod baker; mod one {{ {} }} mod two {{ {} }}",
        keyed("d").replace('\n', " "),
        keyed("e").replace('\n', " ")
    );
    let files = [
        ("src/entities/cake_tin.rs", &*keyed("a")),
        ("src/entities/fruit/mod.rs", &keyed("b")),
        ("src/other.rs", &keyed("c")),
    ];
    let project = scan("sea-modules", KEYS, &lib, &files);
    let mut names: Vec<_> =
        project.models.iter().map(|it| (it.identity().table, it.identity().name)).collect();
    names.sort();
    assert_eq!(names, [("a", "CakeTin"), ("b", "Fruit"), ("c", "Baker"), ("d", "One"), ("e", "Two")]);
}

#[test]
fn columns_follow_sea_orm_and_an_option_wins() {
    let fields = r#"#[sea_orm(primary_key)] code: String, r#type: i16, type_2: i16, _private: i16,
        #[sea_orm(enum_name = "OtherName")] aliased: bool,
        #[sea_orm(column_name = "theirs")] #[django(db_column = "ours")] both: bool,
        #[django(rename = "shown")] kept: bool,
        #[sea_orm(unique)] at: DateTimeUtc, day: Date, data: Option<Json>"#;
    let lib = format!("mod row {{ {} }}", entity("table_name = \"rows\", schema_name = \"old\"", fields, ""));
    let parts = [
        "code = models.TextField(primary_key=True)",
        "type = models.SmallIntegerField()",
        "type_2 = models.SmallIntegerField()",
        "_private = models.SmallIntegerField(db_column=\"private\")",
        "aliased = models.BooleanField(db_column=\"other_name\")",
        "both = models.BooleanField(db_column=\"ours\")",
        "shown = models.BooleanField(db_column=\"kept\")",
        "at = models.DateTimeField(unique=True) day = models.DateField() data = models.JSONField(null=True",
        "db_table = '\"old\".\"rows\"'",
    ];
    assert_models(&scan("sea-columns", KEYS, &lib, &[]), &parts);
}

#[test]
fn only_a_relation_that_django_can_have_is_a_key() {
    let to = |name: &str, module: &str, column: &str, more: &str| {
        format!(
            r#"#[sea_orm(belongs_to = "super::{module}::Entity", from = "Column::{name}",
            to = "super::{module}::Column::{column}" {more})] {name},"#
        )
    };
    let relations = [
        to("Id", "user", "Id", ", on_delete = \"Cascade\""),
        to("Mail", "user", "Email", ""),
        to("LooseId", "user", "Id", ", skip_fk"),
        to("WideId", "user", "Id", ""),
        to("PlainId", "plain", "Id", ""),
    ];
    let user = "#[sea_orm(primary_key)] id: i32, #[sea_orm(unique)] email: String, profile: String";
    let profile = "#[sea_orm(primary_key)] id: i32, mail: String, loose_id: i32, wide_id: i64, plain_id: i32";
    let lib = format!(
        "mod user {{ {} }} mod profile {{ {} }} mod plain {{ pub struct Model {{ #[sea_orm(primary_key)] id: i32 }} }}",
        entity("table_name = \"users\"", user, ""),
        entity("table_name = \"profiles\"", profile, &relations.concat())
    );
    let parts = [
        "id = models.OneToOneField(\"shop.User\", on_delete=models.CASCADE, related_name=\"%(class)s_id_set\", primary_key=True",
        "mail = models.ForeignKey(\"shop.User\", on_delete=models.PROTECT, to_field=\"email\"",
        "loose_id = models.IntegerField() wide_id = models.BigIntegerField() plain_id = models.IntegerField()",
    ];
    assert_models(&scan("sea-relations", KEYS, &lib, &[]), &parts);
}

#[test]
fn the_expanded_format_is_read() {
    let lib = r#"mod cake {
        pub struct Entity;
        impl EntityName for Entity { fn table_name(&self) -> &'static str { "cakes" } }
        #[derive(DeriveModel, modelmap::DjangoModel)] pub struct Model { number: i64, name: String }
        pub enum Column { Number, #[sea_orm(column_name = "Name")] Name }
        pub enum PrimaryKey { Number }
        impl PrimaryKeyTrait for PrimaryKey { type ValueType = i64; fn auto_increment() -> bool { false } }
    }
    mod fruit {
        pub struct Entity;
        impl EntityName for Entity {
            fn schema_name(&self) -> Option<&str> { Some("food") }
            fn table_name(&self) -> &'static str { "fruits" }
        }
        #[derive(DeriveModel, modelmap::DjangoModel)] pub struct Model { id: i32, cake_id: i64, maybe_id: i64 }
        pub enum PrimaryKey { Id }
        pub enum Relation { Cake, Maybe, Seeds }
        impl RelationTrait for Relation {
            fn def(&self) -> RelationDef {
                match self {
                    Self::Cake => {
                        Entity::belongs_to(super::cake::Entity).from(Column::CakeId).to(super::cake::Column::Number)
                            .on_delete(ForeignKeyAction::Cascade).into()
                    }
                    Self::Maybe => Entity::belongs_to(super::cake::Entity)
                        .from(Column::MaybeId).to(super::cake::Column::Number).skip_fk().into(),
                    Self::Seeds => Entity::has_many(super::seed::Entity).into(),
                }
            }
        }
    }"#;
    let parts = [
        "number = models.BigIntegerField(primary_key=True)",
        "db_column=\"Name\"",
        "db_table = \"cakes\"",
        "cake = models.ForeignKey(\"shop.Cake\", on_delete=models.CASCADE",
        "maybe_id = models.BigIntegerField()",
        "db_table = '\"food\".\"fruits\"'",
    ];
    assert_models(&scan("sea-expanded", KEYS, lib, &[]), &parts);
}
