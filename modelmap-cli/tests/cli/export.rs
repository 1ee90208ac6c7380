use std::fs;
use std::process::Command;

use crate::support::{Scratch, assert_has, repository, target_dir};

const MODELS: &str = "generated/shop/models.py";

pub fn package(name: &str, source: &str) -> Scratch {
    let scratch = Scratch::new(name);
    let manifest = "[package]\nname = \"shop\"\nedition = \"2024\"\n[dependencies]\nmodelmap = \"0.1\"\n\
                    [features]\ndefault = [\"notes\"]\nnotes = []\nbilling = []\n[workspace]\n";
    scratch
        .write("Cargo.toml", manifest)
        .write("src/lib.rs", &format!("use modelmap::DjangoModel;\n{source}"));
    scratch
}

#[test]
fn the_example_is_what_its_build_script_wrote() {
    let example = Scratch { dir: repository().join("examples/shop/src") };
    assert_has(&example.modelmap("export --check").exits(0).err, &["is up to date"]);
}

#[test]
fn check_prints_a_diff_and_writes_nothing() {
    let shop = package("export-check", "#[derive(DjangoModel)] struct Item { size: i32 }");
    assert_has(&shop.modelmap("export --check").exits(1).out, &["+class Item(models.Model):"]);
    assert!(!shop.dir.join("generated").exists());
    assert_eq!(shop.modelmap("export").exits(0).out, "");
    shop.modelmap("export --check --manifest-path Cargo.toml").exits(0);

    let written = shop.read(MODELS);
    shop.write("src/lib.rs", &shop.read("src/lib.rs").replace("i32", "i64"));
    let stale = shop.modelmap("export --check").exits(1);
    assert_has(&stale.out, &["- size = models.IntegerField()", "+ size = models.BigIntegerField()"]);
    assert_eq!(shop.read(MODELS), written);
}

#[test]
fn the_key_constrained_adds_its_checks() {
    let shop = package("export-constrained", "#[derive(DjangoModel)] struct Item { size: i16 }");
    shop.write(
        "Cargo.toml",
        &(shop.read("Cargo.toml") + "[package.metadata.modelmap]\nconstrained = true\n"),
    );
    shop.modelmap("export").exits(0);
    assert_has(&shop.read(MODELS), &["size__gte=-32768"]);
}

