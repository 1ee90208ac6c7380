//! Remembers how files were, so that a failure or Ctrl-C can put them back.

use std::fs;
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use signal_hook::consts::signal;

use crate::failure::Result;
use crate::output;
use crate::workspace::{real, shown};

#[derive(Default)]
pub struct Journal {
    entries: Vec<(PathBuf, Former)>,
}

enum Former {
    File(Vec<u8>),
    /// A folder that may gain files, with those that it had.
    Folder(Vec<PathBuf>),
    Nothing,
}

impl Journal {
    /// To be called before the file changes.
    pub fn note(&mut self, path: &Path) -> Result<()> {
        let path = real(&Path::new(".").join(path));
        match fs::read(&path) {
            Ok(bytes) => self.entries.push((path, Former::File(bytes))),
            Err(error) if error.kind() == ErrorKind::NotFound => self.note_missing(&path),
            Err(error) => return Err(format!("cannot read {}: {error}", shown(&path)).into()),
        }
        Ok(())
    }

    /// To be called before files are added to the folder.
    pub fn note_folder(&mut self, path: &Path) {
        if !path.exists() {
            self.note_missing(path);
        }
        self.entries.push((path.to_owned(), Former::Folder(files_in(path))));
    }

    /// With the folders that will be made for it, outermost first.
    fn note_missing(&mut self, path: &Path) {
        let missing: Vec<_> = path.ancestors().take_while(|it| it.symlink_metadata().is_err()).collect();
        self.entries.extend(missing.into_iter().rev().map(|it| (it.to_owned(), Former::Nothing)));
    }

    pub fn write(&mut self, path: &Path, bytes: &[u8]) -> Result<()> {
        self.note(path)?;
        Ok(output::replace(path, bytes).map_err(|error| format!("cannot write {}: {error}", shown(path)))?)
    }

    /// The error names each file that could not be put back.
    pub fn undo(self) -> Result<(), String> {
        let failed = self.entries.iter().rev().filter_map(|(path, former)| {
            let error = restore(path, former).err()?;
            Some(format!("cannot put {} back as it was: {error}", shown(path)))
        });
        let failed: Vec<_> = failed.collect();
        if failed.is_empty() { Ok(()) } else { Err(failed.join("\n")) }
    }
}

fn restore(path: &Path, former: &Former) -> io::Result<()> {
    match former {
        Former::File(bytes) if fs::read(path).is_ok_and(|now| now == *bytes) => Ok(()),
        Former::File(bytes) => output::replace(path, bytes),
        Former::Folder(files) => {
            files_in(path).iter().filter(|it| !files.contains(it)).try_for_each(fs::remove_file)
        }
        Former::Nothing if path.is_file() => fs::remove_file(path),
        Former::Nothing => {
            // A folder stays while it holds something. An earlier entry may yet empty it, and try again.
            fs::remove_dir(path).ok();
            Ok(())
        }
    }
}

fn files_in(folder: &Path) -> Vec<PathBuf> {
    fs::read_dir(folder).into_iter().flatten().flatten().map(|entry| entry.path()).collect()
}

/// Turns the signals that would end the command into an error.
pub struct Interrupt(Arc<AtomicBool>);

impl Interrupt {
    pub fn catch() -> Result<Self> {
        let flag = Arc::default();
        #[cfg(unix)]
        let signals = [signal::SIGINT, signal::SIGTERM, signal::SIGHUP];
        #[cfg(not(unix))]
        let signals = [signal::SIGINT, signal::SIGTERM];
        for signal in signals {
            signal_hook::flag::register(signal, Arc::clone(&flag))
                .map_err(|error| format!("cannot prepare for Ctrl-C: {error}"))?;
        }
        Ok(Self(flag))
    }

    pub fn check(&self) -> Result<()> {
        if self.0.load(Ordering::Relaxed) { Err("interrupted".to_owned().into()) } else { Ok(()) }
    }
}
