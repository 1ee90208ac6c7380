//! Delivers a result: to standard output, to a file that is safe to replace, or as a diff.

use std::io::{self, ErrorKind, Write};
use std::path::Path;
use std::{fs, process};

use modelmap_core::hash;
use similar::TextDiff;

use crate::arguments::Import;
use crate::failure::{Failure, Result};

const STAMP: &str = "Imported by modelmap, which replaces this file only while it is unedited. checksum=";

/// `comment` starts a comment in the language of `body`.
pub fn deliver(import: &Import, comment: &str, body: &str) -> Result<()> {
    let new = stamped(comment, body);
    let Some(path) = &import.out else {
        return print(&new);
    };
    let shown = path.display();
    let old = read(path)?;
    if old.as_ref() == Some(&new) {
        eprintln!("{shown} is up to date");
        return Ok(());
    }
    if import.check {
        print(&diff(path, old.as_deref().unwrap_or_default(), &new))?;
        let state = if old.is_some() { "differs from the Python models" } else { "is missing" };
        return Err(Failure::Stale(format!("{shown} {state}; run again without --check to write it")));
    }
    if let Some(reason) = old.and_then(|old| why_to_keep(comment, &old)) {
        return Err(format!("{shown} {reason}; move it away, or choose another --out").into());
    }
    replace(path, &new).map_err(|error| format!("cannot write {shown}: {error}; choose another --out"))?;
    eprintln!("wrote {shown}");
    Ok(())
}

/// Fails unless the Rust file is missing, empty, or an import that was not edited.
pub fn require_replaceable(path: &Path) -> Result<()> {
    match read(path)?.and_then(|old| why_to_keep("//", &old)) {
        Some(reason) => {
            Err(format!("{} {reason}; move it away, or choose another --out", path.display()).into())
        }
        None => Ok(()),
    }
}

fn read(path: &Path) -> Result<Option<String>> {
    match fs::read(path) {
        Ok(bytes) => {
            Ok(Some(String::from_utf8_lossy(&bytes).trim_start_matches('\u{feff}').replace("\r\n", "\n")))
        }
        Err(error) if error.kind() == ErrorKind::NotFound => Ok(None),
        Err(error) => Err(format!("cannot read {}: {error}; choose another --out", path.display()).into()),
    }
}

/// The text after the stamp of the file that an import would replace.
pub fn imported_before(import: &Import) -> Option<String> {
    let old = read(import.out.as_ref()?).ok()??;
    let (first, body) = old.split_once('\n')?;
    first.contains(STAMP).then(|| body.to_owned())
}

fn stamped(comment: &str, body: &str) -> String {
    format!("{comment} {STAMP}{:012x}\n{body}", hash::parts(&[body]) >> 16)
}

fn why_to_keep(comment: &str, old: &str) -> Option<&'static str> {
    let (first, body) = old.split_once('\n').unwrap_or((old, ""));
    if old.trim().is_empty() || stamped(comment, body) == old {
        None
    } else if first.contains(STAMP) {
        Some("was edited since it was imported")
    } else {
        Some("was not written by modelmap")
    }
}

/// Leaves either the old file or the new one. It follows a link, and keeps the permissions.
pub fn replace(path: &Path, text: impl AsRef<[u8]>) -> io::Result<()> {
    let path = path.canonicalize().or_else(|_| std::path::absolute(path))?;
    path.parent().map_or(Ok(()), fs::create_dir_all)?;
    let draft = path.with_extension(format!("{}.tmp", process::id()));
    let keep_mode = |()| path.metadata().map_or(Ok(()), |old| fs::set_permissions(&draft, old.permissions()));
    fs::write(&draft, text).and_then(keep_mode).and_then(|()| fs::rename(&draft, &path)).inspect_err(|_| {
        fs::remove_file(&draft).ok();
    })
}

pub fn diff(path: &Path, old: &str, new: &str) -> String {
    let name = path.to_string_lossy();
    TextDiff::from_lines(old, new).unified_diff().header(&name, &name).to_string()
}

/// A reader that stops early, as `head` does, is no failure.
pub fn print(text: &str) -> Result<()> {
    match io::stdout().write_all(text.as_bytes()) {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => {
            Err(format!("cannot write to standard output: {error}").into())
        }
        _ => Ok(()),
    }
}
