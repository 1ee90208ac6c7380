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

use std::{env, panic};

use modelmap_build::scan;
use modelmap_core::check;
use modelmap_core::schema::{Model, ModelDecl};
use modelmap_generate::File;

use crate::support::{Database, Project, assert_ruff_accepts, django_version};
use dice::Dice;

/// Keeps ruff's command line within every system's limit.
const FILES_PER_LINT: usize = 500;

pub fn setting(variable: &str, default: u64) -> u64 {
    env::var(variable)
        .map_or(default, |text| text.parse().unwrap_or_else(|_| panic!("set {variable} to a number")))
}

/// With `constrained`, as if the package had that key.
fn verdict(app: &str, source: &str, constrained: bool) -> Result<Vec<File>, String> {
    let mut project = scan::source(app, source)?;
    for model in project.models.iter_mut().filter(|_| constrained) {
        let decl = Box::leak(Box::new(ModelDecl { constrained, ..*model.decl }));
        *model = Box::leak(Box::new(Model { decl, ..**model }));
        check::all(model).map_err(|problem| problem.message())?;
    }
    project.render().map_err(|errors| errors.join("\n"))
}

#[test]
fn what_modelmap_accepts_django_accepts_on_sqlite() {
    hold_against_django(Database::Sqlite);
}

/// MariaDB has no such test: docs/checks.md lists the limits of its own that modelmap leaves to it.
#[test]
#[ignore = "needs PostgreSQL: see scripts/databases"]
fn what_modelmap_accepts_django_accepts_on_postgres() {
    hold_against_django(Database::Postgres);
}

fn hold_against_django(database: Database) {
    let (first, count) = (setting("MODELMAP_TEST_SEED", 0), setting("MODELMAP_TEST_SCHEMAS", 300));
    let mut project = Project::new(&format!("random-schemas-{first}"), database);
    if database == Database::Postgres {
        project = project.install("django.contrib.postgres");
    }
    let (mut accepted, mut paths, mut refusals, mut panics) = (0, Vec::new(), String::new(), Vec::new());
    for seed in first..first + count {
        let app = format!("s{seed}");
        let source = schema::source(&mut Dice::new(seed, database, django_version() != "5.2"));
        project.write(&format!("{app}/schema.rs"), &source);
        match panic::catch_unwind(|| verdict(&app, &source, seed % 3 == 0)) {
            Ok(Ok(files)) => {
                accepted += 1;
                project
                    .write(&format!("{app}/__init__.py"), "")
                    .write(&format!("{app}/migrations/__init__.py"), "");
                for file in files {
                    let path = format!("{app}/{}", file.name);
                    project.write(&path, &format!("# In place of the header.\n{}", file.body));
                    paths.push(path.into());
                }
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
        count < 100 || (25..=75).contains(&(100 * accepted / count)),
        "one verdict is too rare to be tested"
    );
}
