use std::collections::BTreeMap;
use std::fs;
use std::path::Path;
use std::process::Command;

use crate::support::{Scratch, assert_has, contents, fixture, python, repository, stdout};

const MODEL: &str = "#[derive(modelmap::DjangoModel)]\npub struct Note { pub id: i64, pub text: String }\n";
const PACKAGE: &str = "[package]\nname = \"shop\"\nedition = \"2021\"\n";
const GIT: &str = "init --git https://example.com/modelmap";

fn package(name: &str, rest: &str) -> Scratch {
    let scratch = Scratch::new(name);
    scratch.write("Cargo.toml", &format!("{PACKAGE}\n[workspace]\n\n{rest}")).write("src/lib.rs", MODEL);
    scratch
}

/// Runs the command twice, holds the second run to changing nothing, and returns what the first said.
#[track_caller]
fn init(scratch: &Scratch, arguments: &str) -> String {
    let said = scratch.modelmap(arguments).exits(0).err;
    let before = contents(&scratch.dir);
    assert_has(&scratch.modelmap(arguments).exits(0).err, &["Nothing to change"]);
    assert!(before == contents(&scratch.dir));
    said
}

#[test]
fn the_manifest_keeps_its_comments_and_layout() {
    let old = "# The shop.\n[package]\nname    = 'shop' # aligned\nedition = '2021'\n\n[workspace]\n\n\
               [dependencies]\n# Keys.\nid = {package=\"uuid\",version=\"1\"}\nserde = \"1\"   # for JSON\n\n\
               [dependencies.chrono]\nversion = \"0.4\"\n\n[dev-dependencies]\nurl = \"2\"\n# The end.\n";
    let source = "git = \"https://example.com/modelmap\"";
    let new = old
        .replace("[workspace]", "[package.metadata.modelmap]\nout = \"backend\"\nadmin = true\n\n[workspace]")
        .replace("JSON\n", &format!("JSON\nmodelmap = {{ {source}, features = [\"chrono\", \"uuid\"] }}\n"))
        .replace(
            "# The end",
            &format!("\n[build-dependencies]\nmodelmap = {{ {source}, features = [\"build\"] }}\n# The end"),
        );
    let as_on_windows = |text: &str| format!("\u{feff}{}", text.replace('\n', "\r\n"));
    for (old, new) in [(old.to_owned(), new.clone()), (as_on_windows(old), as_on_windows(&new))] {
        let shop = package("init-layout", "");
        let said = init(shop.write("Cargo.toml", &old), GIT);
        assert_eq!(shop.read("Cargo.toml"), new);
        assert_eq!(shop.read("build.rs"), "fn main() {\n    modelmap::build();\n}\n");
        assert_has(&said, &["feature \"uuid\": the package depends on uuid", "wrote backend/manage.py"]);
    }
}

#[test]
fn a_dependency_that_is_there_keeps_its_source_and_its_name() {
    let cases = [
        (
            "modelmap = \"0.1\" # ours",
            "modelmap = { version = \"0.1\", features = [\"url\"] } # ours",
            "modelmap = { version = \"0.1\",",
        ),
        (
            "model-map = { package = \"modelmap\", git = \"https://a.example/m\", rev = \"1\", optional = true }",
            "optional = true, features = [\"url\"] }",
            "model-map = { package = \"modelmap\", git = \"https://a.example/m\", rev = \"1\",",
        ),
        (
            "[dependencies.modelmap]\nversion = \"0.1\"\nfeatures = [\n  \"time\", # dates\n]",
            "features = [\n  \"time\", # dates\n  \"url\",\n]",
            "modelmap = { version = \"0.1\",",
        ),
        (
            "[target.'cfg(any(unix,windows))'.dependencies]\nmodelmap.version = \"0.1\"",
            "modelmap.version = \"0.1\"\nmodelmap.features = [\"url\"]",
            "modelmap = { version = \"0.1\",",
        ),
    ];
    for (old, new, build) in cases {
        let shop = package("init-kept", &format!("[dependencies]\nurl = \"2\"\n{old}\n"));
        assert_has(&init(&shop, GIT), &["--git are not used"]);
        let manifest = shop.read("Cargo.toml");
        let build = format!("[build-dependencies]\n{build} features = [\"build\"] }}");
        assert!(manifest.contains(new) && manifest.contains(&build), "{manifest}");
        assert_eq!(shop.read("build.rs").contains("model_map::build()"), old.starts_with("model-map"));
    }
}

