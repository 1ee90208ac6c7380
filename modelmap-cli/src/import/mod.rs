//! What the importers share: from a script's answer to a file and a summary.

pub mod django;
pub mod pydantic;
mod registry;
mod schemas;
pub mod verdict;

use std::collections::BTreeSet;

use serde::Deserialize;

use crate::arguments::Import;
use crate::failure::Result;
use crate::{output, rust};

/// Each crate that imported code may name, its line in `Cargo.toml`, and whether modelmap has a feature for it.
const CRATES: &[(&str, &str, bool)] = &[
    ("bigdecimal", r#"{ version = "0.4", features = ["serde"] }"#, true),
    ("bytes", r#"{ version = "1", features = ["serde"] }"#, true),
    ("chrono", r#"{ version = "0.4.39", features = ["serde"] }"#, true),
    ("jiff", r#"{ version = "1", features = ["serde"] }"#, true),
    ("rust_decimal", r#""1""#, true),
    ("serde", r#"{ version = "1", features = ["derive"] }"#, false),
    ("serde_json", r#""1""#, true),
    ("serde_repr", r#""0.1""#, false),
    ("sqlx", r#"{ version = "0.9", features = ["runtime-tokio"] }"#, false),
    ("time", r#"{ version = "0.3.55", features = ["serde"] }"#, true),
    ("url", r#"{ version = "2", features = ["serde"] }"#, true),
    ("uuid", r#"{ version = "1", features = ["serde", "v4"] }"#, true),
];

/// A script's answer.
#[derive(Deserialize)]
pub struct Imported {
    pub file: rust::Module,
    /// What could not be carried over, one line for each.
    pub notes: Vec<String>,
    /// The values that the Python classes take, and the structs or their tables do not keep.
    #[serde(default)]
    pub losses: Vec<String>,
    /// The features of modelmap that the file needs, beside those of its types.
    #[serde(default)]
    pub features: Vec<String>,
    /// The label of the app that the file is written for, if that is known.
    #[serde(default)]
    pub app: Option<String>,
    #[serde(skip)]
    pub is_verbose: bool,
}

impl Imported {
    fn has_rows(&self) -> bool {
        self.features.iter().any(|feature| feature.starts_with("sqlx-"))
    }

    pub fn deliver(mut self, import: &Import) -> Result<()> {
        let file = import.out.as_ref().map_or_else(|| "<stdout>".into(), |out| out.display().to_string());
        let mut objections = verdict::settle(&mut self.file, self.app.as_deref(), &[]);
        // Structs for rows need no build script, and only that checks the rules across models.
        if self.has_rows() && !objections.is_empty() && verdict::compiles(&self.file) {
            objections.clear();
        }
        // The scan has its own name for the source that it is given.
        for objection in &mut objections {
            *objection = objection.replace("src/lib.rs:", &format!("{file}:"));
        }
        output::deliver(import, "//", &rust::print(&self.file))?;
        if !import.check {
            list("Documents that do not survive:", &self.losses);
            self.notes.splice(..0, verdict::concessions(&self.file, self.is_verbose));
            list("Not carried over:", &self.notes);
            list("modelmap will refuse these lines until you change them:", &objections);
            eprint!("\nThe result needs these lines in Cargo.toml:\n\n{}", dependencies(&self));
        }
        Ok(())
    }
}

pub fn list(heading: &str, lines: &[String]) {
    if !lines.is_empty() {
        eprintln!("\n{heading}");
        lines.iter().for_each(|line| eprintln!("  {line}"));
    }
}

fn dependencies(imported: &Imported) -> String {
    let mut named = BTreeSet::from_iter(imported.has_rows().then_some("sqlx"));
    crates_in(&imported.file, &mut named);
    let used = || CRATES.iter().filter(|(name, ..)| named.contains(name));
    let features = used().filter(|(.., is_feature)| *is_feature).map(|(name, ..)| *name);
    let features: Vec<_> = features.chain(imported.features.iter().map(String::as_str)).collect();
    let version = concat!(env!("CARGO_PKG_VERSION_MAJOR"), ".", env!("CARGO_PKG_VERSION_MINOR"));
    let first =
        format!("[dependencies]\nmodelmap = {{ version = \"{version}\", features = {features:?} }}\n");
    let lines = used().fold(first, |text, (name, line, _)| format!("{text}{name} = {line}\n"));
    let is_there =
        |name: &str| ["alloc", "core", "crate", "modelmap", "self", "std", "super"].contains(&name);
    let others = named.iter().filter(|name| !is_there(name) && used().all(|(known, ..)| known != *name));
    others.fold(lines, |text, name| format!("{text}# and your own line for {name}\n"))
}

/// The other crates that the file names, each with its entry in `Cargo.toml`.
pub fn crates(file: &rust::Module) -> impl Iterator<Item = (&'static str, &'static str)> {
    let mut named = BTreeSet::new();
    crates_in(file, &mut named);
    CRATES.iter().filter(move |(name, ..)| named.contains(name)).map(|(name, entry, ..)| (*name, *entry))
}

fn crates_in<'a>(module: &'a rust::Module, named: &mut BTreeSet<&'a str>) {
    let types = module.items.iter().flat_map(|item| &item.members).filter_map(|member| member.ty.as_ref());
    let derives = module.items.iter().flat_map(|item| &item.derives);
    let paths =
        module.uses.iter().chain(types).chain(derives).flat_map(|text| text.split(['<', '(', '[', ' ']));
    named.extend(paths.filter_map(|path| Some(path.split_once("::")?.0)));
    module.modules.iter().for_each(|inner| crates_in(inner, named));
}
