//! Asks rustc about a reading before its files are written.
//!
//! A build script runs before its package's dependencies are compiled, and Cargo holds the lock on the
//! target folder. So the trial is a `cargo check` with a target folder of its own.

use std::hash::{BuildHasher, RandomState};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::{env, fs, io};

use modelmap_core::audit::{self, Audit, trial};
use modelmap_frontend::manifest::Manifest;
use modelmap_generate::output::{CHECK_VARIABLE, WRITE_VARIABLE};

/// The trials' folder within Cargo's.
pub const FOLDER: &str = "modelmap-trial";

/// How to compile a package.
pub struct Trial<'a> {
    pub dir: &'a Path,
    pub manifest: &'a Manifest,
    pub target_dir: PathBuf,
    /// More arguments for Cargo.
    pub arguments: Vec<String>,
}

pub enum Verdict {
    Confirmed,
    /// With rustc's errors, or with the models that it did not derive.
    Refuted(String),
    /// With rustc's errors about types that have no mapping.
    Unmapped(String),
    /// With the reason why rustc did not get as far as the models.
    Unknown(String),
}

impl Trial<'_> {
    pub fn run(&self, audit: &Audit, features: &[String], is_in_workspace: bool) -> Verdict {
        let alone = self.attempt(audit, features, &["--package", &self.manifest.name]);
        if matches!(alone, Verdict::Confirmed) || !is_in_workspace {
            return alone;
        }
        // Cargo does not tell a build script which members it builds, and they may turn on more features.
        match self.attempt(audit, features, &["--workspace"]) {
            Verdict::Unknown(_) => alone,
            together => together,
        }
    }

    fn attempt(&self, audit: &Audit, features: &[String], selection: &[&str]) -> Verdict {
        let dir = self.target_dir.join(format!("{:016x}", RandomState::new().hash_one(self.dir)));
        let verdict = self.attempt_in(&dir, audit, self.cargo(features, selection));
        // One that stays behind is only clutter.
        fs::remove_dir_all(&dir).ok();
        verdict.unwrap_or_else(|error| {
            Verdict::Unknown(format!("cannot run cargo in {}: {error}", dir.display()))
        })
    }

    fn attempt_in(&self, dir: &Path, audit: &Audit, mut cargo: Command) -> io::Result<Verdict> {
        fs::create_dir_all(dir)?;
        fs::write(trial::audit_file(dir, &self.manifest.name), audit.to_string())?;
        fs::write(trial::sightings_file(dir), "")?;
        let output = cargo.env(trial::VARIABLE, dir).output()?;
        Ok(if output.status.success() {
            roll_call(audit, &fs::read_to_string(trial::sightings_file(dir))?)
        } else {
            self.read_errors(&String::from_utf8_lossy(&output.stderr))
        })
    }

    fn cargo(&self, features: &[String], selection: &[&str]) -> Command {
        // What Cargo told this build script would reach the scripts of all other packages.
        const PRIVATE: [&str; 5] =
            ["CARGO_CFG_", "CARGO_FEATURE_", "CARGO_MANIFEST_", "CARGO_PRIMARY_", "DEP_"];
        let mut cargo = Command::new(env::var_os("CARGO").unwrap_or_else(|| "cargo".into()));
        cargo
            .args(["check", "--offline", "--quiet", "--color", "never"])
            .args(selection)
            .args(&self.arguments);
        let is_off = |name: &&str| *name == "default" && !features.iter().any(|feature| feature == name);
        if self.manifest.declared_features().iter().any(is_off) {
            cargo.arg("--no-default-features");
        }
        for feature in features {
            cargo.arg("--features").arg(format!("{}/{feature}", self.manifest.name));
        }
        for (name, _) in env::vars_os() {
            if name.to_str().is_some_and(|name| PRIVATE.iter().any(|prefix| name.starts_with(prefix))) {
                cargo.env_remove(name);
            }
        }
        // The wrapper is clippy's, whose lints are no part of the question.
        for name in ["OUT_DIR", "RUSTC_WORKSPACE_WRAPPER", CHECK_VARIABLE, audit::VARIABLE] {
            cargo.env_remove(name);
        }
        // rust-analyzer runs build scripts under a wrapper that only pretends to check.
        if env::var_os("RA_RUSTC_WRAPPER").is_some() {
            cargo.env_remove("RA_RUSTC_WRAPPER").env_remove("RUSTC_WRAPPER");
        }
        cargo.env("CARGO_TARGET_DIR", &self.target_dir).env("CARGO_BUILD_BUILD_DIR", &self.target_dir);
        cargo.env(WRITE_VARIABLE, "0").current_dir(self.dir).stdin(Stdio::null());
        cargo
    }

    /// Other errors may come from the trial's own conditions, so they must not stop a build.
    fn read_errors(&self, log: &str) -> Verdict {
        const AUDIT: &str = "`modelmap::build()`";
        const SIGNS: [&str; 4] = [AUDIT, "DjangoField", "Django field", "Django model"];
        let starts = log.split("\n\n").filter_map(|block| Some(&block[block.find("error")?..]));
        let errors: Vec<_> =
            starts.filter(|block| block.starts_with("error:") || block.starts_with("error[")).collect();
        let ours: Vec<_> =
            errors.iter().copied().filter(|error| SIGNS.iter().any(|sign| error.contains(sign))).collect();
        if !ours.is_empty() && log.contains(&format!("could not compile `{}`", self.manifest.name)) {
            let ours = ours.join("\n");
            return if ours.contains(AUDIT) { Verdict::Refuted(ours) } else { Verdict::Unmapped(ours) };
        }
        Verdict::Unknown(
            errors.first().and_then(|error| error.lines().next()).unwrap_or("cargo failed").to_owned(),
        )
    }
}

/// Holds the scan's models against those that the derive has met.
fn roll_call(audit: &Audit, sightings: &str) -> Verdict {
    let (mut sightings, mut missing): (Vec<_>, Vec<_>) = (sightings.lines().collect(), Vec::new());
    for audit::Seen { module, name, line, .. } in &audit.models {
        let expected = trial::sighting(module.split("::").next().unwrap_or_default(), name);
        match sightings.iter().position(|sighting| *sighting == expected) {
            Some(position) => drop(sightings.swap_remove(position)),
            None => missing.push(format!(
                "`{module}::{name}`, on line {line}, reads as a model, but rustc does not give it modelmap's derive. \
                 Hide it behind a feature or remove the derive, or write the files with `modelmap::Export`"
            )),
        }
    }
    if missing.is_empty() { Verdict::Confirmed } else { Verdict::Refuted(missing.join("\n")) }
}