#[test]
fn a_new_dependency_comes_from_the_flag_or_from_where_the_command_did() {
    let shop = package("init-source", "");
    shop.modelmap("init --path src").fails_with(&["not a checkout of modelmap"]);
    init(&shop, "init");
    assert_has(
        &shop.read("Cargo.toml"),
        &[&format!("modelmap = {{ path = {:?} }}", repository().canonicalize().unwrap())],
    );

    let scratch = Scratch::new("init-path");
    scratch.write("shop/Cargo.toml", &format!("{PACKAGE}[workspace]")).write("shop/src/lib.rs", MODEL);
    scratch.write("clone/Cargo.toml", "[package]\nname = \"modelmap\"\n").write("clone/src/lib.rs", "");
    init(&scratch, "init --path clone --manifest-path shop/Cargo.toml");
    assert_has(&scratch.read("shop/Cargo.toml"), &["modelmap = { path = \"../clone\" }"]);
}

#[test]
fn every_feature_that_is_named_after_a_crate_is_found() {
    let manifest = fs::read_to_string(repository().join("Cargo.toml")).unwrap();
    let features = manifest.lines().filter_map(|line| line.split_once(" = "));
    let named = features.filter(|(name, on)| *on == format!("[\"dep:{name}\"]") && *name != "sqlx");
    let crates: Vec<_> = named.map(|(name, _)| name).collect();
    assert!(crates.len() > 5, "{crates:?}");
    let lines: String = crates.iter().map(|name| format!("{name} = \"1\"\n")).collect();
    let shop = package("init-features", &format!("[dependencies]\n{lines}"));
    init(&shop, GIT);
    assert_has(&shop.read("Cargo.toml"), &[&format!("features = {crates:?}")]);
}

#[test]
fn an_existing_build_script_gets_the_call_or_is_left_with_instructions() {
    let edited = [
        (
            "// modelmap::build()\nfn main() { // é\n\tgo();\n}\n",
            "// modelmap::build()\nfn main() { // é\n\tmodelmap::build();\n\tgo();\n}\n",
        ),
        ("/* é */ fn main() -> R {Ok(())}", "/* é */ fn main() -> R { modelmap::build(); Ok(())}"),
        ("fn main() {\r\n}\r\n", "fn main() {\r\n    modelmap::build();\r\n}\r\n"),
        ("use modelmap::build;\nfn main() { build() }", "use modelmap::build;\nfn main() { build() }"),
    ];
    for (old, new) in edited {
        let shop = package("init-script", "");
        shop.write("Cargo.toml", &format!("{PACKAGE}build = \"tools/make.rs\"\n[workspace]"));
        let said = init(shop.write("tools/make.rs", old), GIT);
        assert_eq!(shop.read("tools/make.rs"), new);
        assert_eq!(said.contains("rerun-if-changed"), old != new);
        assert!(!shop.dir.join("build.rs").exists());
    }
    for old in
        ["#[cfg(unix)] fn main() {}\n#[cfg(windows)] fn main() {}", "include!(\"main.rs\");", "fn main( {"]
    {
        let shop = package("init-script", "");
        assert_has(&init(shop.write("build.rs", old), GIT), &["add the line `modelmap::build();`"]);
        assert_eq!(shop.read("build.rs"), old);
    }
    let shop = package("init-script", "");
    shop.write("Cargo.toml", &format!("{PACKAGE}build = false\n[workspace]"));
    assert_has(&init(&shop, GIT), &["`build = false`"]);
}

