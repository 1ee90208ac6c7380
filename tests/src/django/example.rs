//! The Django project of `examples/shop`, as it is committed.

use std::fs;
use std::path::{Path, PathBuf};

use crate::support::{Database, Project, repository};

fn files(root: &Path, folder: &str) -> Vec<PathBuf> {
    let paths = fs::read_dir(root.join(folder)).unwrap().map(|entry| entry.unwrap().path());
    let mut files: Vec<_> =
        paths.filter(|path| path.is_file()).map(|path| path.strip_prefix(root).unwrap().to_owned()).collect();
    files.sort();
    files
}

fn history(root: &Path) -> Vec<PathBuf> {
    [files(root, "shop/migrations"), files(root, "shop/migrations/_record")].concat()
}

/// The example's migrations and hand-written Python, and its models as one file.
fn shop(name: &str) -> (Project, String) {
    let (project, example) = (Project::new(name, Database::Sqlite), repository().join("examples/shop"));
    let read = |path: &Path| fs::read_to_string(example.join(path)).unwrap();
    for file in history(&example.join("backend")).into_iter().chain(["shop/behaviour.py".into()]) {
        project.write(file.to_str().unwrap(), &read(&Path::new("backend").join(&file)));
    }
    let library = read(Path::new("src/lib.rs"));
    let modules = library.lines().filter_map(|line| line.strip_prefix("pub mod ")?.strip_suffix(';'));
    let inline = |name| format!("pub mod {name} {{\n{}}}\n", read(Path::new(&format!("src/{name}.rs"))));
    (project, modules.map(inline).collect())
}

#[test]
fn the_committed_migrations_are_complete_and_an_order_adds_up() {
    let (project, source) = shop("example");
    project.build(&source).lint().verify("models/example.py");
    let committed = history(&repository().join("examples/shop/backend"));
    assert_eq!(history(project.dir()), committed, "run `cargo run -p shop`, and commit the migration");
}

#[test]
fn a_product_becomes_an_article_and_keeps_its_rows() {
    let (project, source) = shop("example-renamed");
    project.build(&source).verify("models/example.py::sell_a_product");
    let renamed = source
        .replace("Product", "Article")
        .replace("pub struct Article", "#[django(renamed_from = \"Product\")]\npub struct Article")
        .replace("pub sku:", "#[django(renamed_from = \"sku\")]\npub code:");
    project.build(&renamed).verify("models/example.py::find_it_as_an_article");
}
