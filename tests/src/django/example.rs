//! The Django project of `examples/shop`, as it is committed.

use std::fs;

use crate::support::{Database, Project, repository};

#[test]
fn the_committed_migrations_are_complete_and_an_order_adds_up() {
    let project = Project::new("example", Database::Sqlite);
    let backend = repository().join("examples/shop/backend");
    let files = |root: &std::path::Path| {
        let entries =
            ["shop", "shop/migrations"].into_iter().flat_map(|dir| fs::read_dir(root.join(dir)).unwrap());
        let paths = entries.map(|entry| entry.unwrap().path()).filter(|path| path.is_file());
        let mut names: Vec<_> =
            paths.map(|path| path.strip_prefix(root).unwrap().display().to_string()).collect();
        names.sort();
        names
    };
    for file in files(&backend) {
        project.write(&file, &fs::read_to_string(backend.join(&file)).unwrap());
    }
    project.lint().verify("models/example.py");
    assert_eq!(files(project.dir()), files(&backend), "run `cargo run -p shop`, and commit the migration");
}