#[test]
fn an_existing_django_project_is_left_alone() {
    let shop = package("init-django", "");
    shop.write("web/manage.py", "import django").write("web/site/settings.py", "INSTALLED_APPS = ['shop']");
    let before = contents(&shop.write("web/shop/models.py", "# mine").dir.join("web"));
    assert_has(&init(&shop, GIT), &["add \"shop_app\" to its INSTALLED_APPS"]);
    assert_has(&shop.read("Cargo.toml"), &["out = \"web\" app = \"shop_app\""]);
    assert!(before == contents(&shop.dir.join("web")) && !shop.dir.join("backend").exists());

    let shop = package("init-django", "");
    let before =
        contents(&shop.write("a/manage.py", "import django").write("b/manage.py", "import django").dir);
    shop.modelmap(GIT).fails_with(&["several Django projects", "\"a\" or \"b\""]);
    assert!(before == contents(&shop.dir));
}

#[test]
fn no_file_and_no_setting_is_overwritten() {
    let shop = package("init-taken", "[package.metadata.modelmap]\nout = \".\"\nadmin = false\n");
    shop.write("config/base.toml", "").write("requirements.txt", "mine\n").write(".gitignore", "/target");
    init(&shop, GIT);
    assert_has(&shop.read("Cargo.toml"), &["out = \".\" admin = false"]);
    assert_has(&shop.read("manage.py"), &["django_config.settings"]);
    assert_has(&shop.read("django_config/settings.py"), &["(BASE_DIR / \".\")"]);
    assert_eq!(shop.read("requirements.txt"), "mine\n");
    assert!(shop.read(".gitignore").starts_with("/target\n/.media/\n"));

    let shop = package("init-taken", "");
    init(shop.write("backend/notes.txt", ""), GIT);
    assert!(shop.dir.join("django_admin/manage.py").exists());
}

#[test]
fn a_write_that_fails_undoes_the_others() {
    let shop = package("init-undone", "[package.metadata.modelmap]\nout = \"file/django\"\n");
    let before = contents(&shop.write("file", "").dir);
    shop.modelmap(GIT).fails_with(&["cannot write", "no file was changed"]);
    assert!(before == contents(&shop.dir));
}

#[test]
fn a_workspace_shares_its_dependency_and_its_project() {
    let root = Scratch::new("init-workspace");
    let manifest = "[workspace]\nmembers = [\"crates/*\"]\n[workspace.dependencies]\nmodelmap = \"0.1\"\n\
                    clock = { package = \"chrono\", version = \"0.4\" }\n";
    root.write("Cargo.toml", manifest);
    for (name, source) in [("auth", ""), ("shop", MODEL)] {
        let manifest = format!("[package]\nname = \"{name}\"\n[dependencies]\nclock.workspace = true\n");
        root.write(&format!("crates/{name}/Cargo.toml"), &manifest)
            .write(&format!("crates/{name}/src/lib.rs"), source);
    }
    assert_has(&init(&root, "init"), &["the package `shop`"]);
    let inherited =
        ["chrono", "build"].map(|it| format!("modelmap = {{ workspace = true, features = [\"{it}\"] }}"));
    assert_has(&root.read("crates/shop/Cargo.toml"), &[&inherited[0], &inherited[1]]);

    root.write("crates/auth/src/lib.rs", MODEL)
        .modelmap("init")
        .fails_with(&["--manifest-path", "crates/auth/Cargo.toml"]);
    init(&Scratch { dir: root.dir.join("crates/auth") }, "init");
    assert_has(&root.read("crates/auth/Cargo.toml"), &["out = \"../shop/backend\" app = \"auth_app\""]);
    assert_eq!(root.read("Cargo.toml"), manifest);
}

