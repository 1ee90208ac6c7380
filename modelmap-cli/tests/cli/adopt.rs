//! `modelmap adopt`, and life afterwards. Each project has a script that must pass before and after.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use crate::round_trip::{interpreter_of, with_published_apps};
use crate::support::{Scratch, assert_has, contents, python, repository, stdout, target_dir};

const STRUCTS: &str = "service/src/models.rs";
const ADOPT: &str = "adopt --settings settings shop core people billing --out service/src/models.rs";
const MANIFEST: &str = "[package]\nname = \"NAME\"\nedition = \"2024\"\n\n[lints.rust]\nwarnings = \"deny\"\n\n\
                        [workspace]\n\n[profile.dev]\ndebug = false\nincremental = false\n";

struct Site {
    scratch: Scratch,
    environment: PathBuf,
    settings: &'static str,
}

impl Site {
    /// The project with its migrations made, and an empty package beside it.
    fn new(name: &str, environment: PathBuf, settings: &'static str, apps: &str) -> Self {
        let scratch = Scratch::of("adopt", name);
        let config = format!("[build]\ntarget-dir = {:?}\n", target_dir().join("building/target"));
        scratch.write("service/Cargo.toml", &MANIFEST.replace("NAME", name));
        scratch
            .write("service/.cargo/config.toml", &config)
            .write("service/src/lib.rs", "//! The service.\n");
        fs::copy(repository().join("Cargo.lock"), scratch.dir.join("service/Cargo.lock")).unwrap();
        let site = Self { scratch, environment, settings };
        site.manage(&format!("makemigrations {apps}"));
        site
    }

    fn shop(name: &str) -> Self {
        let environment = Path::new(python().get_program()).ancestors().nth(2).unwrap().to_owned();
        Self::new(name, environment, "settings", "shop people billing")
    }

    fn python(&self) -> Command {
        let mut command = interpreter_of(&self.environment);
        command.current_dir(&self.scratch.dir).env("DJANGO_SETTINGS_MODULE", self.settings).arg("-B");
        command
    }

    #[track_caller]
    fn manage(&self, arguments: &str) -> String {
        stdout(self.python().args(["-m", "django"]).args(arguments.split(' ')))
    }

    #[track_caller]
    fn run(&self, code: &str) {
        stdout(self.python().args(["-c", &format!("import django; django.setup()\n{code}")]));
    }

    #[track_caller]
    fn fails(&self, arguments: &str) -> String {
        let output = self.python().args(["-m", "django"]).args(arguments.split(' ')).output().unwrap();
        assert!(!output.status.success(), "`{arguments}` passed");
        String::from_utf8(output.stderr).unwrap()
    }

    #[track_caller]
    fn edit(&self, path: &str, old: &str, new: &str) {
        let text = self.scratch.read(path);
        assert!(text.contains(old), "`{old}` is not in:\n{text}");
        self.scratch.write(path, &text.replacen(old, new, 1));
    }

    fn cargo(&self, command: &str) -> Command {
        let mut cargo = Command::new(env!("CARGO"));
        cargo.arg(command).current_dir(self.scratch.dir.join("service")).env_remove("MODELMAP_CHECK");
        cargo
    }
}

