//! Models on tables that SQL made: the drift check, and what the admin leaves alone.

use modelmap_generate::output::Output;

use super::scan;
use crate::admin::site;
use crate::support::on_every_database;

const MODELS: &str = r#"use modelmap::*;
    #[derive(sqlx::Type, DjangoChoices)] enum Mood { Calm, Glad }
    #[derive(DjangoModel)] #[django(db_table = "people")]
    struct Person { id: i64, age: i32, name: String, nick: Option<String>, mood: Mood, token: uuid::Uuid,
        site: Option<url::Url> }
    struct Secret;
    #[derive(DjangoModel)] #[django(db_table = "vaults")]
    struct Vault { id: i64, label: String, #[django(le = 9)] level: i32, #[sqlx(try_from = "String")] secret: Secret }
    #[derive(DjangoModel)] #[django(db_table = "drafts", primary_key = ["owner", "kind"])]
    #[django(admin(list_display = ["kind", "body"], list_editable = ["body"]))]
    struct Draft { owner: uuid::Uuid, kind: String, body: String }
    #[derive(DjangoModel)] #[django(db_table = "grants", primary_key = ["level", "api_key"])]
    struct Grant { level: i32, api_key: String, days: i32 }"#;

on_every_database!(drift_is_reported_and_unsafe_columns_are_read_only, |database| {
    let project = site("beside", database);
    let name = project.dir().file_name().unwrap().to_str().unwrap();
    let files = scan(name, "orm = \"sqlx\"\nmanaged = false", MODELS, &[]).render().unwrap();
    Output { dir: project.dir(), package: Some("shop"), check_only: false, started: None }
        .write(&files)
        .unwrap();
    project.lint().run("beside/tables.py::judge");
});
