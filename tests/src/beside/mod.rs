//! The keys `orm` and `managed`, through the scan. The libraries themselves judge in `tests/orms`.

mod constants;
mod diesel;
mod sea_orm;
mod sqlx;
mod tables;
mod two_names;
mod without_the_key;

use std::fs;

use modelmap_build::scan::{self, Options};
use modelmap_core::schema::Extras;
use modelmap_generate::Project;

use crate::building::scratch::assert_has;
use crate::support::target_dir;

/// Scans a package with these settings. `files` are paths and texts, and the first is `src/lib.rs`.
fn try_scan(name: &str, settings: &str, lib: &str, files: &[(&str, &str)]) -> Result<Project, String> {
    let dir = target_dir().join("beside").join(name);
    let manifest = format!(
        "[package]\nname = \"shop\"\nedition = \"2024\"\n[package.metadata.modelmap]\n{settings}\n[workspace]\n\
         [dependencies]\nmodelmap = \"0\"\nsea-orm = \"2\"\ndiesel = \"2\"\nsqlx = \"0\"\nchrono = \"0\"\nuuid = \"1\"\n\
         limits = {{ path = \"limits\" }}\n"
    );
    for (path, text) in [("Cargo.toml", &*manifest), ("src/lib.rs", lib)].iter().chain(files) {
        fs::create_dir_all(dir.join(path).parent().unwrap()).unwrap();
        fs::write(dir.join(path), text).unwrap();
    }
    let project = scan::package(&dir, &Options::default())?.project.map_err(|errors| errors.join("\n"))?;
    Ok(Project { extras: Extras { admin: true, pydantic: false }, ..project })
}

#[track_caller]
fn scan(name: &str, settings: &str, lib: &str, files: &[(&str, &str)]) -> Project {
    try_scan(name, settings, lib, files).unwrap_or_else(|error| panic!("{error}"))
}

#[track_caller]
fn error(name: &str, settings: &str, lib: &str) -> String {
    try_scan(name, settings, lib, &[]).err().expect("the scan should fail")
}

/// Requires each part in `models.py`, and gives that file.
#[track_caller]
fn assert_models(project: &Project, parts: &[&str]) -> String {
    let models = project.render().unwrap().remove(0).body;
    assert_has(&models, parts);
    models
}

#[test]
fn the_keys_take_only_their_values() {
    assert_has(&error("bad-orm", "orm = \"seaorm\"", ""), &["cannot be \"seaorm\"", "\"sea-orm\""]);
    assert_has(&error("bad-managed", "managed = \"no\"", ""), &["`managed`", "`true` or `false`"]);
}

#[test]
fn a_table_that_rust_owns_gets_no_invented_key() {
    let log = "#[derive(modelmap::DjangoModel)] struct Log { line: String }";
    assert_has(&error("no-key", "managed = false", log), &["src/lib.rs:1", "`Log` has no primary key"]);
    let inherited = "#[derive(modelmap::DjangoModel)] #[django(abstract)] struct Keyed { id: i64 }
        #[derive(modelmap::DjangoModel)] struct Log { #[django(flatten)] key: Keyed }
        #[derive(modelmap::DjangoModel)] #[django(managed)] struct Note { text: String }";
    let models =
        assert_models(&scan("inherited-key", "managed = false", inherited, &[]), &["managed = True"]);
    assert_eq!(models.matches("managed = False").count(), 1, "{models}");
}

#[test]
fn an_orms_word_leads_to_djangos() {
    let source = "#[derive(modelmap::DjangoModel)] #[django(table_name = \"x\")]
        struct Post { #[django(column_name = \"y\")] title: String }";
    assert_has(&error("words", "", source), &["Did you mean `db_table`?", "Did you mean `db_column`?"]);
}

#[test]
fn another_crates_type_is_stored_as_the_named_one() {
    let source = |options: &str| {
        format!(
            "#[derive(modelmap::DjangoField)] #[django(stored_as = i64)] struct Rights(flags::Rights);
            #[derive(modelmap::DjangoModel)] struct Key {{
                #[django({options})] id: ulid::Ulid,
                #[django(stored_as = Vec<u8>)] secret: Option<secrecy::SecretString>,
                rights: Rights,
            }}"
        )
    };
    let parts = [
        "id = models.CharField(primary_key=True, max_length=26)",
        "secret = models.BinaryField(null=True",
        "rights = models.BigIntegerField()",
    ];
    assert_models(&scan("stored-as", "", &source("stored_as = String, max_length = 26"), &[]), &parts);
    assert_has(&error("not-stored-as", "", &source("unique")), &["`ulid::Ulid`", "stored_as = String"]);
}

#[test]
fn the_derives_of_serde_repr_need_no_option() {
    let schemas = |derives: &str, options: &str| {
        let source = format!(
            "#[derive({derives} modelmap::DjangoChoices)] #[repr(u8)] #[django({options})] enum Level {{ Low = 1 }}
            #[derive(modelmap::DjangoModel)] struct Row {{ level: Level }}"
        );
        let extras = Extras { admin: false, pydantic: true };
        let files = Project { extras, ..scan("serde-repr", "", &source, &[]) }.render().unwrap();
        files.into_iter().find(|file| file.name == "schemas.py").unwrap().body
    };
    assert_eq!(schemas("serde_repr::Serialize_repr,", ""), schemas("", "serde_repr"));
    assert_ne!(schemas("serde::Serialize,", ""), schemas("", "serde_repr"));
}