#[test]
fn a_project_behaves_as_before_and_then_follows_its_structs() {
    let site = Site::shop("adopt-shop");
    let scratch = &site.scratch;
    let on_windows = format!("\u{feff}{}", scratch.read("shop/models/places.py").replace('\n', "\r\n"));
    scratch.write("shop/models/places.py", &on_windows);
    let billing = format!("# coding: latin-1\n{}", scratch.read("billing_app/models.py"));
    let latin = |text: &str| Vec::from_iter(text.chars().map(|it| u8::try_from(it).unwrap()));
    fs::write(scratch.dir.join("billing_app/models.py"), latin(&billing)).unwrap();
    site.manage("migrate");
    site.run("import behaviour");
    let products = scratch.read("shop/models/products.py");

    let said = scratch.modelmap(ADOPT).exits(0).err;
    assert_has(
        &said,
        &[
            "shop.Draft: the whole class, since it is defined only after",
            "shop.Product.code: it depends on `settings.CODE_LENGTH`",
            "shop.Product.barcode: the class body uses its name",
            "shop.Product.motto: its `suffix` would not be the same",
            "shop.Product.spot: no Rust type is known for the column type `point`, so it has no type",
            "people.Member: password, last_login,",
            "Rust now declares 25 fields of 11 classes",
        ],
    );
    site.run("import behaviour");
    let places = on_windows
        .replace("import models\r\n", "import models\r\n\r\nfrom .. import modelmap_bases as bases\r\n")
        .replace("models.Model):\r\n    name = models.CharField(max_length=40)\r\n\r\n", "bases.Place):\r\n")
        .replace(
            "(Place):\r\n    stars = models.PositiveSmallIntegerField(default=1)\r\n\r\n",
            "(bases.Restaurant, Place):\r\n",
        )
        .replace("Cheap(", "Cheap(bases.Cheap, ");
    assert_eq!(scratch.read("shop/models/places.py"), places);
    let billing = fs::read(scratch.dir.join("billing_app/models.py")).unwrap();
    let invoice = latin("class Invoice(billing_bases.Invoice):\n    # brüt\n    pass\n");
    assert!(billing.windows(invoice.len()).any(|part| part == invoice));
    let edited = scratch.read("shop/models/products.py");
    let mut old_lines = products.lines();
    let new: Vec<_> = edited.lines().filter(|line| !line.is_empty() && !line.contains("bases")).collect();
    for line in new.iter().filter(|line| !matches!(line.trim(), "pass" | "# one letter")) {
        assert!(old_lines.any(|old| old == *line), "`{line}` is new, or has moved");
    }

    let adopted = contents(&scratch.dir);
    assert_has(&scratch.modelmap(ADOPT).exits(0).err, &["Nothing to change"]);
    scratch.modelmap("export --check --manifest-path service/Cargo.toml").exits(0);
    assert!(adopted == contents(&scratch.dir));

    edits_keep_the_rows(&site);
    mistakes_are_named(&site);
}

fn edits_keep_the_rows(site: &Site) {
    site.run(
        "from shop.models import Product, Restaurant\n\
         Product.objects.create(name='Tea', code='tea', size='l', rank=3)\n\
         Restaurant.objects.create(name='Inn', stars=2)",
    );
    site.edit(STRUCTS, "pub stars: i16,", "#[django(renamed_from = \"stars\")] pub score: i16,");
    site.edit("shop/models/places.py", "\"stars\"", "\"score\"");
    site.edit(STRUCTS, "#[serde(rename = \"l\")]", "#[serde(rename = \"x\")]");
    site.edit(
        STRUCTS,
        "pub weight: f64,",
        "pub weight: f64, #[django(default = Grade::Fair)] pub grade: Grade,",
    );
    site.edit(STRUCTS, "pub created: DateTime<Utc>,", "pub created: DateTime<Utc>, pub seen: Option<i32>,");
    site.edit(STRUCTS, "pub struct Note {", "#[django(renamed_from = \"Note\")] pub struct Remark {");
    site.edit("shop/models/products.py", "class Note(bases.Note)", "class Remark(bases.Remark)");
    site.edit("shop/models/products.py", "class Product(", "Note = Remark\n\n\nclass Product(");
    site.edit(
        STRUCTS,
        "/// Something for sale.",
        "#[derive(Clone, Debug, Serialize, Deserialize, DjangoChoices)] pub enum Grade { Fair, Fine }\n\
         #[derive(DjangoModel)] #[django(app_label = \"shop\", display = \"text\")]\n\
         pub struct Review { #[django(flatten)] pub stamped: super::core::Stamped, pub product: Product, pub text: String }\n\
         /// Something for sale.",
    );
    site.edit(
        STRUCTS,
        "pub struct Product {",
        "#[django(index(fields = [\"grade\"], name = \"by_grade\"))] pub struct Product {",
    );
    // `Export` must find the files that the build script writes up to date.
    site.scratch.write(
        "service/src/main.rs",
        "use adopt_shop::models::{billing::*, people::*, shop::*};\n\
         fn main() -> Result<(), modelmap::Error> {\n\
         modelmap::Export::new(\"..\").model::<Review>().model::<Remark>().model::<Cheap>()\n\
         .model::<Member>().model::<Invoice>().model::<Office>().write() }\n",
    );
    stdout(&mut site.cargo("build"));
    let built = contents(&site.scratch.dir);
    stdout(&mut site.cargo("run"));
    assert!(built == contents(&site.scratch.dir));

    site.manage("makemigrations --noinput");
    site.manage("migrate");
    site.run("import changed");
}

