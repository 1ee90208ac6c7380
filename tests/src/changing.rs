//! Edits to structs whose tables have rows. The tests themselves are in `tests/python/changing`.
//!
//! `MODELMAP_TEST_ONLY` runs only those whose names contain it.

use crate::support::{Database, Project, on_every_database};

fn run(modules: &[&str], database: Database) {
    let project = Project::new(&format!("changing-{}", modules[0]), database);
    let mut python = project.python();
    project
        .build_on_request(python.env_remove("DJANGO_SETTINGS_MODULE").args(["-m", "changing"]).args(modules));
}

on_every_database!(renames_keep_the_rows, |database| run(&["renames"], database));
on_every_database!(each_row_keeps_its_variant, |database| run(&["variants"], database));
on_every_database!(rows_that_would_not_fit_stop_the_migration, |database| run(&["narrowing"], database));

#[test]
fn other_commands_and_packages_keep_working() {
    run(&["commands"], Database::Sqlite);
}
