//! The build script: Cargo's environment in, Python files and Cargo's instructions out.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::time::SystemTime;
use std::{env, fs};

use modelmap_core::audit::{self, Audit};
use modelmap_core::hash;
use modelmap_frontend::manifest::Manifest;
use modelmap_generate::output::{self, Origin, Output, Problems};

use crate::scan::{Cfg, Options};
use crate::schema::Reader;
use crate::trial::{self, Trial};

/// The file in `OUT_DIR` that names the `out` of the last run.
const LAST_OUT: &str = "modelmap-out.txt";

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
    fn run(&self) -> Result<(), Problems> {
        for variable in [output::CHECK_VARIABLE, output::WRITE_VARIABLE, "DOCS_RS"] {
            tell("rerun-if-env-changed", variable);
        }
        if output::is_switched_off() || env::var_os("DOCS_RS").is_some() || is_distributed(&self.dir) {
            watch(&self.dir.join("Cargo.toml"));
            return Ok(());
        }
        let manifest = Manifest::load(&self.dir).map_err(|error| vec![error])?;
        let (Options { cfg, features }, out) = (options(), self.dir.join(&manifest.out));
        let mut reader = Reader::new(&self.dir, &manifest, cfg);
        let built = reader.read(&features)?;
        self.hand_over(&built.outcome.audit).map_err(|error| vec![error])?;
        // rustc words a mistake better and points at its token. If it finds none, the derive shows ours.
        if built.outcome.project.is_err() {
            self.watch_sources(reader.inputs(), &out);
            return Ok(());
        }
        let output = self.output(&out, &manifest);
        let previous = self.previous_out(&out);
        let previous = previous.as_deref().map(|dir| Output { dir, ..output });
        let remembered = [Some(output), previous]
            .iter()
            .flatten()
            .find_map(|it| it.remembered(&manifest.name, &manifest.hand_written_folders()));
        let schema = reader.schema(&features, &remembered.unwrap_or_default(), &output)?;
        self.watch_sources(reader.inputs(), &out);

        let report = schema.write(&built, &output, &self.trial(&manifest))?;
        report.watched.iter().filter(|path| path.exists()).for_each(|path| watch(path));
        let origin = Origin { models: &schema.reading.models(), memories: &[] };
        let swept = previous.map(|previous| previous.write_from(&[], origin)).transpose()?;
        let warnings = report.warnings.iter().chain(swept.iter().flat_map(|report| &report.warnings));
        warnings.for_each(|warning| tell("warning", warning));
        if output.check_only {
            return Ok(());
        }
        // Kept relative, so that a copy of the project with its `target` never sweeps the original.
        save(&self.scratch.join(LAST_OUT), &manifest.out).map_err(|error| vec![error])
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

    fn output<'a>(&self, dir: &'a Path, manifest: &'a Manifest) -> Output<'a> {
        // Cargo counts a watched file as changed if it is newer than this stamp.
        let stamp =
            self.scratch.with_file_name("invoked.timestamp").metadata().and_then(|stamp| stamp.modified());
        let started = Some(stamp.unwrap_or(self.started));
        Output { dir, package: Some(&manifest.name), check_only: output::is_check_only(), started }
    }

    /// The folder that the last run wrote to, if that is not `out`.
    fn previous_out(&self, out: &Path) -> Option<PathBuf> {
        let previous =
            self.dir.join(fs::read_to_string(self.scratch.join(LAST_OUT)).ok()?).canonicalize().ok()?;
        (out.canonicalize().ok().as_ref() != Some(&previous)).then_some(previous)
    }

    /// A trial that compiles the package as this build does.
    fn trial<'a>(&'a self, manifest: &'a Manifest) -> Trial<'a> {
        // Beside Cargo's folder of build scripts, all packages and sets of features share their dependencies.
        let scripts = self.scratch.ancestors().find(|folder| folder.ends_with("build"));
        let target_dir = scripts.and_then(Path::parent).unwrap_or(&self.scratch).join(trial::FOLDER);
        let mut arguments = vec!["--locked".to_owned()];
        if let (Ok(target), Ok(host)) = (env::var("TARGET"), env::var("HOST"))
            && target != host
        {
            arguments.push(format!("--target={target}"));
        }
        let has_assertions = env::var_os("CARGO_CFG_DEBUG_ASSERTIONS").is_some();
        arguments.push(format!(
            "--config=profile.dev.package.{}.debug-assertions={has_assertions}",
            manifest.name
        ));
        Trial { dir: &self.dir, manifest, target_dir, arguments }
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
