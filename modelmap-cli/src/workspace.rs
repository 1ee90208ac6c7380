//! A workspace as Cargo reports it, with inherited dependencies filled in.

use std::collections::BTreeMap;
use std::ffi::OsString;
use std::path::{Component, Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use modelmap_frontend::manifest::Manifest;
use serde::Deserialize;

use crate::failure::Result;
use crate::package;

#[derive(Deserialize)]
pub struct Workspace {
    #[serde(rename = "packages")]
    pub members: Vec<Member>,
    #[serde(rename = "workspace_root")]
    pub root: PathBuf,
    /// The folder of the manifest that the user means.
    #[serde(skip)]
    start: PathBuf,
}

#[derive(Deserialize)]
pub struct Member {
    pub id: String,
    pub name: String,
    pub manifest_path: PathBuf,
    pub dependencies: Vec<Dependency>,
    pub targets: Vec<Target>,
    /// What each feature turns on.
    pub features: BTreeMap<String, Vec<String>>,
    metadata: serde_json::Value,
}

#[derive(Deserialize)]
pub struct Dependency {
    pub name: String,
    pub rename: Option<String>,
    /// `dev`, `build`, or none.
    pub kind: Option<String>,
    pub target: Option<String>,
    pub features: Vec<String>,
    pub uses_default_features: bool,
    pub optional: bool,
}

#[derive(Deserialize)]
pub struct Target {
    pub kind: Vec<String>,
    pub src_path: PathBuf,
}

impl Workspace {
    pub fn load(manifest_path: Option<&Path>) -> Result<Self> {
        let start = real(&package::folder(manifest_path)?);
        let mut command = Command::new(cargo());
        command.args(["metadata", "--no-deps", "--offline", "--format-version=1"]).current_dir(&start);
        let output =
            command.output().map_err(|error| format!("cannot run cargo: {error}; put it on PATH"))?;
        if !output.status.success() {
            eprint!("{}", String::from_utf8_lossy(&output.stderr));
            return Err("Cargo cannot read the package; mend the error above".to_owned().into());
        }
        let workspace: Self = serde_json::from_slice(&output.stdout)
            .map_err(|error| format!("cannot read `cargo metadata`: {error}; please report this"))?;
        Ok(Self { start, ..workspace })
    }

    /// The package that the user means. At the root of a workspace, that is the root package if it is
    /// `wanted`, or else the members that are, or else any that could be meant.
    pub fn meant(&self, wanted: impl Fn(&Member) -> bool) -> Vec<&Member> {
        let named = self.members.iter().find(|member| real(member.dir()) == self.start);
        if let Some(member) = named.filter(|member| self.start != real(&self.root) || wanted(member)) {
            return vec![member];
        }
        let found: Vec<_> = self.members.iter().filter(|member| wanted(member)).collect();
        match named {
            _ if !found.is_empty() => found,
            Some(member) => vec![member],
            None => self.members.iter().collect(),
        }
    }
}

impl Member {
    pub fn dir(&self) -> &Path {
        self.manifest_path.parent().unwrap_or(&self.manifest_path)
    }

    /// A key of `[package.metadata.modelmap]`.
    pub fn setting(&self, key: &str) -> Option<&serde_json::Value> {
        self.metadata.get("modelmap")?.get(key)
    }

    /// The folder that holds the package's apps.
    pub fn out(&self) -> Result<PathBuf> {
        Ok(real(&self.dir().join(Manifest::load(self.dir())?.out)))
    }

    /// The folder of the `manage.py` that the package's apps belong to, if it has been set up with one.
    pub fn project(&self) -> Option<PathBuf> {
        self.dependencies.iter().find(|it| it.name == "modelmap")?;
        project_of(&self.out().ok()?, self.dir())
    }

    pub fn depends_on(&self, name: &str) -> Option<&Dependency> {
        self.dependencies.iter().find(|it| it.name == name && it.kind.is_none())
    }
}

/// `out` if it has a `manage.py`. Apps can also lie deeper in a project, unless the whole package does.
pub fn project_of(out: &Path, package: &Path) -> Option<PathBuf> {
    let package = real(package);
    let mut folders = out.ancestors().take_while(|dir| *dir == out || !package.starts_with(dir));
    folders.find(|dir| dir.join("manage.py").is_file()).map(Path::to_owned)
}

/// The error for a command that could mean any of these.
pub fn ambiguous(members: &[&Member]) -> String {
    let paths: Vec<_> = members.iter().map(|member| shown(&member.manifest_path)).collect();
    format!("this is a workspace; choose a package with --manifest-path: {}", paths.join(", "))
}

pub fn cargo() -> OsString {
    env::var_os("CARGO").unwrap_or_else(|| "cargo".into())
}

/// The path without links and dots. Its end need not exist.
pub fn real(path: &Path) -> PathBuf {
    // On Windows that would give a verbatim path, which Cargo's are not.
    let resolved = if cfg!(windows) { std::path::absolute(path) } else { fs::canonicalize(path) };
    resolved.unwrap_or_else(|_| match (path.parent(), path.file_name()) {
        (Some(parent), Some(name)) => real(parent).join(name),
        _ => path.to_owned(),
    })
}

/// The way from the folder `from` to `to`, with `/` on every system.
pub fn relative(to: &Path, from: &Path) -> String {
    let (to, from) = (real(to), real(from));
    let shared = to.components().zip(from.components()).take_while(|(a, b)| a == b).count();
    if shared == 0 {
        return to.to_string_lossy().into_owned();
    }
    let up = from.components().skip(shared).map(|_| Component::ParentDir);
    let parts: Vec<_> =
        up.chain(to.components().skip(shared)).map(|part| part.as_os_str().to_string_lossy()).collect();
    if parts.is_empty() { ".".to_owned() } else { parts.join("/") }
}

/// A path for a message.
pub fn shown(path: &Path) -> String {
    relative(path, Path::new("."))
}
