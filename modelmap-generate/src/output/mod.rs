//! Puts rendered files on disk, without losing anything that a person wrote.

mod conflict;
mod disk;
mod dropped;
mod header;
mod plan;
mod renames;

use std::path::{Path, PathBuf};
use std::time::SystemTime;

use crate::File;
use modelmap_core::order;
use modelmap_core::schema::Model;

pub use dropped::Loss;
use header::{Found, Generated};
use plan::{Action, Change, Plan};

/// The environment variable that [`is_check_only`] reads.
pub const CHECK_VARIABLE: &str = "MODELMAP_CHECK";
/// The environment variable that [`is_switched_off`] reads.
pub const WRITE_VARIABLE: &str = "MODELMAP_WRITE";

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

/// What the files were made from, as far as writing them needs to know.
#[derive(Clone, Copy, Debug, Default)]
pub struct Origin<'a> {
    /// The models, whose `renamed_from` tells a rename from a loss.
    pub models: &'a [&'static Model],
    /// The files of a package that is not among these go on remembering what they did.
    pub memories: &'a [Memory],
}

/// The features that one package's files are made with.
#[derive(Clone, Debug)]
pub struct Memory {
    /// The package.
    pub package: String,
    /// In order. A package that declares none has `None`.
    pub features: Option<Vec<String>>,
    /// Whether they are worth a write that changes nothing else.
    pub is_urgent: bool,
}

/// Whether `MODELMAP_WRITE=0` asks that no file be written or checked.
pub fn is_switched_off() -> bool {
    std::env::var_os(WRITE_VARIABLE).is_some_and(|value| value == "0")
}

/// Whether `MODELMAP_CHECK=1` asks that a difference be an error.
pub fn is_check_only() -> bool {
    std::env::var_os(CHECK_VARIABLE).is_some_and(|value| value == "1")
}

impl Output<'_> {
    /// The features that the package's files were written with, if any file says. `elsewhere` are the
    /// folders of the apps that may not lie directly in the output folder.
    pub fn remembered(&self, package: &str, elsewhere: &[&str]) -> Option<Vec<String>> {
        let mut apps = disk::entries(self.dir).unwrap_or_default();
        apps.extend(elsewhere.iter().map(|folder| self.dir.join(folder)));
        let paths = apps.iter().flat_map(|app| plan::REMEMBERING.map(|name| app.join(name)));
        // A write reports the files that cannot be read.
        let lists = paths.filter_map(|path| match header::read(disk::read(&path).ok()??) {
            Found::Generated(file) if file.package == package => file.features,
            _ => None,
        });
        lists.reduce(|all, more| order::distinct(all.into_iter().chain(more)))
    }

    /// What [`write_from`](Self::write_from) would change.
    pub fn differences(&self, files: &[File], origin: Origin<'_>) -> Result<Vec<Difference>, Problems> {
        let describe = |Change { path, old, action }| Difference {
            path,
            old: old.map(|old| old.text).unwrap_or_default(),
            new: action.text().to_owned(),
        };
        Ok(self.plan(files, origin)?.changes.into_iter().map(describe).collect())
    }

    /// What the files on disk have, and would lose in a write.
    pub fn losses(&self, files: &[File], origin: Origin<'_>) -> Result<Vec<Loss>, Problems> {
        Ok(self
            .plan(files, origin)?
            .changes
            .iter()
            .flat_map(|change| losses(self.dir, change, files, origin))
            .collect())
    }

    /// [`write_from`](Self::write_from), for files of which no more is known.
    pub fn write(&self, files: &[File]) -> Result<Report, Problems> {
        self.write_from(files, Origin::default())
    }

    /// Makes the folder agree with `files`. A file in the way is found before anything is changed.
    pub fn write_from(&self, files: &[File], origin: Origin<'_>) -> Result<Report, Problems> {
        let Plan { changes, watched } = self.plan(files, origin)?;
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
            warnings.extend(self.apply(change)?);
            let with_data = losses(self.dir, change, files, origin).into_iter().filter(|loss| loss.has_data);
            warnings.extend(with_data.map(|loss| {
                let (path, advice) = (change.path.display(), loss.advice());
                format!(
                    "{path} no longer has {loss}, and a migration that removes it deletes its data. {advice}"
                )
            }));
        }
        Ok(Report { warnings, watched })
    }

    fn plan(&self, files: &[File], origin: Origin<'_>) -> Result<Plan, Problems> {
        let mut plan = plan::make(self.dir, self.package, files, origin.memories)?;
        let is_restamp = |change: &Change| matches!(change.action, Action::Restamp(_));
        let is_urgent = origin.memories.iter().any(|memory| memory.is_urgent);
        // Files that have the right text are not out of date, whichever features gave it.
        if self.check_only || (!is_urgent && plan.changes.iter().all(is_restamp)) {
            plan.changes.retain(|change| !is_restamp(change));
        }
        Ok(plan)
    }

    /// Gives a warning if it kept a copy of the old file.
    fn apply(&self, Change { path, old, action }: &Change) -> Result<Option<String>, Problems> {
        let kept = old.as_ref().filter(|old| old.is_worth_keeping(action.text()));
        let warning = kept.map(|old| keep(path, old)).transpose()?;
        let (verb, outcome) = match action {
            Action::Create(text) => ("create", disk::create(path, text, self.started)),
            Action::Replace(text) | Action::Restamp(text) => {
                ("write", disk::replace(path, text, self.started))
            }
            Action::Remove(private) => ("remove", disk::remove(path, private)),
        };
        outcome.map_err(|error| io_problem(verb, path, &error))?;
        Ok(warning)
    }
}