fn mistakes_are_named(site: &Site) {
    const PLACES: &str = "shop/models/places.py";
    const PRODUCTS: &str = "shop/models/products.py";
    for (path, old, new, message) in [
        (PRODUCTS, "Remark(bases.Remark)", "Note(bases.Note)", "write `class Remark(bases.Remark)`"),
        (PLACES, "Cheap(bases.Cheap, ", "Cheap(", "shop.Cheap has a struct, but does not use its fields"),
        (
            PLACES,
            "    class Meta:",
            "    name = models.TextField()\n    class Meta:",
            "Place.name is declared both",
        ),
        (PLACES, "\"places\"", "\"sites\"", "has `Meta.db_table = 'sites'`, and its struct says 'places'"),
        (PRODUCTS, "motto = ", "slogan = ", "(modelmap.E002) The struct leaves the field `motto` to Python"),
        (
            PRODUCTS,
            "max_length=13,",
            "max_length=13, null=True,",
            "(modelmap.E003) The field is the nullable column",
        ),
        (PRODUCTS, "order_with", "db_table = 'notes'; order_with", "(modelmap.E001) The table is `notes`"),
        (
            PRODUCTS,
            "LIVE = \"live\"",
            "LIVE = \"on\"",
            "(modelmap.W002) The enum has the values ['draft', 'live']",
        ),
    ] {
        let text = site.scratch.read(path);
        site.edit(path, old, new);
        assert_has(&site.fails("check --fail-level WARNING"), &[message]);
        site.scratch.write(path, &text);
    }
}

#[test]
fn a_failure_leaves_every_file_as_it_was() {
    let site = Site::shop("adopt-failure");
    let scratch = &site.scratch;
    // Without `shop`, whose `motto` takes a second attempt.
    let adopt = ADOPT.replace("shop core ", "");
    let fails = |command: &mut Command, parts: &[&str]| {
        let before = contents(&scratch.dir);
        let run = Scratch::run(command).exits(2);
        assert_has(&run.err, &[parts, &["no file was changed"]].concat());
        assert!(before == contents(&scratch.dir), "{}", run.err);
        assert!(!scratch.dir.join("billing_app/_modelmap").exists());
    };
    let command = || scratch.command(&site.environment, &adopt);

    site.edit("billing_app/models.py", "default=0", "default=1");
    fails(
        &mut command(),
        &["`manage.py makemigrations --check` fails before", "Alter field floor", "make that command pass"],
    );
    site.edit("billing_app/models.py", "default=1", "default=0");

    scratch.write(STRUCTS, "pub struct Mine;\n");
    fails(&mut command(), &["was not written by modelmap"]);
    fs::remove_file(scratch.dir.join(STRUCTS)).unwrap();

    #[cfg(unix)]
    for (build, message) in
        [("exit 101", "`cargo build` fails"), ("kill -INT $PPID; exec sleep 600", "interrupted")]
    {
        use std::os::unix::fs::PermissionsExt;
        let lock = "echo changed > Cargo.lock";
        let script =
            format!("#!/bin/sh\n[ $1 = build ] || exec {:?} \"$@\"\n{lock}\n{build}\n", env!("CARGO"));
        let cargo = scratch.write("cargo", &script).dir.join("cargo");
        fs::set_permissions(&cargo, fs::Permissions::from_mode(0o755)).unwrap();
        fails(command().env("CARGO", cargo), &[message]);
    }
}

