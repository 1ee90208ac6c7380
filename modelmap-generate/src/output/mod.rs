//! Puts rendered files on disk, without losing anything that a person wrote.

mod disk;
mod dropped;
mod header;
mod plan;

use std::path::{Path, PathBuf};
use std::time::SystemTime;

use crate::File;
use modelmap_core::order;

use plan::{Action, Change, Plan};

/// Why nothing, or not all, was written.
pub type Problems = Vec<String>;

/// Where and how to write.
#[derive(Clone, Copy, Debug)]
pub struct Output<'a> {
    /// The folder that holds the apps.
    pub dir: &'a Path,
    /// The package whose stale files go from every app in `dir`, not only from those being written.
    pub package: Option<&'a str>,
    /// Change nothing, and fail on any difference.
    pub check_only: bool,
    /// When the build script started. Cargo takes a watched file with a later date for a change.
    pub started: Option<SystemTime>,
}

/// What a successful write has to tell.
#[derive(Debug, Default)]
pub struct Report {
    /// Edited files that were copied aside, and models and fields that are gone.
    pub warnings: Vec<String>,
    /// The files that cargo must watch. All exist, since a missing one reruns the script every time.
    pub watched: Vec<PathBuf>,
}

/// A file that a write would change. One that does not exist has no text.
#[derive(Debug)]
pub struct Difference {
    /// The file.
    pub path: PathBuf,
    /// Its text now.
    pub old: String,
    /// Its text afterwards.
    pub new: String,
}

impl Output<'_> {
    /// What [`write`](Self::write) would change.
    pub fn differences(&self, files: &[File]) -> Result<Vec<Difference>, Problems> {
        let describe = |Change { path, old, action }| {
            let new = match action {
                Action::Create(text) | Action::Replace(text) => text,
                Action::Remove => String::new(),
            };
            Difference { path, old: old.map(|old| old.text).unwrap_or_default(), new }
        };
        Ok(plan::make(self.dir, self.package, files)?.changes.into_iter().map(describe).collect())
    }

    /// Makes the folder agree with `files`. A file in the way is found before anything is changed.
    pub fn write(&self, files: &[File]) -> Result<Report, Problems> {
        let Plan { changes, watched } = plan::make(self.dir, self.package, files)?;
        if self.check_only && !changes.is_empty() {
            return Err(changes.iter().map(difference).collect());
        }
        if !self.check_only {
            let paths = watched.iter().chain(changes.iter().map(|change| &change.path));
            let folders = order::distinct(paths.filter_map(|path| path.parent()));
            folders.into_iter().for_each(disk::remove_drafts);
        }
        let mut warnings = Vec::new();
        for change in &changes {
            self.apply(change, &mut warnings)?;
        }
        Ok(Report { warnings, watched })
    }

    fn apply(
        &self,
        Change { path, old, action }: &Change,
        warnings: &mut Vec<String>,
    ) -> Result<(), Problems> {
        if let Some(old) = old.as_ref().filter(|old| old.is_edited) {
            let copy =
                disk::copy_aside(path, &old.bytes).map_err(|error| io_problem("copy", path, &error))?;
            warnings.push(format!(
                "{} was edited by hand; your version is now {}. Make the change in Rust, or in a class named in `mixins`",
                path.display(),
                copy.display()
            ));
        }
        let (verb, outcome, new) = match action {
            Action::Create(text) => ("create", disk::create(path, text, self.started), ""),
            Action::Replace(text) => ("write", disk::replace(path, text, self.started), text.as_str()),
            Action::Remove => ("remove", disk::remove(path), ""),
        };
        outcome.map_err(|error| io_problem(verb, path, &error))?;
        if let (Some(old), true) = (old, path.ends_with("models.py")) {
            warnings.extend(dropped::between(&old.text, new).iter().map(|item| {
                format!(
                    "{} no longer has {item}; unless it was renamed, the next migration deletes its data",
                    path.display()
                )
            }));
        }
        Ok(())
    }
}

fn difference(change: &Change) -> String {
    let state = match (&change.action, &change.old) {
        (_, None) => "is missing",
        (Action::Remove, _) => "is no longer generated",
        (_, Some(old)) if old.is_edited => "was edited by hand",
        _ => "is out of date",
    };
    format!("{} {state}; run again without MODELMAP_CHECK to update it", change.path.display())
}

fn io_problem(verb: &str, path: &Path, error: &std::io::Error) -> Problems {
    vec![format!("cannot {verb} {}: {error}; fix that, or choose another output folder", path.display())]
}
