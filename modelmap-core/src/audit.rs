//! What the build script tells the derive about its scan, so that rustc can hold it to account.

use std::fmt;

/// The environment variable with the path of the audit file.
pub const VARIABLE: &str = "MODELMAP_AUDIT";

/// Stands for the failed model if a whole file is beyond the scan.
pub const ANY_MODEL: &str = "*";

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Audit {
    /// The crate names of the targets that were scanned.
    pub crates: Vec<String>,
    /// The names of the binary targets among them.
    pub bins: Vec<String>,
    /// Why nothing was written.
    pub failure: Option<String>,
    /// The name and line of the model that the failure is in, or [`ANY_MODEL`].
    pub unread: Option<String>,
    pub models: Vec<Seen>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Seen {
    /// As `module_path!()` gives it.
    pub module: String,
    pub name: String,
    pub line: u32,
    /// The fingerprint of the declaration alone.
    pub declaration: u64,
    /// The fingerprint with the types resolved.
    pub fingerprint: u64,
}

impl Seen {
    fn parse(text: &str) -> Option<Self> {
        let mut words = text.split(' ');
        Some(Self {
            module: words.next()?.to_owned(),
            name: words.next()?.to_owned(),
            line: words.next()?.parse().ok()?,
            declaration: words.next()?.parse().ok()?,
            fingerprint: words.next()?.parse().ok()?,
        })
    }
}

impl Audit {
    pub fn parse(text: &str) -> Self {
        let mut audit = Self::default();
        for line in text.lines() {
            match line.split_once(' ') {
                Some(("crate", name)) => audit.crates.push(name.to_owned()),
                Some(("bin", name)) => audit.bins.push(name.to_owned()),
                Some(("unread", model)) => audit.unread = Some(model.to_owned()),
                Some(("failure", reason)) => audit.failure = Some(reason.to_owned()),
                Some(("model", rest)) => audit.models.extend(Seen::parse(rest)),
                _ => {}
            }
        }
        audit
    }
}

impl fmt::Display for Audit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.crates.iter().try_for_each(|name| writeln!(f, "crate {name}"))?;
        self.bins.iter().try_for_each(|name| writeln!(f, "bin {name}"))?;
        self.unread.iter().try_for_each(|model| writeln!(f, "unread {model}"))?;
        self.failure
            .iter()
            .try_for_each(|reason| writeln!(f, "failure {}", reason.replace(['\n', '\r'], " ")))?;
        self.models.iter().try_for_each(|Seen { module, name, line, declaration, fingerprint }| {
            writeln!(f, "model {module} {name} {line} {declaration} {fingerprint}")
        })
    }
}

/// A run of `cargo check` that asks rustc about an audit before any file is written.
pub mod trial {
    use std::path::{Path, PathBuf};

    /// The environment variable with the trial's folder.
    pub const VARIABLE: &str = "MODELMAP_TRIAL";

    /// Only the package on trial has one.
    pub fn audit_file(dir: &Path, package: &str) -> PathBuf {
        dir.join(format!("{package}.audit"))
    }

    /// The derive adds a line to it for each model.
    pub fn sightings_file(dir: &Path) -> PathBuf {
        dir.join("derived.txt")
    }

    pub fn sighting(crate_name: &str, model: &str) -> String {
        format!("{crate_name} {model}")
    }
}