#[test]
fn a_generated_app_can_become_hand_written() {
    let scratch = Scratch::new("adopt-by-hand");
    let manifest = "[package]\nname = \"shop\"\n[workspace]\n[package.metadata.modelmap]\nout = \".\"\n";
    let source = "#[derive(modelmap::DjangoModel)] pub struct Note { pub text: String, #[django(managed)] pub id: i64, pub kind: Kind }\n#[derive(modelmap::DjangoChoices)] pub enum Kind { Short }\n";
    scratch
        .write("Cargo.toml", &format!("{manifest}[dependencies]\nmodelmap = \"0.1\"\n"))
        .write("src/lib.rs", source);
    scratch.modelmap("export").fails_with(&["src/lib.rs:1", "list the app in `bases`"]);
    scratch.write("src/lib.rs", &source.replace("#[django(managed)]", ""));
    scratch.modelmap("export").exits(0);
    scratch.write("settings.py", "INSTALLED_APPS = ['shop']\n");
    let environment = Path::new(python().get_program()).ancestors().nth(2).unwrap().to_owned();
    let site = Site { scratch, environment, settings: "settings" };
    site.manage("makemigrations");

    let said = site.scratch.modelmap("adopt --settings settings shop --out src/shop.rs").exits(2).err;
    assert_has(&said, &["modelmap already generates the models of `shop`"]);

    site.edit("Cargo.toml", "out =", "bases = \"shop\"\nout =");
    site.scratch.modelmap("export").fails_with(&["`bases`", "must be a list of app labels"]);
    site.edit("Cargo.toml", "bases = \"shop\"", "bases = [\"shop\"]");
    let said = site.scratch.modelmap("export").exits(0).err;
    assert!(!said.contains("warning"), "{said}");
    site.manage("makemigrations --check");
    site.run("from shop.models import Kind, Note; assert Note(kind=Kind.SHORT).kind == 'Short'");

    site.edit("src/lib.rs", "pub text: String,", "");
    assert_has(&site.scratch.modelmap("export").exits(0).err, &["no longer has the field `Note.text`"]);
    assert_has(&site.scratch.read("shop/models.py"), &["This file is yours"]);
}

#[test]
#[ignore = "installs simple-history, MPTT and django-stubs from PyPI; `.ci/run` runs it"]
fn other_packages_and_django_stubs_see_the_fields() {
    let site = Site::new("adopt-trees", with_published_apps(), "tree_settings", "trees");
    site.manage("migrate");
    site.run("import tree_behaviour");
    let adopt = format!("adopt --settings tree_settings trees --out {STRUCTS}");
    let said = site.scratch.modelmap_in(&site.environment, &adopt).exits(0).err;
    assert_has(&said, &["trees.HistoricalPoll: the whole class", "trees.Genre: lft, rght, tree_id, level"]);
    assert!(!site.scratch.read("trees/models.py").contains("Field("));
    site.run("import tree_behaviour");
    stdout(site.python().args(["-m", "mypy", "--config-file", "tree_types.ini", "tree_types.py"]));

    site.run(
        "from trees.models import Genre, Poll\n\
         Poll.objects.create(question='Why?', genre=Genre.objects.create(name='Any'))",
    );
    site.edit(STRUCTS, "pub question:", "#[django(renamed_from = \"question\")] pub title:");
    site.edit(STRUCTS, "pub struct Vote", "#[django(renamed_from = \"Vote\")] pub struct Ballot");
    site.edit(STRUCTS, "many_to_many = Vote", "many_to_many = Ballot");
    site.edit("trees/models.py", "Vote(bases.Vote", "Ballot(bases.Ballot");
    site.scratch.modelmap("export --manifest-path service/Cargo.toml").exits(0);
    site.manage("makemigrations --noinput");
    site.manage("migrate");
    site.run("from trees.models import Poll; assert Poll.history.get().title == 'Why?'");
}
