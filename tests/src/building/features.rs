//! The features that the files are made with.

use std::fs;

use modelmap_build::scan::Cfg;
use modelmap_build::schema::Reader;
use modelmap_build::trial::Trial;
use modelmap_frontend::manifest::Manifest;
use modelmap_generate::output::Output;

use super::scratch::{MODELS, Scratch, assert_has, fails, model, succeeds};

const FEATURES: &str = "[features]\na = []\nb = []\nboth = [\"a\", \"b\"]\nother = []\n";

fn package(name: &str, source: &str) -> Scratch {
    let scratch = Scratch::new(name);
    scratch.append("Cargo.toml", FEATURES).write("src/lib.rs", source);
    scratch
}

fn when(predicate: &str, item: &str) -> String {
    format!("#[cfg({})] {item}", predicate.replace('A', "feature = \"a\"").replace('B', "feature = \"b\""))
}

impl Scratch {
    /// What the build script does with these features, without the time that Cargo takes. Gives its messages.
    fn run_script(&self, features: &[&str]) -> Result<String, String> {
        let (manifest, out) = (Manifest::load(&self.dir)?, self.dir.join("generated"));
        let features: Vec<_> = features.iter().map(|name| name.to_string()).collect();
        let output = Output { dir: &out, package: Some(&manifest.name), check_only: false, started: None };
        let target_dir = self.dir.join("trial");
        let trial = Trial { dir: &self.dir, manifest: &manifest, target_dir, arguments: Vec::new() };
        let mut reader = Reader::new(&self.dir, &manifest, Cfg::default());
        let built = reader.read(&features).unwrap();
        let schema =
            reader.schema(&features, &output.remembered(&manifest.name, &[]).unwrap_or_default(), &output);
        let report = schema.and_then(|schema| schema.write(&built, &output, &trial));
        report.map(|report| report.warnings.join("\n")).map_err(|problems| problems.join("\n"))
    }

    #[track_caller]
    fn models_with(&self, features: &[&str]) -> String {
        assert_eq!(self.run_script(features), Ok(String::new()));
        self.read(MODELS)
    }

    /// Makes the headers those of the first release.
    fn forget_features(&self) {
        for (path, text) in self.files("generated") {
            if let Some((start, rest)) = text.split_once(" features=") {
                self.write(&path, &format!("{start} {}", rest.split_once(' ').unwrap().1));
            }
        }
    }

    fn set_features(&self, list: &str) -> &Self {
        self.replace("Cargo.toml", "app = ", &format!("features = {list}\napp = "))
    }
}

