//! If it compiles, it migrates: random schemas, valid and invalid, with modelmap's verdict held
//! against Django's.
//!
//! `MODELMAP_TEST_SCHEMAS` is how many to make, and `MODELMAP_TEST_SEED` the seed of the first. The
//! app `s17` comes from the seed 17, and its Rust stays beside its `models.py` as `schema.rs`.

mod admin;
pub mod dice;
mod expressions;
mod fields;
mod items;
mod meta;
pub mod schema;
mod types;
mod words;

use std::path::PathBuf;
use std::{env, panic};

use modelmap_build::scan;
use modelmap_core::check;
use modelmap_core::schema::{Databases, Model, ModelDecl};
use modelmap_generate::File;

use crate::support::{Database, Project, assert_ruff_accepts, django_version, on_every_database};
use dice::Dice;

/// Keeps ruff's command line within every system's limit.
const FILES_PER_LINT: usize = 500;
/// These say only that this database ignores something that another one has.
const LACKING_FEATURES: &[&str] =
    &["fields.W163", "models.W038", "models.W039", "models.W040", "models.W046", "models.W047"];

pub fn setting(variable: &str, default: u64) -> u64 {
    env::var(variable)
        .map_or(default, |text| text.parse().unwrap_or_else(|_| panic!("set {variable} to a number")))
}

/// As if the package had the keys `constrained` and `databases`.
pub fn verdict(
    app: &str,
    source: &str,
    constrained: bool,
    named: Option<Database>,
) -> Result<Vec<File>, String> {
    let mut project = scan::source(app, source)?;
    let databases = named.map_or(Databases::NONE, |database| Databases::NONE.with(database.backend()));
    for model in &mut project.models {
        let decl = Box::leak(Box::new(ModelDecl { constrained, databases, ..*model.decl }));
        *model = Box::leak(Box::new(Model { decl, ..**model }));
        check::all(model).map_err(|problem| problem.message())?;
    }
    project.render().map_err(|errors| errors.join("\n"))
}

/// Writes an app for `judge.py`, and gives the paths of the generated files.
pub fn write_app(project: &Project, app: &str, files: &[File]) -> Vec<PathBuf> {
    project.write(&format!("{app}/__init__.py"), "").write(&format!("{app}/migrations/__init__.py"), "");
    let write = |file: &File| {
        let path = format!("{app}/{}", file.name);
        project.write(&path, &format!("# In place of the header.\n{}", file.body));
        path.into()
    };
    files.iter().map(write).collect()
}

#[test]
fn what_modelmap_accepts_django_accepts_on_sqlite() {
    hold_against_django(Database::Sqlite, false);
}

/// MariaDB has no such test, since it needs the `databases` key.
#[test]
#[ignore = "needs PostgreSQL: see scripts/databases"]
fn what_modelmap_accepts_django_accepts_on_postgres() {
    hold_against_django(Database::Postgres, false);
}

on_every_database!(a_named_database_takes_what_modelmap_accepts, |database| hold_against_django(
    database, true
));

/// A database that `is_named` in the `databases` key must give no warning either.
fn hold_against_django(database: Database, is_named: bool) {
    let (name, usual) = if is_named { ("named", 100) } else { ("random", 300) };
    let (first, count) = (setting("MODELMAP_TEST_SEED", 0), setting("MODELMAP_TEST_SCHEMAS", usual));
    let mut project = Project::new(&format!("{name}-schemas-{first}"), database);
    if !is_named {
        project = project.silence(LACKING_FEATURES);
    }
    if database == Database::Postgres {
        project = project.install("django.contrib.postgres");
    }
    let (mut accepted, mut paths, mut refusals, mut panics) = (0, Vec::new(), String::new(), Vec::new());
    for seed in first..first + count {
        let app = format!("s{seed}");
        let mut dice = Dice::new(seed, database, django_version() != "5.2");
        dice.tests_limits = is_named;
        let source = schema::source(&mut dice);
        project.write(&format!("{app}/schema.rs"), &source);
        match panic::catch_unwind(|| verdict(&app, &source, seed % 3 == 0, is_named.then_some(database))) {
            Ok(Ok(files)) => {
                accepted += 1;
                paths.extend(write_app(&project, &app, &files));
            }
            Ok(Err(errors)) => refusals += &format!("{app}: {errors}\n"),
            Err(_) => panics.push(app),
        }
    }
    project.write("refusals.txt", &refusals);
    println!("modelmap accepted {accepted} of {count} schemas; see {}", project.dir().display());

    let judged = project.run("random_schemas/judge.py::judge_every_app");
    assert_eq!(judged.trim(), accepted.to_string(), "Django must see every accepted schema");
    assert!(panics.is_empty(), "modelmap panicked on {panics:?}");
    paths.chunks(FILES_PER_LINT).for_each(|paths| assert_ruff_accepts(project.dir(), paths));
    // A few schemas, as when one seed is tried again, say nothing about the shares.
    assert!(
        count < 100 || (if is_named { 15 } else { 25 }..=75).contains(&(100 * accepted / count)),
        "one verdict is too rare to be tested"
    );
}