#[test]
fn an_orm_names_the_columns_and_its_migrations_keep_the_tables() {
    let sqlx = "sqlx = { version = \"0.9\", features = [\"postgres\", \"json\"] }";
    let migration = ("migrations/1.sql", "CREATE TABLE note ();");
    let (nothing, row) = (("notes.txt", ""), ("src/row.rs", "#[derive(DjangoRow)] struct Row;"));
    let cases = [
        (sqlx, migration, "orm = \"sqlx\" managed = false", "[\"serde_json\"]"),
        (sqlx, nothing, "orm = \"sqlx\" managed = true", "[\"serde_json\"]"),
        (sqlx, row, "", "[\"serde_json\", \"sqlx-postgres\"]"),
        (sqlx, ("build.rs", "fn main() { modelmap::build() }"), "", "[\"serde_json\"]"),
        ("diesel = \"2\"\nuuid = \"1\"", nothing, "orm = \"diesel\" managed = false", "\"uuid\"]"),
        (
            "sea-orm = \"2\"\nsqlx = \"0.9\"",
            nothing,
            "orm = \"sea-orm\" managed = false",
            "\"time\", \"uuid\"]",
        ),
        ("sea-orm = \"2\"\ndiesel = \"2\"", nothing, "", "\"uuid\"]"),
    ];
    for (dependencies, (path, text), settings, features) in cases {
        let shop = package("init-orm", &format!("[dependencies]\n{dependencies}\n"));
        init(shop.write(path, text), GIT);
        assert_has(&shop.read("Cargo.toml"), &[&format!("admin = true {settings} [workspace]"), features]);
        assert_eq!(shop.read("backend/requirements.txt").contains("psycopg"), dependencies == sqlx);
    }
}

fn with_the_template(script: &str) -> Command {
    let mut command = python();
    command
        .arg(fixture("serve").join(script))
        .env("PYTHONPATH", Path::new(env!("CARGO_MANIFEST_DIR")).join("python"));
    command
}

#[test]
fn the_project_reads_database_url_as_sqlx_does() {
    stdout(&mut with_the_template("test_database.py"));
}

#[test]
fn the_project_reads_a_dotenv_file_as_dotenvy_does() {
    let text = "# DB=no\nexport NAME = shop # the name\r\nDB_USER='a$b \\ #'\nEMPTY= # nothing\n\
                KEY=\"one\nINSIDE=two\"\nHASH=a#b\nESCAPED=a\\ \\$b\\n\"\\\"${NAME}\"'c'\n\
                URL=\"postgres://${DB_USER}:$MISSING@localhost/$NAME_test?a='b'\"\n";
    let file = Scratch::new("init-dotenv").write(".env", text).dir.join(".env");
    let theirs: BTreeMap<_, _> = dotenvy::from_path_iter(&file).unwrap().map(Result::unwrap).collect();
    let ours: BTreeMap<String, String> =
        serde_json::from_str(&stdout(with_the_template("read_dotenv.py").arg(&file))).unwrap();
    assert_eq!((ours, theirs.len()), (theirs, 7));
}

#[test]
fn the_schema_gets_the_feature_that_the_models_or_their_orm_are_behind() {
    let manifest = "[dependencies]\ndiesel = { version = \"2\", optional = true }\n\
                    [features]\nall = [\"server\"]\nserver = [\"diesel\"]\nweb = []\n";
    let table = "#[cfg_attr(feature = \"server\", diesel(table_name = memos))]\npub struct";
    let on_memos = MODEL.replace("pub struct", table);
    for source in [format!("#[cfg(feature = \"server\")]\n{on_memos}"), on_memos] {
        let shop = package("init-features", manifest);
        init(shop.write("src/lib.rs", &source), GIT);
        assert_has(&shop.read("Cargo.toml"), &["features = [\"default\", \"server\"]"]);
        shop.modelmap("export").exits(0);
        assert_has(&shop.read("backend/shop/models.py"), &["db_table = \"memos\""]);
    }
    let shop = package("init-features", &format!("{manifest}default = [\"all\"]\n"));
    assert!(!init(&shop, GIT).contains("features ="));
}
