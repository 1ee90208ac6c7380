//! `import django` with `--rows`, `--derive` and `--type`. `tests/rows` runs the result on real databases.

use crate::support::{Scratch, assert_has, repository};

const IMPORT: &str = "import django --settings settings";
const FOR_ROWS: &str = "depot atlas --rows --derive PartialEq,serde::Deserialize \
    --type depot.CustomField.legacy=String --type depot.Parcel.address=crate::imported::Address \
    --type depot.Parcel.tags=Vec<String> --type atlas.Survey.corner=String";

/// To renew the file, copy `target/cli/import-rows/models.rs` over it.
#[test]
fn the_file_that_the_tests_of_rows_compile_is_what_the_import_writes() {
    let project = Scratch::of("owned", "import-rows");
    let command = format!("{IMPORT} {FOR_ROWS} --out models.rs");
    let summary = project.modelmap(&command).exits(0).err;
    let compiled = std::fs::read_to_string(repository().join("tests/rows/src/imported/models.rs")).unwrap();
    assert_eq!(project.read("models.rs"), compiled);
    assert_has(
        &summary,
        &[
            "depot.Kiosk: holds only the key of its parent depot.Till",
            "depot.Parcel: `fetch_all` cannot sort",
            r#"["chrono", "rust_decimal", "serde_json", "sqlx-postgres"]"#,
            r#"sqlx = { version = "0.9""#,
        ],
    );
    assert!(!summary.contains("refuse") && !summary.contains("leaves behind"), "{summary}");
    assert!(!compiled.contains("Europe/") && !compiled.contains("Unrelated"));
    project.modelmap(&format!("{command} --check")).exits(0);

    // A slim container has no time zones, so there the choices are empty.
    let no_zones = "\nimport zoneinfo\nzoneinfo.available_timezones = set\n";
    project.write("settings.py", &(project.read("settings.py") + no_zones));
    project.modelmap(&format!("{command} --check")).exits(0);
}

#[test]
fn what_modelmap_cannot_say_of_a_model_does_not_keep_its_rows_from_rust() {
    let project = Scratch::of("lossy", "import-last-resort");
    project.write("notes/models.py", &project.read("notes/models.py").replace("number =", "full_clean ="));
    let run =
        project.modelmap(&format!("{IMPORT} --rows --derive Default --derive schemars::JsonSchema")).exits(0);
    assert_has(
        &run.out,
        &[
            r#"rename = "full_clean_field", db_column = "full_clean")] pub full_clean: i32"#,
            "Default, schemars::JsonSchema,",
        ],
    );
    assert_has(&run.err, &["notes.Note.full_clean: only its column", "# and your own line for schemars"]);
    assert!(!run.err.contains("will refuse"), "{}", run.err);
}

#[test]
fn a_column_without_a_rust_type_and_a_wrong_type_flag_are_refused_with_the_remedy() {
    let project = Scratch::of("owned", "import-type-mistakes");
    project.write(
        "settings.py",
        &project.read("settings.py").replace("backends.postgresql", "backends.sqlite3"),
    );
    for (arguments, parts) in [
        ("atlas", ["no Rust type is known for the column type `point`", "--type atlas.Survey.centre=String"]),
        ("depot --type depot.Parcel.lable=String", ["has no field `lable`", "label"]),
        ("depot --type depot.Depot.name=String", ["a parent's table", "estate.Place.name"]),
        ("depot --type depot.Shift.user=i64", ["a relation has the type of the key", "auth.User.id"]),
        ("depot --type depot.Parcel.data=Vec<Item>", ["cannot see `Item`", "crate::Item"]),
        ("depot --type estate.Place.name=String", ["not imported", "name its app"]),
    ] {
        project.modelmap(&format!("{IMPORT} {arguments}")).fails_with(&parts);
    }
}
