//! File operations that leave either the old file or the new, whoever else is writing.

use std::fs::{self, File};
use std::hash::{BuildHasher, RandomState};
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime, UNIX_EPOCH};

use super::{Problems, io_problem};

/// Cargo's record of the script's start is older than the script's own, by the time it takes to start.
const HEAD_START: Duration = Duration::from_millis(5);

/// What stands before and after the random part of a draft's name.
const DRAFT_MARKS: [&str; 2] = [".modelmap-", ".tmp"];
/// Each other writer removes drafts once, so only a crowd of them makes a write start again this often.
const MAX_ATTEMPTS: usize = 1000;

pub fn read(path: &Path) -> Result<Option<Vec<u8>>, Problems> {
    unless_missing(fs::read(path)).map_err(|error| io_problem("read", path, &error))
}

/// The folder's entries in order; none if it does not exist.
pub fn entries(dir: &Path) -> Result<Vec<PathBuf>, Problems> {
    let listed = fs::read_dir(dir).and_then(|entries| entries.map(|entry| Ok(entry?.path())).collect());
    let mut paths: Vec<_> =
        unless_missing(listed).map_err(|error| io_problem("list", dir, &error))?.unwrap_or_default();
    modelmap_core::order::sort(&mut paths);
    Ok(paths)
}

pub fn replace(path: &Path, text: &str, started: Option<SystemTime>) -> io::Result<()> {
    publish(path, text.as_bytes(), started, |draft| draft.rename(path))?;
    remove_bytecode(path);
    Ok(())
}

/// Makes the file, unless somebody else has made it by now.
pub fn create(path: &Path, text: &str, started: Option<SystemTime>) -> io::Result<()> {
    publish(path, text.as_bytes(), started, |draft| draft.claim(path)).map(drop)
}

/// Removes the file, and the folders that this empties at or below `private`.
pub fn remove(path: &Path, private: &Path) -> io::Result<()> {
    unless_missing(fs::remove_file(path))?;
    remove_bytecode(path);
    // Each of these fails, as it should, while the folder holds anything.
    for folder in path.ancestors().skip(1).take_while(|folder| folder.starts_with(private)) {
        fs::remove_dir(folder.join("__pycache__")).ok();
        fs::remove_dir(folder).ok();
    }
    Ok(())
}

/// Keeps `bytes` beside `path`, under a name that is free and that Python does not import.
pub fn copy_aside(path: &Path, reason: &str, bytes: &[u8]) -> io::Result<PathBuf> {
    let mut number = 1;
    loop {
        let copy = with_suffix(path, &format!(".{reason}-{number}"));
        let is_new = publish(path, bytes, None, |draft| draft.claim(&copy))?;
        if is_new || fs::read(&copy).is_ok_and(|kept| kept == bytes) {
            return Ok(copy);
        }
        number += 1;
    }
}

/// Removes the drafts that killed writers have left. One that stays is only clutter.
///
/// Nothing portable tells them from those of a live writer, so that writer starts again.
pub fn remove_drafts(dir: &Path) {
    let [before, after] = DRAFT_MARKS;
    for path in entries(dir).unwrap_or_default() {
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        if let Some((_, random)) = name.strip_suffix(after).and_then(|name| name.rsplit_once(before))
            && random.len() == 16
            && random.bytes().all(|byte| byte.is_ascii_hexdigit())
        {
            fs::remove_file(&path).ok();
        }
    }
}

/// Writes a draft for `finish` to name, and another if [`remove_drafts`] takes it first.
fn publish<T>(
    path: &Path,
    bytes: &[u8],
    started: Option<SystemTime>,
    finish: impl Fn(Draft) -> io::Result<T>,
) -> io::Result<T> {
    for _ in 1..MAX_ATTEMPTS {
        if let Some(done) = unless_missing(finish(Draft::beside(path, bytes, started)?))? {
            return Ok(done);
        }
    }
    finish(Draft::beside(path, bytes, started)?)
}

/// A complete file under a temporary name. It is deleted unless it gets its real name.
struct Draft(Option<PathBuf>);

impl Draft {
    fn beside(path: &Path, bytes: &[u8], started: Option<SystemTime>) -> io::Result<Self> {
        path.parent().map_or(Ok(()), fs::create_dir_all)?;
        // If a name came back, a writer whose draft was removed could publish half of another's.
        let (random, [before, after]) = (RandomState::new().hash_one(path), DRAFT_MARKS);
        let temporary = with_suffix(path, &format!("{before}{random:016x}{after}"));
        let (mut file, draft) = (File::create_new(&temporary)?, Self(Some(temporary)));
        file.write_all(bytes)?;
        if let Some(started) = started {
            // Where dates cannot be set, the cost is one more build.
            file.set_modified(date(path, bytes.len(), started)).ok();
        }
        Ok(draft)
    }

    fn rename(mut self, path: &Path) -> io::Result<()> {
        self.0.iter().try_for_each(|temporary| fs::rename(temporary, path))?;
        self.0 = None;
        Ok(())
    }

    /// Takes the name if it is free, and tells whether it was.
    fn claim(self, path: &Path) -> io::Result<bool> {
        match self.0.iter().try_for_each(|temporary| fs::hard_link(temporary, path)) {
            Ok(()) => Ok(true),
            Err(_) if path.symlink_metadata().is_ok() => Ok(false),
            // Some file systems have no hard links.
            Err(_) => self.rename(path).map(|()| true),
        }
    }
}

impl Drop for Draft {
    fn drop(&mut self) {
        if let Some(temporary) = &self.0 {
            fs::remove_file(temporary).ok();
        }
    }
}

/// Python takes its bytecode for current while the source has the same size and the same whole second.
fn date(path: &Path, size: usize, started: SystemTime) -> SystemTime {
    let date = started - HEAD_START;
    let second = |time: SystemTime| time.duration_since(UNIX_EPOCH).ok().map(|age| age.as_secs());
    let looks_the_same = fs::metadata(path)
        .is_ok_and(|old| old.len() == size as u64 && old.modified().ok().and_then(second) == second(date));
    if looks_the_same { date - Duration::from_secs(1) } else { date }
}

/// A cache that stays is harmless once the date differs, so failures are ignored.
fn remove_bytecode(path: &Path) {
    let prefix = format!("{}.", path.file_stem().unwrap_or_default().display());
    for cached in entries(&path.with_file_name("__pycache__")).unwrap_or_default() {
        if cached.file_name().is_some_and(|name| name.to_string_lossy().starts_with(&prefix)) {
            fs::remove_file(cached).ok();
        }
    }
}

fn with_suffix(path: &Path, suffix: &str) -> PathBuf {
    let mut name = path.as_os_str().to_owned();
    name.push(suffix);
    name.into()
}

fn unless_missing<T>(result: io::Result<T>) -> io::Result<Option<T>> {
    match result {
        Err(error) if error.kind() == ErrorKind::NotFound => Ok(None),
        result => result.map(Some),
    }
}
