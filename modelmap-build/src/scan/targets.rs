//! A package's library and binaries, found as Cargo finds them.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use modelmap_frontend::manifest::{Table, Toml};

use super::package::{lookup, texts};

#[derive(Clone)]
pub struct Target {
    pub name: String,
    pub file: PathBuf,
    /// In the 2015 edition an import starts at the crate's root.
    pub is_2015: bool,
    pub required_features: Vec<String>,
}

/// What a package's targets have in common.
pub struct Layout<'a> {
    pub dir: &'a Path,
    pub package: &'a str,
    pub edition: &'a str,
    pub manifest: &'a Table,
}

impl Target {
    pub fn new(name: &str, file: PathBuf) -> Self {
        Self { name: name.to_owned(), file, is_2015: false, required_features: Vec::new() }
    }

    pub fn crate_name(&self) -> String {
        self.name.replace('-', "_")
    }

    pub fn is_built_with(&self, features: &BTreeSet<String>) -> bool {
        self.required_features.iter().all(|feature| features.contains(feature))
    }
}

impl Layout<'_> {
    pub fn lib(&self) -> Option<Target> {
        let (table, usual) = (self.manifest.get("lib"), self.dir.join("src/lib.rs"));
        (table.is_some() || (self.discovers("autolib") && usual.is_file())).then(|| {
            let name = text(table, "name").unwrap_or(self.package);
            self.target(name, text(table, "path").map_or(usual, |path| self.dir.join(path)), table)
        })
    }

    pub fn bins(&self) -> Vec<Target> {
        let usual = self.usual_bins();
        let mut bins = Vec::new();
        for table in self.manifest.get("bin").and_then(Toml::as_list).into_iter().flatten() {
            let name = text(Some(table), "name").unwrap_or(self.package);
            let found = || usual.iter().find(|(usual, _)| usual == name).map(|(_, file)| file.clone());
            let file = text(Some(table), "path").map(|path| self.dir.join(path)).or_else(found);
            bins.push(self.target(name, file.unwrap_or_else(|| self.dir.join("src/main.rs")), Some(table)));
        }
        if self.discovers("autobins") && (bins.is_empty() || self.edition != "2015") {
            for (name, file) in usual {
                if bins.iter().all(|bin| bin.name != name && bin.file != file) {
                    bins.push(self.target(&name, file, None));
                }
            }
        }
        bins
    }

    fn usual_bins(&self) -> Vec<(String, PathBuf)> {
        let entries = self.dir.join("src/bin").read_dir().into_iter().flatten().flatten();
        let mut bins: Vec<_> = entries
            .filter_map(|entry| {
                let name = entry.file_name().into_string().ok().filter(|name| !name.starts_with('.'))?;
                Some(match name.strip_suffix(".rs") {
                    Some(stem) => (stem.to_owned(), entry.path()),
                    None => (name, entry.path().join("main.rs")),
                })
            })
            .collect();
        modelmap_core::order::sort(&mut bins);
        bins.insert(0, (self.package.to_owned(), self.dir.join("src/main.rs")));
        bins.retain(|(_, file)| file.is_file());
        bins
    }

    fn discovers(&self, key: &str) -> bool {
        lookup(self.manifest, &["package", key]).and_then(Toml::as_bool).unwrap_or(true)
    }

    fn target(&self, name: &str, file: PathBuf, table: Option<&Toml>) -> Target {
        Target {
            is_2015: text(table, "edition").unwrap_or(self.edition) == "2015",
            required_features: texts(table.and_then(|table| table.get("required-features"))),
            ..Target::new(name, file)
        }
    }
}

fn text<'a>(table: Option<&'a Toml>, key: &str) -> Option<&'a str> {
    table?.get(key)?.as_str()
}