fn keep(path: &Path, old: &Generated) -> Result<String, Problems> {
    let reason = if old.is_conflicted() { "conflict" } else { "edited" };
    let copy =
        disk::copy_aside(path, reason, &old.bytes).map_err(|error| io_problem("copy", path, &error))?;
    let (path, copy) = (path.display(), copy.display());
    Ok(if old.is_conflicted() {
        format!(
            "{path} had a merge conflict and was written afresh. Not all of its lines came back, so the old file is now {copy}; delete that unless somebody edited it"
        )
    } else {
        format!(
            "{path} was edited by hand; your version is now {copy}. Make the change in Rust, or in a class named in `mixins`"
        )
    })
}

fn losses(
    dir: &Path,
    Change { path, old, action }: &Change,
    files: &[File],
    origin: Origin<'_>,
) -> Vec<Loss> {
    let has_models =
        dropped::SCHEMAS.iter().any(|name| path.ends_with(name)) && !matches!(action, Action::Restamp(_));
    let folder = path.parent().unwrap_or(path);
    let is_beside = |file: &&File| dir.join(file.folder()) == folder;
    let named = folder.file_name().unwrap_or_default().to_string_lossy();
    let app = files.iter().find(is_beside).map_or(named, |file| file.app.into());
    let mut losses = Vec::new();
    for body in old.iter().filter(|_| has_models).flat_map(|old| &old.bodies) {
        let mut more = dropped::of_app(&app, &body.text, files, origin.models);
        more.retain(|loss| !losses.contains(loss));
        losses.extend(more);
    }
    losses
}

fn difference(change: &Change) -> String {
    let state = match (&change.action, &change.old) {
        (_, None) => "is missing",
        (Action::Remove(_), _) => "is no longer generated",
        (_, Some(old)) if old.is_conflicted() => "has a merge conflict",
        (_, Some(old)) if old.is_edited() => "was edited by hand",
        _ => "is out of date",
    };
    format!("{} {state}; run again without {CHECK_VARIABLE} to update it", change.path.display())
}

fn io_problem(verb: &str, path: &Path, error: &std::io::Error) -> Problems {
    vec![format!("cannot {verb} {}: {error}; fix that, or choose another output folder", path.display())]
}
