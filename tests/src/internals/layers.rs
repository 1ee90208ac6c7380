//! The modules of `modelmap-core` depend on each other in one direction.

use std::fs;
use std::path::{Path, PathBuf};

use crate::support::repository;

/// Each may use those before it.
const LAYERS: &[&str] = &[
    "konst",
    "hash",
    "order",
    "audit",
    "registry",
    "schema",
    "packed",
    "column",
    "django",
    "python",
    "check",
    "constants",
];

fn files(path: &Path) -> Vec<PathBuf> {
    match fs::read_dir(path) {
        Ok(entries) => entries.flat_map(|entry| files(&entry.unwrap().path())).collect(),
        Err(_) => vec![path.to_owned()],
    }
}

/// The modules that follow a `crate::`, alone or in braces.
fn used(source: &str) -> impl Iterator<Item = &str> {
    source.split("crate::").skip(1).flat_map(|rest| {
        let list = rest.strip_prefix('{').map_or(rest.split(',').next(), |list| list.split('}').next());
        list.unwrap().split(',').filter_map(|path| path.trim().split(|c: char| !c.is_alphanumeric()).next())
    })
}

#[test]
fn no_module_uses_a_later_one() {
    let root = repository().join("modelmap-core/src");
    for file in files(&root).iter().filter(|file| **file != root.join("lib.rs")) {
        let module = file.strip_prefix(&root).unwrap().iter().next().unwrap().to_str().unwrap();
        let place = LAYERS.iter().position(|layer| *layer == module.trim_end_matches(".rs"));
        let later = &LAYERS[place.unwrap_or_else(|| panic!("add {module} to the layers")) + 1..];
        let source = fs::read_to_string(file).unwrap();
        assert_eq!(used(&source).find(|name| later.contains(name)), None, "in {}", file.display());
    }
}
