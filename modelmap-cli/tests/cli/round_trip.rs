//! Django to Rust, through `cargo build`, and back. Django's migration state is the judge.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use crate::support::{Scratch, django_version, fixture, lock, python, repository, stdout, target_dir};

const IMPORT: &str = "import django --settings settings --out src/lib.rs";

/// What was compared, if all of it is the same.
#[track_caller]
fn compare(mut python: Command, project: &Scratch) -> String {
    python.arg(fixture("compare.py")).args(["settings", "generated"]).current_dir(&project.dir);
    stdout(&mut python).lines().last().unwrap().to_owned()
}

#[test]
fn a_project_runs_on_the_generated_models_without_a_migration() {
    let project = Scratch::of("odd", "round-trip-odd");
    let django = |arguments: &str| {
        let mut command = python();
        command.args(["-m", "django"]).args(arguments.split(' ')).args(["--settings", "settings"]);
        stdout(command.current_dir(&project.dir))
    };
    django("makemigrations library branches");
    project.build_imported(&project.modelmap(IMPORT).exits(0));
    assert_eq!(compare(python(), &project), "21 models, 114 fields");

    for app in ["library", "branches"] {
        for name in ["models.py", "_modelmap"] {
            let path = format!("{app}/{name}");
            std::fs::rename(project.dir.join("generated").join(&path), project.dir.join(&path)).unwrap();
        }
    }
    django("makemigrations --check --dry-run");
    django("migrate");
}

#[test]
fn arrays_and_a_callable_in_models_py_keep_their_state() {
    let project = Scratch::of("lossy", "round-trip-lossy");
    project.build_imported(&project.modelmap(IMPORT).exits(0));
    assert_eq!(compare(python(), &project), "1 models, 4 fields");
}

#[test]
fn the_habits_of_published_packages_keep_their_state_with_and_without_rows() {
    let project = Scratch::of("owned", "round-trip-owned");
    project.build_imported(&project.modelmap(IMPORT).exits(0));
    assert_eq!(compare(python(), &project), "18 models, 82 fields");

    // To compile these structs would take sqlx, so only the scan reads them.
    let typed = "--type depot.Parcel.id=Option<i64> --type depot.Parcel.tags=Vec<String> \
        --type depot.CustomField.level=i64 --type depot.CustomField.objects=u8";
    project.modelmap(&format!("{IMPORT} --rows {typed}")).exits(0);
    project.modelmap("export").exits(0);
    assert_eq!(compare(python(), &project), "18 models, 82 fields");
}

#[test]
#[ignore = "installs wagtail, django-allauth and django-taggit from PyPI; `.ci/run` runs it"]
fn published_apps_keep_their_state() {
    let environment = with_published_apps();
    let project = Scratch::of("published", "round-trip-published");
    project.build_imported(&project.modelmap_in(&environment, IMPORT).exits(0));
    assert_eq!(compare(interpreter_of(&environment), &project), "62 models, 413 fields");
}

pub fn interpreter_of(environment: &Path) -> Command {
    Command::new(environment.join(if cfg!(windows) { "Scripts/python" } else { "bin/python" }))
}

/// An environment of its own, since these apps would change what the other tests can import.
pub fn with_published_apps() -> PathBuf {
    let dir = target_dir().join(format!("python/published-apps-{}", django_version()));
    let pins = repository().join("tests/requirements");
    let files = [pins.join("published-apps.txt"), pins.join(format!("django-{}.txt", django_version()))];
    let wanted: String = files.iter().map(|file| fs::read_to_string(file).unwrap()).collect();
    let _lock = lock(&dir);
    // Written last, so that an interrupted installation is not taken for a whole one.
    let stamp = dir.join("installed.txt");
    if !fs::read_to_string(&stamp).is_ok_and(|installed| installed == wanted) {
        stdout(python().args(["-m", "venv", "--clear"]).arg(&dir));
        let mut pip = interpreter_of(&dir);
        pip.args(["-m", "pip", "install", "--quiet", "--disable-pip-version-check", "--no-compile"]);
        stdout(pip.args(files.iter().flat_map(|file| ["--requirement".as_ref(), file.as_os_str()])));
        fs::write(stamp, wanted).unwrap();
    }
    dir
}
