//! A project that was built with a release, and is now built with today's code. The project is in
//! `tests/compatibility`.

mod frozen;

use std::env::consts::EXE_SUFFIX;
use std::path::PathBuf;
use std::process::Command;
use std::sync::LazyLock;

use serde_json::Value;

use crate::admin::site;
use crate::building::scratch::{Scratch, succeeds};
use crate::support::{on_every_database, repository, stdout, target_dir};

/// A copy of the frozen folder, after its build scripts and its `Export` have run.
static UPGRADED: LazyLock<Scratch> = LazyLock::new(|| {
    let scratch = Scratch::new("format-1");
    frozen::copy(&frozen::path(""), &scratch.dir);
    let workspace = format!(
        "[workspace]\nmembers = [\"imported\", \"ledger\", \"shop\"]\nresolver = \"3\"\n\
         [workspace.dependencies]\nmodelmap = {{ path = {:?} }}\n\
         [profile.dev]\ndebug = false\nincremental = false\n",
        repository()
    );
    let log = scratch.write("Cargo.toml", &workspace).build();
    // That is how a build script's warnings begin.
    assert!(!log.contains("warning: format-1-"), "{log}");
    assert_eq!(succeeds(program("ledger").current_dir(&scratch.dir)), "");
    scratch
});

fn program(package: &str) -> Command {
    let name = format!("building/target/debug/format-1-{package}{EXE_SUFFIX}");
    let mut command = Command::new(target_dir().join(name));
    command.env_remove("MODELMAP_CHECK");
    command
}

/// The frozen program that prints what the public API gives.
fn shop(arguments: &[&str]) -> Command {
    let mut command = program("shop");
    command.args(arguments).current_dir(&UPGRADED.dir);
    command
}

#[test]
fn the_build_takes_the_released_files_as_its_own() {
    frozen::assert_upgraded(&frozen::path("backend"), &UPGRADED.dir.join("backend"));
}

#[test]
fn export_takes_the_released_files_as_its_own_and_agrees_with_the_build() {
    let exported = UPGRADED.dir.join("exported");
    frozen::copy(&frozen::path("backend"), &exported);
    assert_eq!(succeeds(&mut shop(&["export", "exported"])), "");
    frozen::assert_upgraded(&frozen::path("backend"), &exported);
    stdout(shop(&["export", "backend"]).env("MODELMAP_CHECK", "1"));
}

#[test]
fn the_upgrade_leaves_only_the_support_modules_that_the_manual_or_a_migration_names() {
    let support_modules = |app: &str| {
        let files = frozen::files(&UPGRADED.dir.join("backend").join(app));
        let name = |file: &PathBuf| Some(file.to_str()?.strip_prefix("modelmap_")?.to_owned());
        let mut names: Vec<_> = files.iter().filter_map(name).collect();
        names.sort();
        names
    };
    assert_eq!(support_modules("shop"), ["admin.py", "fields.py", "forms.py", "schemas.py"]);
    assert_eq!(support_modules("billing"), ["admin.py", "forms.py", "schemas.py"]);
    assert!(UPGRADED.has("backend/shop/_modelmap/__init__.py"));
}

#[test]
fn constants_and_dumps_are_the_same() {
    for subject in ["constants", "dumps"] {
        let file = format!("printed/{subject}.txt");
        frozen::assert_same(&frozen::read(&frozen::path(&file)), &stdout(&mut shop(&[subject])), &file);
    }
}

#[test]
fn fixtures_are_read_and_written_as_before() {
    for file in ["printed/fixture.json", "printed/dumpdata.json"] {
        stdout(&mut shop(&["read-fixture", file]));
    }
    stdout(&mut shop(&["write-fixture", "today.json"]));
    let records = |file| serde_json::from_str::<Value>(&UPGRADED.read(file)).unwrap();
    assert_eq!(records("today.json"), records("printed/fixture.json"));
}

on_every_database!(django_runs_the_old_migrations_and_finds_no_change, |database| {
    // Django gives these warnings even for a model that only PostgreSQL gets.
    let postgres_only =
        ["models.W036", "models.W038", "models.W040", "models.W043", "models.W044", "models.W047"];
    let project = site("format-1", database).install("django.contrib.postgres").silence(&postgres_only);
    frozen::copy(&UPGRADED.dir.join("backend"), project.dir());
    frozen::copy(&frozen::path("printed"), &project.dir().join("printed"));
    // This comes first, because `verify` would write a missing migration and then be content.
    project.run("compatibility/upgrade.py::no_migration_is_missing");
    project.verify("compatibility/upgrade.py");
});
