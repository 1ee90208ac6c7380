//! The admin of any schema passes Django's checks, and its pages open and save.

use modelmap_build::scan;

use super::dice::Dice;
use super::{schema, setting};
use crate::admin::site;
use crate::support::{Database, assert_ruff_accepts, django_version};

#[test]
fn every_page_of_a_random_schema_opens_and_saves() {
    let (first, count) = (setting("MODELMAP_TEST_SEED", 0), setting("MODELMAP_TEST_SCHEMAS", 40));
    let project = site(&format!("random-admins-{first}"), Database::Sqlite);
    let mut paths = Vec::new();
    for seed in first..first + count {
        let app = format!("s{seed}");
        let source = schema::source(&mut Dice::new(seed, Database::Sqlite, django_version() != "5.2"));
        let Some(mut models) = scan::source(&app, &source).ok().filter(|models| models.render().is_ok())
        else {
            continue;
        };
        models.extras.admin = true;
        project.write(&format!("{app}/schema.rs"), &source).write(&format!("{app}/__init__.py"), "");
        for file in models.render().unwrap() {
            let path = format!("{app}/{}", file.name);
            project.write(&path, &format!("# In place of the header.\n{}", file.body));
            paths.extend((file.name == "admin.py").then(|| path.into()));
        }
    }
    assert_ruff_accepts(project.dir(), &paths);
    let saved: u64 = project.run("admin_site/any_schema.py::use_every_app").trim().parse().unwrap();
    println!("{} admins saved {saved} rows", paths.len());
    assert!(saved >= count / 10, "too few forms took the guessed values");
}
