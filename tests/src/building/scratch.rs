//! A crate with the build script, as a user would have it. All share one target folder.

use std::collections::BTreeMap;
use std::fs;
use std::path::PathBuf;
use std::process::Command;

use crate::support::{repository, target_dir};

pub const MODELS: &str = "generated/shop/models.py";

pub struct Scratch {
    pub dir: PathBuf,
}

/// A struct that derives `DjangoModel`, and needs no import.
pub fn model(name: &str, fields: &str) -> String {
    format!("#[derive(modelmap::DjangoModel)]\npub struct {name} {{ {fields} }}\n")
}

/// Fails unless each part is in `text`, however lines are wrapped.
#[track_caller]
pub fn assert_has(text: &str, parts: &[&str]) {
    let squeeze = |text: &str| text.split_whitespace().collect::<String>().replace(",)", ")");
    for part in parts {
        assert!(squeeze(text).contains(&squeeze(part)), "`{part}` is not in:\n{text}");
    }
}

impl Scratch {
    /// A workspace whose root package has the app `shop`. Cargo tells packages in one target folder
    /// apart by name, so each test needs its own.
    pub fn new(name: &str) -> Self {
        let scratch = Self { dir: target_dir().join("building").join(name) };
        if scratch.dir.exists() {
            fs::remove_dir_all(&scratch.dir).unwrap();
        }
        scratch.package(".", &name.replace(' ', "-"), "shop");
        scratch.append("Cargo.toml", "[workspace]\n[profile.dev]\ndebug = false\nincremental = false\n");
        // With the workspace's own versions, nothing has to be downloaded.
        fs::copy(repository().join("Cargo.lock"), scratch.dir.join("Cargo.lock")).unwrap();
        scratch
    }

    pub fn package(&self, folder: &str, name: &str, app: &str) -> &Self {
        let modelmap = repository();
        let manifest = format!(
            "[package]\nname = {name:?}\nversion = \"0.1.0\"\nedition = \"2024\"\n\
             [package.metadata.modelmap]\napp = {app:?}\n\
             [dependencies]\nmodelmap = {{ path = {modelmap:?}, features = [] }}\n\
             [build-dependencies]\nmodelmap = {{ path = {modelmap:?}, features = [\"build\"] }}\n"
        );
        self.write(&format!("{folder}/Cargo.toml"), &manifest);
        self.write(&format!("{folder}/build.rs"), "fn main() { modelmap::build() }\n")
    }

    pub fn write(&self, path: &str, text: &str) -> &Self {
        let path = self.dir.join(path.trim_start_matches("./"));
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
        self
    }

    pub fn append(&self, path: &str, text: &str) -> &Self {
        self.write(path, &(self.read(path) + text))
    }

    #[track_caller]
    pub fn replace(&self, path: &str, old: &str, new: &str) -> &Self {
        let text = self.read(path);
        assert!(text.contains(old), "`{old}` is not in {path}");
        self.write(path, &text.replacen(old, new, 1))
    }

    pub fn depend(&self, lines: &str) -> &Self {
        self.replace("Cargo.toml", "[dependencies]\n", &format!("[dependencies]\n{lines}\n"))
    }

    #[track_caller]
    pub fn read(&self, path: &str) -> String {
        fs::read_to_string(self.dir.join(path)).unwrap_or_else(|error| panic!("cannot read {path}: {error}"))
    }

    pub fn has(&self, path: &str) -> bool {
        self.dir.join(path).exists()
    }

    /// The text of each file below `folder`.
    pub fn files(&self, folder: &str) -> BTreeMap<String, String> {
        let mut files = BTreeMap::new();
        for entry in fs::read_dir(self.dir.join(folder)).unwrap().map(Result::unwrap) {
            let path = format!("{folder}/{}", entry.file_name().display());
            files.extend(if entry.path().is_dir() {
                self.files(&path)
            } else {
                [(path.clone(), self.read(&path))].into()
            });
        }
        files
    }

    pub fn cargo(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO"));
        command.args(arguments.split(' ')).args(["--offline", "--color", "never"]).current_dir(&self.dir);
        command.env("CARGO_TARGET_DIR", target_dir().join("building/target"));
        command.env_remove("MODELMAP_CHECK").env_remove("MODELMAP_WRITE").env_remove("CARGO_TERM_QUIET");
        command
    }

    /// What a `cargo build` that must succeed printed.
    #[track_caller]
    pub fn build(&self) -> String {
        succeeds(&mut self.cargo("build"))
    }

    /// What a `cargo build` that must fail printed.
    #[track_caller]
    pub fn failure(&self) -> String {
        fails(&mut self.cargo("build"))
    }

    /// Builds, and gives `models.py`.
    #[track_caller]
    pub fn models(&self) -> String {
        self.build();
        self.read(MODELS)
    }

    #[track_caller]
    pub fn assert_idle(&self) {
        let log = succeeds(&mut self.cargo("build --verbose"));
        assert!(!log.contains("Compiling") && !log.contains("Running"), "{log}");
    }
}

#[track_caller]
pub fn succeeds(command: &mut Command) -> String {
    run(command, true)
}

#[track_caller]
pub fn fails(command: &mut Command) -> String {
    run(command, false)
}

#[track_caller]
fn run(command: &mut Command, should_succeed: bool) -> String {
    let output = command.output().unwrap();
    let log = String::from_utf8_lossy(&[output.stdout, output.stderr].concat()).into_owned();
    assert_eq!(output.status.success(), should_succeed, "{command:?}:\n{log}");
    assert!(!log.contains("panicked at"), "{log}");
    log
}
