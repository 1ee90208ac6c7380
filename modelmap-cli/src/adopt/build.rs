//! Writes the generated files, and has Cargo confirm them.

use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Duration;
use std::{io, slice, thread};

use modelmap_build::scan::Cfg;
use modelmap_build::schema::Reader;
use modelmap_frontend::manifest::Manifest;
use modelmap_generate::output::{CHECK_VARIABLE, Origin, Output, WRITE_VARIABLE};

use super::Planned;
use super::journal::{Interrupt, Journal};
use crate::failure::Result;
use crate::package::HOST;
use crate::workspace::{self, shown};

/// The command writes the files itself, since it must know each one before it changes.
pub fn export(manifest_path: &Path, out: &Path, planned: &Planned, journal: &mut Journal) -> Result<()> {
    let dir = manifest_path.parent().unwrap_or(manifest_path);
    let manifest = Manifest::load(dir)?;
    let apps = dir.join(&manifest.out);
    let target = Output { dir: &apps, package: Some(&manifest.name), check_only: false, started: None };
    let remembered = target.remembered(&manifest.name, &manifest.hand_written_folders()).unwrap_or_default();
    let mut reader = Reader::new(dir, &manifest, Cfg::on_demand(|| &HOST));
    let schema = reader.schema(&["default".to_owned()], &remembered, &target)?;
    let files = schema.files()?;
    if planned.folders.keys().any(|app| files.iter().all(|file| file.app != app)) {
        let (out, package) = (shown(out), &manifest.name);
        return Err(format!(
            "{out} is not a module of `{package}`; give --out a file beside its lib.rs or main.rs"
        )
        .into());
    }
    let origin = Origin { models: &schema.reading.models(), memories: slice::from_ref(&schema.memory) };
    target.differences(files, origin)?.iter().try_for_each(|it| journal.note(&it.path))?;
    let report = target.write_from(files, origin)?;
    report.warnings.iter().for_each(|warning| eprintln!("warning: {warning}"));
    Ok(())
}

/// The build script only checks the files, so Cargo can be stopped at any time.
pub fn compile(manifest_path: &Path, interrupt: &Interrupt) -> Result<()> {
    let mut command = Command::new(workspace::cargo());
    command.arg("build").arg("--manifest-path").arg(manifest_path).stdin(Stdio::null()).stdout(io::stderr());
    command.current_dir(manifest_path.parent().unwrap_or(manifest_path));
    let trouble = |error: io::Error| format!("cannot run cargo: {error}");
    let mut cargo = command.env(CHECK_VARIABLE, "1").env_remove(WRITE_VARIABLE).spawn().map_err(trouble)?;
    loop {
        if let Some(status) = cargo.try_wait().map_err(trouble)? {
            const ADVICE: &str = "mend the error above, and see that the package has the same version of modelmap as this command";
            return if status.success() {
                Ok(())
            } else {
                Err(format!("`cargo build` fails; {ADVICE}").into())
            };
        }
        if interrupt.check().is_err() {
            cargo.kill().and_then(|()| cargo.wait()).map_err(trouble)?;
            return interrupt.check();
        }
        thread::sleep(Duration::from_millis(50));
    }
}
