//! The build script: Cargo's environment in, Python files and Cargo's instructions out.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::time::SystemTime;
use std::{env, fs};

use modelmap_core::audit::{self, Audit};
use modelmap_core::hash;
use modelmap_frontend::manifest::Manifest;
use modelmap_generate::{File, Project};

use crate::scan::{self, Cfg, Options};
use modelmap_generate::output::Output;

const CHECK_VARIABLE: &str = "MODELMAP_CHECK";

/// All that `modelmap::build()` does.
pub fn run() {
    let started = SystemTime::now();
    let (Some(dir), Some(scratch)) = (env::var_os("CARGO_MANIFEST_DIR"), env::var_os("OUT_DIR")) else {
        eprintln!("error: `modelmap::build()` is for build.rs; anywhere else, use `modelmap::Export`");
        std::process::exit(1);
    };
    let script = Script { dir: dir.into(), scratch: scratch.into(), started };
    // Cargo fails the build on these lines. Exiting with an error too would bury them in a dump of the output.
    for error in script.run().err().unwrap_or_default() {
        tell("error", &error);
    }
}

struct Script {
    /// The package's folder.
    dir: PathBuf,
    /// `OUT_DIR`.
    scratch: PathBuf,
    started: SystemTime,
}

impl Script {
    fn run(&self) -> Result<(), Vec<String>> {
        for variable in [CHECK_VARIABLE, "DOCS_RS"] {
            tell("rerun-if-env-changed", variable);
        }
        if env::var_os("DOCS_RS").is_some() || is_distributed(&self.dir) {
            watch(&self.dir.join("Cargo.toml"));
            return Ok(());
        }
        let manifest = Manifest::load(&self.dir).map_err(|error| vec![error])?;
        let outcome = scan::package(&self.dir, &options()).map_err(|error| vec![error])?;
        self.watch_sources(outcome.inputs, &self.dir.join(&manifest.out));
        self.hand_over(&outcome.audit).map_err(|error| vec![error])?;
        // rustc words a mistake better and points at its token. If it finds none, the derive shows ours.
        let Ok(project) = outcome.project else {
            return Ok(());
        };
        let files = Project { extras: manifest.extras, ..project }.render()?;
        outcome.warnings.iter().for_each(|warning| tell("warning", warning));
        self.write(&manifest, &files).map_err(|error| vec![error])
    }

    fn watch_sources(&self, mut inputs: BTreeSet<PathBuf>, out: &Path) {
        // Only a folder shows a new `main.rs` or `bin/`. If Python runs in it, it changes all the time.
        let folders = [self.dir.join("src"), self.dir.join("src/bin")];
        inputs.extend(folders.into_iter().find(|folder| folder.is_dir() && !out.starts_with(folder)));
        inputs.iter().for_each(|path| watch(path));
    }

    /// The hash in the file's name makes a new conclusion a new value of the variable, which no
    /// compiler cache can overlook.
    fn hand_over(&self, audit: &Audit) -> Result<(), String> {
        const PREFIX: &str = "modelmap-audit-";
        let text = audit.to_string();
        let path = self.scratch.join(format!("{PREFIX}{:016x}.txt", hash::parts(&[&text])));
        for entry in self.scratch.read_dir().into_iter().flatten().flatten() {
            if entry.file_name().to_string_lossy().starts_with(PREFIX) && entry.path() != path {
                // One that stays behind is only clutter.
                fs::remove_file(entry.path()).ok();
            }
        }
        save(&path, &text)?;
        tell("rustc-env", &format!("{}={}", audit::VARIABLE, path.display()));
        Ok(())
    }

    fn write(&self, manifest: &Manifest, files: &[File]) -> Result<(), String> {
        let check_only = env::var_os(CHECK_VARIABLE).is_some_and(|value| value == "1");
        // Cargo counts a watched file as changed if it is newer than this stamp.
        let stamp =
            self.scratch.with_file_name("invoked.timestamp").metadata().and_then(|stamp| stamp.modified());
        let write_to = |dir: &Path, files: &[File]| {
            let started = Some(stamp.as_ref().map_or(self.started, |time| *time));
            let report = Output { dir, package: Some(&manifest.name), check_only, started }.write(files);
            let report = report.map_err(|error| error.join("\n"))?;
            report.warnings.iter().for_each(|warning| tell("warning", warning));
            Ok::<_, String>(report.watched)
        };
        let out = self.dir.join(&manifest.out);
        write_to(&out, files)?.iter().filter(|path| path.exists()).for_each(|path| watch(path));

        // Kept relative, so that a copy of the project with its `target` never sweeps the original.
        let memory = self.scratch.join("modelmap-out.txt");
        if let Ok(previous) = fs::read_to_string(&memory)
            && let Ok(previous) = self.dir.join(previous).canonicalize()
            && out.canonicalize().ok().as_ref() != Some(&previous)
        {
            write_to(&previous, &[])?;
        }
        if check_only { Ok(()) } else { save(&memory, &Path::new(&manifest.out).to_string_lossy()) }
    }
}

/// Whether this is a copy that Cargo made: for `cargo package`, or from a registry, a vendor folder or git.
fn is_distributed(dir: &Path) -> bool {
    const NORMALISED: &str = "# THIS FILE IS AUTOMATICALLY GENERATED BY CARGO";
    let is_checkout = |folder: &Path| {
        folder.ancestors().nth(2).is_some_and(|all| all.ends_with("git/checkouts"))
            && folder.join(".cargo-ok").exists()
    };
    fs::read_to_string(dir.join("Cargo.toml")).is_ok_and(|manifest| manifest.starts_with(NORMALISED))
        || dir.join(".cargo-checksum.json").exists()
        || dir.ancestors().any(is_checkout)
}

fn options() -> Options {
    let (mut cfg, mut features) = (Cfg::default(), Vec::new());
    for (key, values) in env::vars_os() {
        let name = key.to_str().and_then(|key| key.strip_prefix("CARGO_CFG_")).map(str::to_lowercase);
        match (name.as_deref(), values.to_str()) {
            (Some("feature"), Some(values)) => features.extend(values.split(',').map(str::to_owned)),
            // Cargo passes `unix` and `target_env = ""` alike.
            (Some(name), Some("")) => [None, Some("")].into_iter().for_each(|value| cfg.set(name, value)),
            (Some(name), Some(values)) => values.split(',').for_each(|value| cfg.set(name, Some(value))),
            _ => {}
        }
    }
    Options { cfg, features }
}

fn save(path: &Path, text: &str) -> Result<(), String> {
    if fs::read(path).is_ok_and(|old| old == text.as_bytes()) {
        return Ok(());
    }
    fs::write(path, text).map_err(|error| format!("cannot write {}: {error}", path.display()))
}

fn watch(path: &Path) {
    tell("rerun-if-changed", &path.to_string_lossy());
}

/// An instruction ends with its line, so a longer text repeats it.
fn tell(instruction: &str, text: &str) {
    text.lines().for_each(|line| println!("cargo::{instruction}={line}"));
}