#[test]
fn the_key_databases_refuses_what_one_of_them_cannot_do() {
    let shop = package(
        "export-databases",
        "#[derive(DjangoModel)] struct Item {\n#[django(array)] sizes: Vec<i32> }",
    );
    let manifest = shop.read("Cargo.toml");
    let export = |databases: &str| {
        shop.write(
            "Cargo.toml",
            &format!("{manifest}[package.metadata.modelmap]\ndatabases = {databases}\n"),
        );
        shop.modelmap("export")
    };
    let said = export(r#"["postgresql", "sqlite", "mysql"]"#).exits(2).err;
    assert_has(&said, &["src/lib.rs:3: on SQLite, `Item.sizes`", "on MySQL or MariaDB,", "remove `array`"]);
    assert!(!said.contains("PostgreSQL") && !shop.dir.join("generated").exists(), "{said}");
    export(r#"["postgres"]"#).fails_with(&["Cargo.toml", r#"cannot list "postgres"; write "postgresql""#]);
    for value in [r#""mysql""#, "[1]"] {
        export(value).fails_with(&["`databases`", "must be a list of strings"]);
    }

    export("[]").exits(0);
    let unnamed = shop.read(MODELS);
    export(r#"["postgresql"]"#).exits(0);
    assert_eq!(shop.read(MODELS), unnamed);
}

#[test]
fn a_package_without_models_gets_a_warning() {
    let shop = package("export-empty", "");
    shop.write("src/models.rs", "#[derive(modelmap::DjangoModel)] struct Item { size: i32 }");
    assert_has(&shop.modelmap("export").exits(0).err, &["`shop` has no models"]);
    shop.write("src/lib.rs", "mod models;");
    assert!(!shop.modelmap("export").exits(0).err.contains("no models"));
}

#[test]
fn features_and_the_hosts_cfg_decide_the_fields() {
    let source = r#"#[derive(DjangoModel)] struct Item {
        #[cfg(feature = "notes")] note: i32,
        #[cfg(feature = "billing")] plan: i32,
        #[cfg(any(unix, windows))] host: i32,
    }"#;
    let shop = package("export-features", source);
    let fields = |arguments| {
        shop.modelmap(arguments).exits(0);
        ["note =", "plan =", "host ="].map(|field| shop.read(MODELS).contains(field))
    };
    assert_eq!(fields("export"), [true, false, true]);
    assert_eq!(fields("export --no-default-features --features billing"), [true, true, true]);
    assert_eq!(fields("export --check --no-default-features"), [true, true, true]);
    shop.write(
        "Cargo.toml",
        &(shop.read("Cargo.toml") + "[package.metadata.modelmap]\nfeatures = [\"billing\"]\n"),
    );
    shop.modelmap("export --check").exits(1);
    assert_eq!(fields("export"), [false, true, true]);
    shop.modelmap("export --features biling").fails_with(&["no feature `biling`"]);
}

#[test]
fn a_mistake_is_one_line_and_a_hand_written_file_stays() {
    let shop = package("export-mistakes", "#[derive(DjangoModel)] struct Item { size: i32 }");
    shop.write(MODELS, "# mine\n").modelmap("export").fails_with(&["models.py"]);
    assert_eq!(shop.read(MODELS), "# mine\n");
    shop.modelmap("export --manifest-path src").fails_with(&["not a Cargo.toml"]);
    shop.write("src/lib.rs", "#[derive(modelmap::DjangoModel)] struct Item { #[django(uniq)] size: i32 }");
    shop.modelmap("export").fails_with(&["src/lib.rs:1", "uniq"]);
}

fn export(scratch: &Scratch) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_modelmap"));
    command
        .arg("export")
        .current_dir(&scratch.dir)
        .env("CARGO_TARGET_DIR", target_dir().join("building/target"));
    command
}

#[test]
fn modelmap_write_stops_the_write_but_not_a_check() {
    let shop = package("export-off", "#[derive(DjangoModel)] struct Item { size: i32 }");
    let output = export(&shop).env("MODELMAP_WRITE", "0").output().unwrap();
    assert_has(&String::from_utf8_lossy(&output.stderr), &["nothing was written"]);
    assert!(output.status.success() && !shop.dir.join("generated").exists());
    let check = export(&shop).arg("--check").env("MODELMAP_WRITE", "0").output().unwrap();
    assert_eq!(check.status.code(), Some(1));
}

#[test]
fn rustc_is_asked_about_a_doubtful_reading() {
    let source = |ty: &str| {
        format!(
            "macro_rules! make {{ () => {{ type String = {ty}; }} }} make!();\n\
             #[derive(modelmap::DjangoModel)] pub struct Item {{ pub name: String }}"
        )
    };
    let shop = Scratch::new("export-misread");
    let manifest = format!(
        "[package]\nname = \"export-misread\"\nedition = \"2024\"\n[package.metadata.modelmap]\napp = \"shop\"\n\
         [dependencies]\nmodelmap = {{ path = {:?} }}\n[workspace]\n[profile.dev]\ndebug = false\nincremental = false\n",
        repository()
    );
    fs::copy(repository().join("Cargo.lock"), shop.dir.join("Cargo.lock")).unwrap();
    let output =
        export(shop.write("Cargo.toml", &manifest).write("src/lib.rs", &source("i32"))).output().unwrap();
    assert_has(&String::from_utf8_lossy(&output.stderr), &["no file was written", "differently from rustc"]);
    assert!(!output.status.success() && !shop.dir.join("generated").exists());
    let output = export(shop.write("src/lib.rs", &source("std::string::String"))).output().unwrap();
    assert!(!String::from_utf8_lossy(&output.stderr).contains("warning"), "{output:?}");
    assert_has(&shop.read(MODELS), &["name = models.TextField()"]);
}
