use crate::support::{Scratch, assert_has};

const IMPORT: &str = "import django --settings settings";

#[test]
fn a_struct_is_a_row_in_idiomatic_rust() {
    let project = Scratch::of("odd", "import-idioms");
    let source = project.modelmap(&format!("{IMPORT} library")).exits(0).out;
    // The app has a model named `Option`.
    let source = source.replace("std::option::", "");
    assert_has(
        &source,
        &[
            "#[django(blank = false, default = 0)] pub rank: Option<i16>,",
            "#[django(blank)] pub notes: String,",
            "#[django(foreign_key = Owner, on_delete = \"protect\")] pub owner_id: Uuid,",
            "#[django(ge = 0, le = 100)] pub percent: i32,",
            "/// As on the cover.\n#[django(max_length = 80, verbose_name = \"title\")] pub title: String,",
            "pub enum Status { Draft, #[django(label = \"For sale\")] InPrint, }",
            "#[django(default = Status::Draft, max_length = 20)] pub status: Status,",
            // An enum could not hold the empty text.
            "choices = [(\"S\", \"Small\"), \"M\"], blank, gettext_lazy = false)] pub size: String,",
            "#[django(editable = false)] pub id: Uuid,",
            "mixins = [\"django.contrib.auth.models.AbstractUser\"]",
            "display = \"title\"",
        ],
    );
    assert!(!source.contains("pub mod branches"));
}

#[test]
fn what_is_lost_is_listed_and_what_the_project_prints_stays_out_of_the_result() {
    let run = Scratch::of("lossy", "import-losses").modelmap(IMPORT).exits(0);
    assert_has(
        &run.out,
        &["pub lines: Option<Vec<Option<String>>>,", "#[django(array, max_length = 9, size = 3"],
    );
    assert!(run.out.starts_with("// Imported by modelmap") && !run.out.contains("loading"), "{}", run.out);
    assert_has(
        &run.err,
        &[
            "the models are loading",
            "notes.Note: the manager `visible` is left out",
            "notes.Note.number: needs notes.models.next_number",
            "notes.Note: leaves behind LIMIT, publish;",
            "notes.models: leaves behind next_number, Visible;",
            "use `modelmap adopt`",
        ],
    );
}

#[test]
fn a_base_whose_field_a_mixin_removes_is_kept() {
    let run = Scratch::of("odd", "import-hidden-field").modelmap(&format!("{IMPORT} branches")).exits(0);
    assert_has(&run.out, &["WithoutUsername\", \"django.contrib.auth.models.AbstractUser\""]);
    assert!(!run.err.contains("leaves behind"), "{}", run.err);
}

#[test]
fn a_model_with_two_parents_becomes_a_schema() {
    let project = Scratch::of("odd", "import-two-parents");
    let run = project.modelmap(&format!("{IMPORT} branches --to pydantic")).exits(0);
    assert_has(
        run.out.split_once("class Kiosk(").unwrap().1,
        &["site_id: int | None", "till_id: int | None"],
    );
}

#[test]
fn the_summary_names_a_misnamed_folder_and_the_file_of_a_refused_line() {
    let project = Scratch::of("lossy", "import-summary");
    let config =
        "from django.apps import AppConfig\nclass Config(AppConfig):\n    name, label = 'notes', 'memos'\n";
    project.write("notes/apps.py", config);
    project.write("notes/models.py", &project.read("notes/models.py").replace("tags =", "full_clean ="));
    assert_has(
        &project.modelmap(&format!("{IMPORT} --out rows.rs")).exits(0).err,
        &["notes: modelmap writes this app to a folder named as its label, `memos`", "change them: rows.rs:"],
    );
}

#[test]
fn only_an_unedited_import_is_replaced() {
    let project = Scratch::of("lossy", "import-writing");
    let (write, check) =
        (format!("{IMPORT} --out src/models.rs"), format!("{IMPORT} --out src/models.rs --check"));
    assert_has(&project.modelmap(&check).exits(1).err, &["is missing"]);
    assert_eq!(project.modelmap(&write).exits(0).out, "");
    project.write("src/models.rs", &project.read("src/models.rs").replace('\n', "\r\n"));
    project.modelmap(&check).exits(0);

    project.write("notes/models.py", &project.read("notes/models.py").replace(".Integer", ".BigInteger"));
    assert_has(&project.modelmap(&check).exits(1).out, &["- pub number: i32,", "+ pub number: i64,"]);
    project.modelmap(&write).exits(0);
    assert_has(&project.read("src/models.rs"), &["pub number: i64,"]);

    let edited = project.read("src/models.rs") + "fn mine() {}\n";
    for (text, reason) in [(&*edited, "was edited since"), ("fn mine() {}\n", "was not written by modelmap")]
    {
        assert_has(&project.write("src/models.rs", text).modelmap(&write).exits(2).err, &[reason]);
        assert_eq!(project.read("src/models.rs"), text);
    }
}

#[test]
fn each_mistake_is_one_line() {
    let project = Scratch::of("lossy", "import-mistakes");
    project
        .write("quiet.py", "INSTALLED_APPS = [\"django.contrib.sessions\", \"django.contrib.humanize\"]\n");
    let dangling = "from django.db import models\nclass Note(models.Model):\n    by = models.ForeignKey('a.B', models.CASCADE)\n";
    project.write("notes/models.py", dangling);
    for (arguments, parts) in [
        ("--settings settings", ["notes.Note.by refers to `a.B`", "INSTALLED_APPS"]),
        ("--settings quiet --python ./no-python", ["cannot run ./no-python", "--python"]),
        ("--settings config.settings", ["cannot find the settings module `config.settings`", "manage.py"]),
        ("--settings broken", ["KeyError: 'DATABASE_URL'", "broken.py:1"]),
        ("--settings quiet shop", ["no installed app has the label `shop`", "one of: sessions"]),
        ("--settings quiet humanize", ["`humanize` has no models", "one of: sessions"]),
    ] {
        project.modelmap(&format!("import django {arguments}")).fails_with(&parts);
    }
}
