//! Paths, locks and child processes.

use std::env;
use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::Command;

/// The root of the checkout.
pub fn repository() -> &'static Path {
    // The tests of other packages, at other depths, use this file too.
    let mut folders = Path::new(env!("CARGO_MANIFEST_DIR")).ancestors();
    folders.find(|dir| dir.join("modelmap-core").is_dir()).expect("the tests are in the checkout")
}

/// Cargo's target folder, wherever it was moved to.
pub fn target_dir() -> PathBuf {
    let binary = env::current_exe().expect("the test binary has a path");
    let tagged = binary.ancestors().find(|dir| dir.join("CACHEDIR.TAG").exists());
    tagged.map_or_else(|| repository().join("target"), Path::to_owned)
}

/// Keeps other threads and processes away from `dir` until the result is dropped.
pub fn lock(dir: &Path) -> File {
    fs::create_dir_all(dir.parent().expect("the folder is under `target`")).unwrap();
    let mut path = dir.as_os_str().to_owned();
    path.push(".lock");
    let file = File::create(path).unwrap();
    file.lock().unwrap();
    file
}

/// What a command wrote to standard output, or all that it said if it failed.
pub(super) fn outcome(command: &mut Command) -> Result<String, String> {
    let output = command.output().map_err(|error| format!("cannot start {command:?}: {error}"))?;
    let [out, err] = [&output.stdout, &output.stderr].map(|bytes| String::from_utf8_lossy(bytes));
    if output.status.success() {
        Ok(out.into_owned())
    } else {
        Err(format!("{out}{err}\n{} from {command:?}", output.status))
    }
}

/// What a command that must succeed wrote to standard output.
#[track_caller]
pub fn stdout(command: &mut Command) -> String {
    match outcome(command) {
        Ok(text) => text,
        Err(report) => panic!("{report}"),
    }
}
