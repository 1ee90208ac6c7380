//! No edit loses data: random schemas with rows go through random series of edits.
//!
//! After each step, `makemigrations --noinput` and `migrate` must keep the meaning of every value, or
//! refuse for a true reason and change nothing. `tests/python/random_edits` makes the steps and judges
//! them by rules of its own. This side only turns each step's Rust into apps, as the build script would.
//!
//! `MODELMAP_TEST_SERIES` is how many series to run, and `MODELMAP_TEST_SEED` the seed of the first. A
//! step that goes wrong is printed with its seed, and its project stays in a folder named `wrong`.

use std::collections::BTreeMap;

use crate::random_schemas::setting;
use crate::support::{Database, Project, on_every_database};

/// How often each outcome occurred.
fn run_series(project: &Project, first: u64, count: u64) -> BTreeMap<String, u64> {
    let mut python = project.python();
    python.args(["-m", "random_edits", &first.to_string(), &count.to_string()]);
    python.env("DJANGO_SETTINGS_MODULE", "random_edits.settings").env("PYTHONHASHSEED", "0");
    let printed = project.build_on_request(&mut python);
    let pairs = printed.iter().map(|line| line.split_once(' ').unwrap());
    pairs.map(|(number, outcome)| (outcome.to_owned(), number.parse().unwrap())).collect()
}

on_every_database!(each_step_keeps_the_rows_or_refuses, |database| {
    let quick = if database == Database::Sqlite { 20 } else { 6 };
    let (first, count) = (setting("MODELMAP_TEST_SEED", 0), setting("MODELMAP_TEST_SERIES", quick));
    let project = Project::new(&format!("random-edits-{first}"), database);
    let counts = run_series(&project, first, count);
    println!("{counts:?}");

    let steps = |outcome: &str| counts.get(outcome).copied().unwrap_or(0);
    assert_eq!(steps("wrong"), 0, "to replay a series, set MODELMAP_TEST_SEED and MODELMAP_TEST_SERIES=1");
    // One series, as when a seed is tried again, says nothing about the shares.
    if count >= quick {
        assert!(steps("kept") > 0 && steps("refused") > 0, "one outcome is not tested");
        assert!(steps("not built") < count, "too many edits do not build; see not-built.txt");
        assert!(steps("series") * 4 >= count * 3, "too many first schemas do not migrate");
    }
});
