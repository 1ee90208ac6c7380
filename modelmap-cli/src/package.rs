//! Reads a Cargo package without Cargo, and exports it.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::LazyLock;
use std::{env, slice};

use modelmap_build::scan::{self, Cfg, Options};
use modelmap_build::schema::Reader;
use modelmap_build::trial::{self, Trial};
use modelmap_frontend::manifest::Manifest;
use modelmap_generate::Project;
use modelmap_generate::output::{Origin, Output, WRITE_VARIABLE, is_switched_off};

use crate::arguments::Package;
use crate::failure::{Failure, Result};
use crate::output;

pub static HOST: LazyLock<Cfg> = LazyLock::new(host_cfg);

/// The package's models, with the features of its `features` setting, or else of the command line.
pub fn scan(package: &Package) -> Result<Project> {
    let dir = folder(package.manifest_path.as_deref())?;
    let manifest = Manifest::load(&dir)?;
    let asked = features(package, &manifest)?;
    let options =
        Options { cfg: Cfg::on_demand(|| &HOST), features: manifest.features.clone().unwrap_or(asked) };
    let outcome = scan::package(&dir, &options)?;
    outcome.warnings.iter().for_each(|warning| eprintln!("warning: {warning}"));
    let project = outcome.project?;
    warn_if_empty(&project, &manifest);
    Ok(project)
}

pub fn export(package: &Package, check: bool) -> Result<()> {
    let dir = folder(package.manifest_path.as_deref())?;
    let manifest = Manifest::load(&dir)?;
    let out = dir.join(&manifest.out);
    let target = Output { dir: &out, package: Some(&manifest.name), check_only: check, started: None };
    let features = features(package, &manifest)?;
    let mut reader = Reader::new(&dir, &manifest, Cfg::on_demand(|| &HOST));
    let built = reader.read(&features)?;
    let remembered = target.remembered(&manifest.name, &manifest.hand_written_folders());
    let schema = reader.schema(&features, &remembered.unwrap_or_default(), &target)?;
    schema.reading.outcome.project.iter().for_each(|project| warn_if_empty(project, &manifest));
    let files = schema.files()?;
    // A check that was asked for by name must be able to fail.
    if !check && is_switched_off() {
        eprintln!("{WRITE_VARIABLE}=0 is set, so nothing was written");
        return Ok(());
    }
    let differences =
        target.differences(files, Origin { models: &[], memories: slice::from_ref(&schema.memory) })?;
    if check && !differences.is_empty() {
        let mut lines = Vec::new();
        for it in &differences {
            output::print(&output::diff(&it.path, &it.old, &it.new))?;
            lines.push(format!("{} is out of date; run `modelmap export`", it.path.display()));
        }
        return Err(Failure::Stale(lines.join("\n")));
    }
    let target_dir = env::var_os("CARGO_TARGET_DIR")
        .map_or_else(|| built.outcome.workspace.as_ref().unwrap_or(&dir).join("target"), PathBuf::from);
    let target_dir = std::path::absolute(&target_dir).unwrap_or(target_dir).join("debug").join(trial::FOLDER);
    let report = schema.write(
        &built,
        &target,
        &Trial { dir: &dir, manifest: &manifest, target_dir, arguments: Vec::new() },
    )?;
    if differences.is_empty() {
        eprintln!("{} is up to date", out.display());
    }
    for it in &differences {
        eprintln!("{} {}", if it.path.exists() { "wrote" } else { "removed" }, it.path.display());
    }
    report.warnings.iter().for_each(|warning| eprintln!("warning: {warning}"));
    Ok(())
}

/// The features that the command line turns on.
fn features(package: &Package, manifest: &Manifest) -> Result<Vec<String>> {
    let mut features = package.features.clone();
    let is_dependency =
        |name: &str| manifest.table.get("dependencies").and_then(|all| all.get(name)).is_some();
    let mut own = features.iter().filter(|name| !name.contains('/') && !is_dependency(name));
    own.try_for_each(|name| manifest.check_feature(name))?;
    features.extend((!package.no_default_features).then(|| "default".to_owned()));
    Ok(features)
}

fn warn_if_empty(project: &Project, manifest: &Manifest) {
    if project.models.is_empty() {
        let name = &manifest.name;
        eprintln!("warning: `{name}` has no models; check its `mod` lines, --features and --manifest-path");
    }
}

pub fn folder(manifest_path: Option<&Path>) -> Result<PathBuf> {
    const ADVICE: &str = "give the package's Cargo.toml with --manifest-path";
    let here = env::current_dir().map_err(|error| format!("cannot read the current folder: {error}"))?;
    let Some(path) = manifest_path else {
        let nearest = here.ancestors().find(|dir| dir.join("Cargo.toml").is_file());
        return Ok(nearest.ok_or_else(|| format!("no Cargo.toml in or above this folder; {ADVICE}"))?.into());
    };
    match here.join(path).parent() {
        Some(dir) if path.ends_with("Cargo.toml") && path.is_file() => Ok(dir.to_owned()),
        _ => Err(format!("{} is not a Cargo.toml; {ADVICE}", path.display()).into()),
    }
}

/// What Cargo would tell a build script. Without rustc, the options that this binary knows of itself.
fn host_cfg() -> Cfg {
    use env::consts::{ARCH, FAMILY, OS};
    let rustc = env::var_os("RUSTC").unwrap_or_else(|| "rustc".into());
    let printed = match Command::new(rustc).args(["--print", "cfg"]).output() {
        Ok(output) if output.status.success() => String::from_utf8_lossy(&output.stdout).into_owned(),
        _ => {
            format!("debug_assertions\n{FAMILY}\ntarget_family={FAMILY}\ntarget_os={OS}\ntarget_arch={ARCH}")
        }
    };
    let mut cfg = Cfg::default();
    for line in printed.lines() {
        match line.split_once('=') {
            Some((name, value)) => cfg.set(name, Some(value.trim_matches('"'))),
            None => cfg.set(line, None),
        }
    }
    cfg
}
