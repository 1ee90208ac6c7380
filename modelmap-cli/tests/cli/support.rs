//! The binary, scratch folders, and the Python of the workspace's other tests.

#[allow(clippy::incompatible_msrv, reason = "only the tests need `File::lock`")]
#[path = "../../../tests/src/support/process.rs"]
mod process;
#[allow(dead_code, reason = "the other test binary uses the rest")]
#[path = "../../../tests/src/support/python.rs"]
mod python;

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

pub use process::{lock, repository, stdout, target_dir};
pub use python::{django_version, python};

pub struct Run {
    pub status: i32,
    pub out: String,
    pub err: String,
}

impl Run {
    #[track_caller]
    pub fn exits(self, status: i32) -> Self {
        assert_eq!(self.status, status, "{}{}", self.out, self.err);
        self
    }

    /// Holds a failure to one line that has each of the parts, and no data.
    #[track_caller]
    pub fn fails_with(self, parts: &[&str]) {
        let Self { out, err, .. } = self.exits(2);
        assert_eq!((&*out, err.lines().count()), ("", 1), "{err}");
        assert_has(&err, parts);
    }
}

/// Fails unless each part is in `text`, however lines are wrapped.
#[track_caller]
pub fn assert_has(text: &str, parts: &[&str]) {
    let squeeze = |text: &str| text.split_whitespace().collect::<String>().replace(",)", ")");
    for part in parts {
        assert!(squeeze(text).contains(&squeeze(part)), "`{part}` is not in:\n{text}");
    }
}

/// The folder of a test's Python.
pub fn fixture(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/python").join(name)
}

/// A folder under `target`, which starts empty.
pub struct Scratch {
    pub dir: PathBuf,
}

impl Scratch {
    pub fn new(name: &str) -> Self {
        let dir = target_dir().join("cli").join(name);
        if dir.exists() {
            fs::remove_dir_all(&dir).unwrap();
        }
        fs::create_dir_all(&dir).unwrap();
        Self { dir }
    }

    /// With a copy of a fixture in it.
    pub fn of(fixture_name: &str, name: &str) -> Self {
        let scratch = Self::new(name);
        copy(&fixture(fixture_name), &scratch.dir);
        scratch
    }

    pub fn write(&self, path: &str, text: &str) -> &Self {
        let path = self.dir.join(path);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
        self
    }

    #[track_caller]
    pub fn read(&self, path: &str) -> String {
        fs::read_to_string(self.dir.join(path)).unwrap_or_else(|error| panic!("cannot read {path}: {error}"))
    }

    /// Runs the binary here, with the tests' virtual environment active.
    pub fn modelmap(&self, arguments: &str) -> Run {
        let interpreter = PathBuf::from(python().get_program());
        self.modelmap_in(interpreter.ancestors().nth(2).unwrap(), arguments)
    }

    pub fn modelmap_in(&self, environment: &Path, arguments: &str) -> Run {
        Self::run(&mut self.command(environment, arguments))
    }

    pub fn command(&self, environment: &Path, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_modelmap"));
        command.args(arguments.split(' ')).current_dir(&self.dir).env("VIRTUAL_ENV", environment);
        // Bytecode could outlive a file that a test rewrites within the second.
        command.env("PYTHONDONTWRITEBYTECODE", "1");
        command
    }

    pub fn run(command: &mut Command) -> Run {
        let output = command.output().unwrap();
        let [out, err] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        Run { status: output.status.code().unwrap(), out, err }
    }

    /// Makes this a package with the dependencies that an import printed, and builds `src/lib.rs`.
    #[track_caller]
    pub fn build_imported(&self, import: &Run) {
        let modelmap = format!("modelmap = {{ path = {:?},", repository());
        let printed = import.err.split_once("[dependencies]\n").expect("the dependencies are printed").1;
        let name = self.dir.file_name().unwrap();
        let manifest = format!(
            "[package]\nname = {name:?}\nedition = \"2024\"\n[dependencies]\n{}\
             [build-dependencies]\n{modelmap} features = [\"build\"] }}\n\
             [lints.rust]\nwarnings = \"deny\"\n\
             [workspace]\n[profile.dev]\ndebug = false\nincremental = false\n",
            printed.replace("modelmap = {", &modelmap),
        );
        self.write("Cargo.toml", &manifest).write("build.rs", "fn main() { modelmap::build() }\n");
        fs::copy(repository().join("Cargo.lock"), self.dir.join("Cargo.lock")).unwrap();
        let mut rustfmt = Command::new("rustfmt");
        // The empty file stands for rustfmt's defaults.
        self.write("rustfmt.toml", "");
        stdout(rustfmt.args(["--edition", "2024", "--check", "src/lib.rs"]).current_dir(&self.dir));
        let mut cargo = Command::new(env!("CARGO"));
        cargo.arg("build").current_dir(&self.dir).env_remove("MODELMAP_CHECK");
        stdout(cargo.env("CARGO_TARGET_DIR", target_dir().join("building/target")));
    }
}

/// Every file below the folder.
pub fn contents(dir: &Path) -> BTreeMap<PathBuf, Vec<u8>> {
    let of = |path: PathBuf| match fs::read(&path) {
        Ok(bytes) => BTreeMap::from([(path, bytes)]),
        Err(_) => contents(&path),
    };
    fs::read_dir(dir).unwrap().flat_map(|entry| of(entry.unwrap().path())).collect()
}

fn copy(from: &Path, to: &Path) {
    fs::create_dir_all(to).unwrap();
    for entry in fs::read_dir(from).unwrap().map(Result::unwrap) {
        let target = to.join(entry.file_name());
        if entry.path().is_dir() {
            copy(&entry.path(), &target);
        } else {
            fs::copy(entry.path(), target).unwrap();
        }
    }
}