#[test]
fn a_build_with_fewer_features_keeps_every_file_and_still_writes_an_edit() {
    let source = r#"
        #[cfg(feature = "django")] pub mod billing;
        #[cfg_attr(feature = "django", derive(modelmap::DjangoChoices))]
        pub enum Tier { Free, #[cfg(feature = "django")] Gold }
        #[cfg_attr(feature = "django", derive(modelmap::DjangoModel))]
        pub struct Account { pub tier: Tier, #[cfg(feature = "django")] pub plan: String, pub age: i16 }"#;
    let scratch = Scratch::new("fewer-features");
    scratch.replace("Cargo.toml", "features = []", "optional = true").replace(
        "Cargo.toml",
        "app = ",
        "admin = true\napp = ",
    );
    scratch.append("Cargo.toml", "[features]\ndjango = [\"dep:modelmap\"]\n");
    scratch.write("src/lib.rs", source).write("src/billing.rs", &model("Invoice", ""));
    succeeds(&mut scratch.cargo("build --features django"));
    let files = scratch.files("generated");
    assert_has(&files[MODELS], &["features=django", "class Invoice(", "plan = ", "GOLD = "]);

    assert!(!scratch.build().contains("warning: fewer-features@"));
    scratch.assert_idle();
    succeeds(scratch.cargo("build").env("MODELMAP_CHECK", "1"));
    assert_eq!(scratch.files("generated"), files);
    fs::remove_file(scratch.dir.join(MODELS)).unwrap();
    assert_eq!(scratch.models(), files[MODELS]);

    scratch.write("src/billing.rs", &model("Invoice", "pub total: i32"));
    assert_has(&fails(scratch.cargo("build").env("MODELMAP_CHECK", "1")), &["models.py is out of date"]);
    assert_has(&scratch.models(), &["total = ", "plan = "]);
}

#[test]
fn the_setting_decides_whatever_the_build_has() {
    let fields = [when("A", "pub a: i32,"), when("B", "pub b: i32,")].concat();
    let scratch = package("named-features", &model("Row", &fields));
    let models = scratch.set_features("[\"a\"]").models();
    assert!(models.contains("a = ") && !models.contains("b = "), "{models}");
    let log = succeeds(scratch.cargo("build --features both").env("MODELMAP_CHECK", "1"));
    assert_has(&log, &["warning", "lacks the field `Row.b` of this build", "[a]"]);
    assert_eq!(scratch.read(MODELS), models);
}

#[test]
fn the_setting_drops_a_feature_for_good() {
    let scratch = package("dropping", &model("Row", &[when("A", "a: i32,"), when("B", "b: i32,")].concat()));
    scratch.models_with(&["a"]);
    assert_has(&scratch.models_with(&["b"]), &["features=a,b", "a = ", "b = "]);
    assert_has(
        &scratch.set_features("[\"b\"]").run_script(&[]).unwrap(),
        &["no longer has the field `Row.a`"],
    );
    let models = scratch.read(MODELS);
    assert_eq!(scratch.replace("Cargo.toml", "features = [\"b\"]\n", "").models_with(&[]), models);
}

#[test]
fn a_feature_that_changes_no_model_changes_no_file() {
    let scratch = package("idle-feature", &(model("Row", "") + &when("A", "fn helper() {}")));
    let models = scratch.models_with(&[]);
    assert_eq!(scratch.models_with(&["a", "other"]), models);
}

#[test]
fn a_feature_that_only_changes_a_type_or_an_option_is_remembered() {
    let source = [when("A", "type Count = i64;"), when("not(A)", "type Count = i16;")].concat()
        + &model("Row", "#[cfg_attr(feature = \"b\", django(unique))] count: Count");
    let scratch = package("options-by-feature", &source);
    scratch.models_with(&["both"]);
    assert_has(&scratch.models_with(&[]), &["BigIntegerField(unique=True)"]);
}

#[test]
fn a_feature_may_be_renamed_or_removed() {
    let scratch = package("stale-feature", &model("Row", &when("A", "plan: i32")));
    scratch.models_with(&["a"]);
    scratch
        .replace("Cargo.toml", FEATURES, "[features]\nb = []\n")
        .write("src/lib.rs", &model("Row", &when("B", "plan: i32")));
    assert_has(&scratch.models_with(&[]), &["features=b ", "plan = "]);
    scratch.replace("Cargo.toml", "b = []\n", "").write("src/lib.rs", &model("Row", ""));
    assert_has(&scratch.run_script(&[]).unwrap(), &["no longer has the field `Row.plan`"]);
    assert!(!scratch.read(MODELS).contains("features="));
}

#[test]
fn files_that_name_no_features_get_those_that_keep_them_whole() {
    let variant = format!("#[derive(modelmap::DjangoChoices)] enum Kind {{ Plain, {} }}", when("A", "Rare"));
    for (source, written_with, expected) in [
        (model("Row", &when("A", "a: i32")) + &when("B", &model("Unwanted", "")), &["a"][..], "a"),
        (model("Row", "kind: Kind") + &variant, &["a"], "a"),
        (model("Row", &when("all(A, B)", "a: i32")), &["both"], "a,b"),
        (when("A", &format!("mod inner {{ {} }}", model("Row", &when("B", "b: i32")))), &["both"], "a,b"),
    ] {
        let scratch = package("first-release", &source);
        let body = |models: String| models.splitn(3, '\n').nth(2).unwrap().to_owned();
        let before = body(scratch.models_with(written_with));
        scratch.forget_features();
        let after = scratch.models_with(&[]);
        assert!(after.contains(&format!(" features={expected} ")), "{source}\n{after}");
        assert_eq!(body(after), before);
    }
}

#[test]
fn a_feature_is_not_added_if_it_takes_something_away_or_excludes_another() {
    let refusal = when("all(A, B)", "compile_error!(\"choose one\");");
    let aliases = [when("A", "type Id = i32;"), when("B", "type Id = i64;")].concat();
    for source in [
        model("Row", &[when("not(B)", "old: i32,"), when("B", "new: i32,")].concat()),
        model("Row", &[when("A", "size: i32,"), when("B", "size: i64,")].concat()),
        model("Row", &[when("A", "a: i32,"), when("B", "b: i32,")].concat()) + &refusal,
        model("Row", "size: Id") + &aliases,
    ] {
        let scratch = package("exclusive", &source);
        let models = scratch.models_with(&["a"]);
        assert_has(&scratch.run_script(&["b"]).unwrap(), &["the schema", "[a]", "`features`"]);
        assert_eq!(scratch.read(MODELS), models, "{source}");
        scratch.set_features("[\"b\"]").run_script(&["b"]).unwrap();
        assert_has(&scratch.read(MODELS), &["features=b "]);
    }
}

#[test]
fn a_mistake_behind_a_remembered_feature_is_an_error() {
    let scratch = package("hidden-mistake", &model("Row", &when("A", "a: i32")));
    let models = scratch.models_with(&["a"]);
    let error = scratch.replace("src/lib.rs", "a: i32", "a: Missing").run_script(&[]).unwrap_err();
    assert_has(&error, &["src/lib.rs:2", "`Missing`", "the files remember, [a]"]);
    assert_eq!(scratch.read(MODELS), models);
}

#[test]
fn a_mistake_behind_a_new_feature_is_an_error() {
    let twin = format!("#[django(db_table = \"shared\")] {}", model("Twin", "size: i32"));
    for (mistake, said) in [(model("Extra", "size: Missing"), "`Missing`"), (twin, "shared")] {
        let row =
            model("Row", "size: i32").replace("pub struct", "#[django(db_table = \"shared\")] pub struct");
        let scratch = package("new-mistake", &(row + &when("A", &mistake)));
        let models = scratch.models_with(&[]);
        assert_has(&scratch.run_script(&["a"]).unwrap_err(), &["src/lib.rs:", said]);
        assert_eq!(scratch.read(MODELS), models);
    }
}

#[test]
fn a_feature_of_a_path_dependency_is_remembered_through_the_one_that_turns_it_on() {
    let scratch = package("forwarding", &model("Row", "kind: kinds::Kind"));
    scratch.package("kinds", "kinds", "kinds").depend("kinds = { path = \"kinds\" }");
    scratch
        .replace("Cargo.toml", "a = []", "a = [\"kinds/rare\"]")
        .append("kinds/Cargo.toml", "[features]\nrare = []\n");
    let kind = "#[derive(modelmap::DjangoChoices)] pub enum Kind { Plain, #[cfg(feature = \"rare\")] Rare }";
    assert!(!scratch.write("kinds/src/lib.rs", kind).models_with(&[]).contains("RARE"));
    let models = scratch.models_with(&["a"]);
    assert_has(&models, &["RARE = "]);
    assert_eq!(scratch.models_with(&[]), models);
}

#[test]
fn export_with_other_features_keeps_the_files_or_refuses() {
    let main = "fn main() -> Result<(), modelmap::Error> { modelmap::Export::new(\"generated\").model::<Row>().write() }";
    let scratch = Scratch::new("export-features");
    fs::remove_file(scratch.dir.join("build.rs")).unwrap();
    let source = model("Row", &[when("A", "pub a: i32,"), when("B", "pub b: i32,")].concat()) + main;
    scratch.append("Cargo.toml", FEATURES).write("src/main.rs", &source);
    succeeds(scratch.cargo("run --features a").env("MODELMAP_WRITE", "0"));
    assert!(!scratch.has("generated"));
    succeeds(&mut scratch.cargo("run --features a"));
    let files = scratch.files("generated");
    assert_has(&succeeds(&mut scratch.cargo("run")), &["would lose the field `Row.a`", "--features a"]);
    succeeds(scratch.cargo("run").env("MODELMAP_CHECK", "1"));
    assert_has(&fails(&mut scratch.cargo("run --features b")), &["cannot bring", "--features a"]);
    assert_eq!(scratch.files("generated"), files);

    scratch.forget_features();
    assert_has(&succeeds(&mut scratch.cargo("run")), &["would lose the field `Row.a`", "do not say"]);
    scratch.set_features("[\"a\"]");
    assert_has(
        &fails(&mut scratch.cargo("run --features both")),
        &["--no-default-features --features \"a\""],
    );
    succeeds(&mut scratch.cargo("run --features a"));
    assert_eq!(scratch.files("generated"), files);

    // The build script writes the same headers.
    fs::remove_dir_all(scratch.dir.join("generated")).unwrap();
    assert_eq!(scratch.models_with(&[]), files[MODELS]);
}
