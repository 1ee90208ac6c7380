use super::{assert_has, assert_models, scan};

const KEYS: &str = "orm = \"sqlx\"\nmanaged = false";

#[test]
fn only_an_enum_with_sqlxs_derive_has_its_values() {
    let lib = r#"use modelmap::*;
        #[derive(sqlx::Type, DjangoChoices)] enum Named { First = 4 }
        #[derive(sqlx::Type, DjangoChoices)] #[sqlx(rename_all = "snake_case")] enum Ruled { HTMLPage }
        #[derive(DjangoChoices)] #[serde(rename_all = "UPPERCASE")] enum ByHand { Own }
        #[derive(DjangoModel)] struct Row { id: i64, a: Named, b: Ruled, c: ByHand }"#;
    let parts = ["FIRST = \"First\"", "HTML_PAGE = \"html_page\"", "OWN = \"OWN\""];
    assert_models(&scan("sqlx-enums", KEYS, lib, &[]), &parts);
}

#[test]
fn the_build_names_what_the_admin_cannot_edit() {
    let lib = r#"use sqlx::types::Json;
        struct Mail; struct Unknown;
        #[derive(modelmap::DjangoModel)] struct Row {
            id: i64,
            #[sqlx(try_from = "String")] mail: Mail,
            data: Option<Json<Unknown>>,
            #[django(editable)] trusted: Json<Unknown>,
            #[django(editable = false)] accepted: Json<Unknown>,
            known: Json<Vec<i32>>,
        }"#;
    let warnings = scan("sqlx-read-only", KEYS, lib, &[]).warnings();
    assert_eq!(warnings.len(), 2, "{warnings:?}");
    assert_has(&warnings[0], &["src/lib.rs:3", "`Row::mail` is read-only", "stored_as"]);
    assert_has(&warnings[1], &["`Row::data` is read-only", "derive `DjangoField`"]);
}
