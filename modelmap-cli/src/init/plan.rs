//! The files that `init` will write, each with what to tell the user.

use std::fs;
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};

use crate::failure::Result;
use crate::output;
use crate::workspace::shown;

#[derive(Default)]
pub struct Plan {
    changes: Vec<Change>,
    notes: Vec<String>,
}

struct Change {
    path: PathBuf,
    old: Option<String>,
    new: String,
    reasons: Vec<String>,
}

impl Plan {
    /// Does nothing if something has that name, even a link to nothing.
    pub fn create(&mut self, path: PathBuf, new: String, reason: Option<&str>) {
        if path.symlink_metadata().is_err() {
            let reasons = reason.map(str::to_owned).into_iter().collect();
            self.changes.push(Change { path, old: None, new, reasons });
        }
    }

    pub fn edit(&mut self, path: PathBuf, old: String, new: String, reasons: Vec<String>) {
        match self.changes.iter_mut().find(|change| change.path == path) {
            Some(change) => {
                change.new = new;
                change.reasons.extend(reasons);
            }
            None => self.changes.push(Change { path, old: Some(old), new, reasons }),
        }
    }

    /// Each file with its new text.
    pub fn texts(&self) -> impl Iterator<Item = (&Path, &str)> {
        self.changes.iter().map(|change| (&*change.path, &*change.new))
    }

    /// Something that the user should know or do.
    pub fn note(&mut self, note: String) {
        self.notes.push(note);
    }

    /// Makes every change, or none.
    pub fn carry_out(self, next: &str) -> Result<()> {
        for (index, change) in self.changes.iter().enumerate() {
            if let Err(error) = output::replace(&change.path, &change.new) {
                let is_undone = self.changes[..index].iter().rev().all(|done| done.undo().is_ok());
                let state = if is_undone { "no file was changed" } else { "some files were changed" };
                return Err(format!("cannot write {}: {error}; {state}", shown(&change.path)).into());
            }
        }
        self.report();
        eprintln!("\n{next}");
        Ok(())
    }

    pub fn report(&self) {
        for Change { path, old, reasons, .. } in &self.changes {
            eprintln!("{} {}", if old.is_some() { "edited" } else { "wrote" }, shown(path));
            reasons.iter().for_each(|reason| eprintln!("    {reason}"));
        }
        if self.changes.is_empty() {
            eprintln!("Nothing to change.");
        }
        self.notes.iter().for_each(|note| eprintln!("note: {note}"));
    }
}

impl Change {
    fn undo(&self) -> io::Result<()> {
        match &self.old {
            Some(old) => output::replace(&self.path, old),
            None => fs::remove_file(&self.path),
        }
    }
}

/// The text of a file, if it exists.
pub fn read(path: &Path) -> Result<Option<String>> {
    match fs::read_to_string(path) {
        Ok(text) => Ok(Some(text)),
        Err(error) if matches!(error.kind(), ErrorKind::NotFound | ErrorKind::NotADirectory) => Ok(None),
        Err(error) => Err(format!("cannot read {}: {error}", shown(path)).into()),
    }
}

/// How the lines of a text end.
pub fn line_end(text: &str) -> &'static str {
    if text.contains("\r\n") { "\r\n" } else { "\n" }
}
