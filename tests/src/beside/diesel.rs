use super::{assert_models, scan};

const KEYS: &str = "orm = \"diesel\"\nmanaged = false";

#[test]
fn the_attributes_are_enough_without_the_table_macro() {
    let lib = r#"use modelmap::*;
        #[derive(DjangoModel)] struct HTTPUser { id: i32 }
        struct Team { id: i32 }
        #[derive(DbEnum, DjangoChoices)] #[DbValueStyle = "camelCase"]
        enum Role { TeamLead, #[db_rename = "x"] Guest }
        #[derive(DjangoModel)] #[diesel(table_name = members)] struct Dates { year: i16 }
        #[derive(DjangoModel)]
        #[diesel(table_name = crate::tables::members, primary_key(who, team_id))]
        #[diesel(belongs_to(HTTPUser, foreign_key = who), belongs_to(Team))]
        struct Member {
            who: i32, team_id: i32, role: Role,
            #[diesel(column_name = "nick")] name: String,
            #[diesel(embed)] dates: Dates,
            #[diesel(select_expression = members::who + 1)] next: i32,
        }"#;
    let parts = [
        "db_table = \"h_t_t_p_users\"",
        "TEAM_LEAD = \"teamLead\" GUEST = \"x\"",
        "class Member(Dates): pk = models.CompositePrimaryKey(\"who\", \"team_id\")",
        "who = models.ForeignKey(\"shop.HTTPUser\", on_delete=models.PROTECT, db_column=\"who\")",
        "team_id = models.IntegerField()",
        "name = models.TextField(db_column=\"nick\")",
        "db_table = \"members\"",
    ];
    assert!(!assert_models(&scan("diesel-attributes", KEYS, lib, &[]), &parts).contains("next"));
}

#[test]
fn the_table_macro_may_be_in_a_path_dependency() {
    let lib = "use limits::schema::*;
        #[derive(Selectable, Queryable, modelmap::DjangoModel)] struct Item { data: Vec<i32>, class_: String, code: i64 }";
    let schema = r#"diesel::table! {
        /// Stock.
        #[sql_name = "Items"]
        stock.items (code) { code -> Int8, #[sql_name = "class"] #[max_length = 9] class_ -> Varchar, data -> Jsonb, }
    }"#;
    let files = [
        ("limits/Cargo.toml", "[package]\nname = \"limits\""),
        ("limits/src/lib.rs", "pub mod schema;"),
        ("limits/src/schema.rs", schema),
    ];
    let parts = [
        "data = models.JSONField(",
        "class_field = models.CharField(max_length=9, db_column=\"class\")",
        "code = models.BigIntegerField(primary_key=True)",
        "db_table = '\"stock\".\"Items\"'",
    ];
    assert_models(&scan("diesel-schema", KEYS, lib, &files), &parts);
}
