//! Reads a Cargo package without Cargo, and exports it.

use std::env;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::LazyLock;

use modelmap_build::scan::{self, Cfg, Options};
use modelmap_frontend::manifest::Manifest;
use modelmap_generate::Project;
use modelmap_generate::output::Output;

use crate::arguments::Package;
use crate::failure::{Failure, Result};
use crate::output;

static HOST: LazyLock<Cfg> = LazyLock::new(host_cfg);

pub struct Scanned {
    pub dir: PathBuf,
    pub manifest: Manifest,
    pub project: Project,
}

pub fn scan(package: &Package) -> Result<Scanned> {
    let dir = folder(package.manifest_path.as_deref())?;
    let manifest = Manifest::load(&dir)?;
    let mut features = package.features.clone();
    let lists = |table: &str, name: &str| manifest.table.get(table).and_then(|it| it.get(name)).is_some();
    let is_known = |name: &str| name.contains('/') || lists("features", name) || lists("dependencies", name);
    if let Some(unknown) = features.iter().find(|name| !is_known(name)) {
        let name = &manifest.name;
        return Err(format!("`{name}` has no feature `{unknown}`; name one from its Cargo.toml").into());
    }
    features.extend((!package.no_default_features).then(|| "default".to_owned()));
    let outcome = scan::package(&dir, &Options { cfg: Cfg::on_demand(|| &HOST), features })?;
    outcome.warnings.iter().for_each(|warning| eprintln!("warning: {warning}"));
    let project = Project { extras: manifest.extras, ..outcome.project? };
    if project.models.is_empty() {
        let name = &manifest.name;
        eprintln!("warning: `{name}` has no models; check its `mod` lines, --features and --manifest-path");
    }
    Ok(Scanned { dir, manifest, project })
}

pub fn export(package: &Package, check: bool) -> Result<()> {
    let Scanned { dir, manifest, project } = scan(package)?;
    let (files, out) = (project.render()?, dir.join(&manifest.out));
    let target = Output { dir: &out, package: Some(&manifest.name), check_only: false, started: None };
    let differences = target.differences(&files)?;
    if differences.is_empty() {
        eprintln!("{} is up to date", out.display());
        return Ok(());
    }
    if check {
        let mut lines = Vec::new();
        for it in &differences {
            output::print(&output::diff(&it.path, &it.old, &it.new))?;
            lines.push(format!("{} is out of date; run `modelmap export`", it.path.display()));
        }
        return Err(Failure::Stale(lines.join("\n")));
    }
    let report = target.write(&files)?;
    for it in &differences {
        eprintln!("{} {}", if it.path.exists() { "wrote" } else { "removed" }, it.path.display());
    }
    report.warnings.iter().for_each(|warning| eprintln!("warning: {warning}"));
    Ok(())
}

fn folder(manifest_path: Option<&Path>) -> Result<PathBuf> {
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
