//! Runs a script that is shipped in this binary under the project's own interpreter.

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::{env, fs, io};

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use crate::failure::Result;

/// Each file's path under `python/`, and its text.
macro_rules! files {
    ($($path:literal,)*) => {
        &[$(($path, include_str!(concat!(env!("CARGO_MANIFEST_DIR"), "/python/", $path))),)*]
    };
}

pub(crate) use files;

const FILES: &[(&str, &str)] = files![
    "run.py",
    "modelmap_import/__init__.py",
    "modelmap_import/adopt/__init__.py",
    "modelmap_import/adopt/classes.py",
    "modelmap_import/adopt/commands.py",
    "modelmap_import/adopt/constancy.py",
    "modelmap_import/adopt/facts.py",
    "modelmap_import/adopt/failure.py",
    "modelmap_import/adopt/members.py",
    "modelmap_import/adopt/plan.py",
    "modelmap_import/adopt/source.py",
    "modelmap_import/adopt/structs.py",
    "modelmap_import/django_project.py",
    "modelmap_import/from_django/__init__.py",
    "modelmap_import/from_django/behaviour.py",
    "modelmap_import/from_django/call.py",
    "modelmap_import/from_django/choices.py",
    "modelmap_import/from_django/columns.py",
    "modelmap_import/from_django/field.py",
    "modelmap_import/from_django/idiomatic.py",
    "modelmap_import/from_django/literal.py",
    "modelmap_import/from_django/machine.py",
    "modelmap_import/from_django/meta.py",
    "modelmap_import/from_django/model.py",
    "modelmap_import/from_django/options.py",
    "modelmap_import/from_django/outline.py",
    "modelmap_import/from_django/relations.py",
    "modelmap_import/from_django/rows.py",
    "modelmap_import/from_django/scope.py",
    "modelmap_import/from_django/spelling.py",
    "modelmap_import/from_django/types.py",
    "modelmap_import/from_django/wishes.py",
    "modelmap_import/from_pydantic/__init__.py",
    "modelmap_import/from_pydantic/aliases.py",
    "modelmap_import/from_pydantic/annotations.py",
    "modelmap_import/from_pydantic/choices.py",
    "modelmap_import/from_pydantic/classes.py",
    "modelmap_import/from_pydantic/columns.py",
    "modelmap_import/from_pydantic/defaults.py",
    "modelmap_import/from_pydantic/documents.py",
    "modelmap_import/from_pydantic/hints.py",
    "modelmap_import/from_pydantic/items.py",
    "modelmap_import/from_pydantic/losses.py",
    "modelmap_import/from_pydantic/options.py",
    "modelmap_import/from_pydantic/reader.py",
    "modelmap_import/from_pydantic/scalars.py",
    "modelmap_import/from_pydantic/scope.py",
    "modelmap_import/from_pydantic/selection.py",
    "modelmap_import/from_pydantic/shapes.py",
    "modelmap_import/from_pydantic/sql_options.py",
    "modelmap_import/from_pydantic/sql_tables.py",
    "modelmap_import/from_pydantic/storage.py",
    "modelmap_import/from_pydantic/structs.py",
    "modelmap_import/from_pydantic/summary.py",
    "modelmap_import/from_pydantic/tables.py",
    "modelmap_import/from_pydantic/union_items.py",
    "modelmap_import/from_pydantic/unions.py",
    "modelmap_import/from_pydantic/values.py",
    "modelmap_import/registry.py",
    "modelmap_import/rust.py",
    "modelmap_import/to_pydantic.py",
];

#[derive(Deserialize)]
#[serde(rename_all = "snake_case")]
enum Reply<T> {
    Answer(T),
    Error(String),
}

/// Calls `answer(request)` in `modelmap_import.<module>`, in the current folder.
///
/// The answer comes back in a file, so the project may print what it likes: that goes to standard error.
pub fn ask<T: DeserializeOwned>(python: Option<&Path>, module: &str, request: &impl Serialize) -> Result<T> {
    let dir = unpack(FILES, request)?;
    let python = python.map_or_else(default_interpreter, Path::to_owned);
    let mut command = Command::new(&python);
    command.arg(dir.path().join("run.py")).arg(module).stdin(Stdio::null()).stdout(io::stderr());
    // What a project makes from a set of texts then has the same order in each run.
    command.env("PYTHONHASHSEED", "0");
    let python = python.display();
    let status = command.status().map_err(|error| {
        format!("cannot run {python}: {error}; name the project's interpreter with --python")
    })?;
    let reply = fs::read(dir.path().join("reply.json")).map_err(|_| {
        format!("{python} ended without an answer ({status}); check that it is Python 3.10 or later")
    })?;
    match serde_json::from_slice(&reply) {
        Ok(Reply::Answer(answer)) => Ok(answer),
        Ok(Reply::Error(problem)) => Err(problem.into()),
        Err(error) => Err(format!("cannot read the answer of {python}: {error}; please report this").into()),
    }
}

/// A temporary folder with the files, and with the request in `request.json`.
pub fn unpack(files: &[(&str, &str)], request: &impl Serialize) -> Result<tempfile::TempDir> {
    Ok(write(files, request).map_err(|error| {
        format!("cannot write to {}: {error}; set TMPDIR to another folder", env::temp_dir().display())
    })?)
}

fn write(files: &[(&str, &str)], request: &impl Serialize) -> io::Result<tempfile::TempDir> {
    let dir = tempfile::Builder::new().prefix("modelmap-").tempdir()?;
    for (path, text) in files {
        let path = dir.path().join(path);
        path.parent().map_or(Ok(()), fs::create_dir_all)?;
        fs::write(path, text)?;
    }
    fs::write(dir.path().join("request.json"), serde_json::to_vec(request)?)?;
    Ok(dir)
}

pub fn default_interpreter() -> PathBuf {
    match env::var_os("VIRTUAL_ENV").filter(|root| !root.is_empty()) {
        Some(root) => Path::new(&root).join(if cfg!(windows) { "Scripts/python.exe" } else { "bin/python" }),
        None => PathBuf::from(if cfg!(windows) { "python" } else { "python3" }),
    }
}
