//! Holds the table in `docs/checks.md` to modelmap's errors, and to the checks that Django has.

use std::collections::BTreeSet;

use modelmap_build::scan;

use crate::support::{django_version, python, repository, stdout};

const DOCS: &str = include_str!("../../docs/checks.md");
/// One mistake to a line, after the id or the word that its error must quote.
const MISTAKES: &str = include_str!("system_checks.txt");

/// The id and the verdict of each row.
fn table() -> impl Iterator<Item = (&'static str, &'static str)> {
    DOCS.lines().filter(|line| line.starts_with("| `fields.") || line.starts_with("| `models.")).map(|line| {
        let cells: Vec<_> = line.split('|').map(str::trim).collect();
        (cells[1].trim_matches('`'), cells[2])
    })
}

fn mistakes() -> impl Iterator<Item = (&'static str, &'static str)> {
    MISTAKES.lines().map(|line| line.split_once(' ').expect("a line is an id and a source"))
}

/// What modelmap says of the items, which stand on line 2 with each struct a model.
fn errors(items: &str) -> String {
    let items = items.replace("struct ", "#[derive(DjangoModel)] struct ");
    let items = items.replace("enum ", "#[derive(DjangoField)] enum ");
    let source = format!("use modelmap::{{DjangoField, DjangoModel}};\n{items}\n");
    let files =
        scan::source("app", &source).and_then(|project| project.render().map_err(|all| all.join("\n")));
    files.err().unwrap_or_default()
}

#[test]
fn each_mistake_is_an_error_with_its_id_and_line() {
    let misses: Vec<_> = mistakes()
        .map(|(id, items)| (id, errors(items)))
        .filter(|(id, said)| !said.lines().any(|line| line.starts_with("src/lib.rs:2:") && line.contains(id)))
        .collect();
    assert!(misses.is_empty(), "{misses:#?}");
}

#[test]
fn each_build_error_in_the_table_has_a_mistake() {
    let promised = table().filter(|(_, verdict)| *verdict == "build error").map(|(id, _)| id);
    let tried =
        mistakes().map(|(id, _)| id).filter(|id| id.starts_with("fields.") || id.starts_with("models."));
    assert_eq!(promised.collect::<BTreeSet<_>>(), tried.collect());
}

#[test]
fn the_table_has_each_of_djangos_checks_once() {
    let mut listed = BTreeSet::new();
    for (id, verdict) in table() {
        assert!(listed.insert(id), "{id} has two rows");
        assert!(["build error", "impossible", "database", "Python"].contains(&verdict), "{id}: {verdict}");
    }
    let output = stdout(python().arg(repository().join("tests/python/system_checks/ids.py")));
    let installed: BTreeSet<_> = output.lines().collect();
    assert!(installed.len() > 100, "the search of Django's source found only {installed:?}");
    // The table follows the newest Django, and an older one also has checks that were dropped since.
    let dropped: &[&str] = if django_version() == "5.2" { &["models.W042"] } else { &[] };
    let missing: Vec<_> = installed.difference(&listed).copied().collect();
    assert_eq!(missing, dropped, "add these to docs/checks.md");
    if django_version() != "5.2" {
        assert_eq!(listed, installed);
    }
}
