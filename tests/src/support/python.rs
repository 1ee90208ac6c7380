//! A virtual environment under `target/`, made on first use from the pinned requirements.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::LazyLock;
use std::{env, fs};

use super::process::{lock, outcome, repository, stdout, target_dir};

struct Environment {
    django: &'static str,
    programs: PathBuf,
}

/// A failure is kept, so that every test reports the cause and not a poisoned lock.
static ENVIRONMENT: LazyLock<Result<Environment, String>> = LazyLock::new(prepare);

fn environment() -> &'static Environment {
    ENVIRONMENT.as_ref().unwrap_or_else(|problem| panic!("{problem}"))
}

/// The environment's interpreter, which can import `tests/python/harness`.
pub fn python() -> Command {
    let mut command = Command::new(environment().programs.join("python"));
    command.env("PYTHONPATH", repository().join("tests/python"));
    command.env("PYTHONDONTWRITEBYTECODE", "1").env("PYTHONUTF8", "1").env_remove("PYTHONOPTIMIZE");
    command
}

/// `"5.2"` or `"6.1"`.
pub fn django_version() -> &'static str {
    environment().django
}

#[track_caller]
pub fn require_django_6_1() {
    assert_eq!(django_version(), "6.1", "this test needs MODELMAP_TEST_DJANGO=6.1");
}

/// Holds `files` to ruff's defaults, as it would see them from the project folder `dir`.
#[track_caller]
pub fn assert_ruff_accepts(dir: &Path, files: &[PathBuf]) {
    assert!(!files.is_empty(), "there is no Python to check in {}", dir.display());
    for task in [&["format", "--diff"][..], &["check"]] {
        let mut ruff = Command::new(environment().programs.join("ruff"));
        stdout(ruff.current_dir(dir).args(task).args(["--isolated", "--no-cache"]).args(files));
    }
}

/// Holds a file to `ruff format` alone.
#[track_caller]
pub fn assert_ruff_leaves(dir: &Path, file: &str) {
    let mut ruff = Command::new(environment().programs.join("ruff"));
    stdout(ruff.current_dir(dir).args(["format", "--diff", "--isolated", "--no-cache", file]));
}

fn prepare() -> Result<Environment, String> {
    let (interpreter, minor) = interpreter()?;
    let django = django(minor)?;
    let dir = target_dir().join("python").join(format!("django-{django}-python-3.{minor}"));
    let programs = dir.join(if cfg!(windows) { "Scripts" } else { "bin" });
    let pins = repository().join("tests/requirements");
    let files = [pins.join("common.txt"), pins.join(format!("django-{django}.txt"))];
    let wanted: String = files.iter().map(|file| fs::read_to_string(file).unwrap()).collect();

    let _lock = lock(&dir);
    // Written last, so that an interrupted installation is not taken for a whole one.
    let stamp = dir.join("installed.txt");
    let runs = outcome(Command::new(programs.join("python")).arg("--version")).is_ok();
    if !runs || !fs::read_to_string(&stamp).is_ok_and(|installed| installed == wanted) {
        outcome(Command::new(interpreter).args(["-m", "venv", "--clear"]).arg(&dir))?;
        let mut pip = Command::new(programs.join("python"));
        pip.args(["-m", "pip", "install", "--quiet", "--disable-pip-version-check"]);
        outcome(pip.arg("--requirement").arg(&files[1]))?;
        fs::write(stamp, wanted).unwrap();
    }
    Ok(Environment { django, programs })
}

/// The command that starts Python 3, and its minor version.
fn interpreter() -> Result<(String, u32), String> {
    let chosen = env::var("MODELMAP_TEST_PYTHON");
    let candidates = chosen.as_deref().map_or(vec!["python3", "python"], |chosen| vec![chosen]);
    let minor = |program: &str| {
        let version = outcome(Command::new(program).arg("--version")).ok()?;
        version.strip_prefix("Python 3.")?.split('.').next()?.parse().ok()
    };
    let usable = |program: &&str| Some((program.to_string(), minor(program).filter(|minor| *minor >= 11)?));
    candidates.iter().find_map(usable).ok_or_else(|| {
        let tried = candidates.join("`, `");
        format!(
            "the tests need Python 3.11 or later (tried `{tried}`); install it, or set MODELMAP_TEST_PYTHON"
        )
    })
}

fn django(minor: u32) -> Result<&'static str, String> {
    match (env::var("MODELMAP_TEST_DJANGO").ok().as_deref(), minor) {
        (Some("5.2"), _) | (None, ..=14) => Ok("5.2"),
        (Some("6.1") | None, 12..) => Ok("6.1"),
        (Some("6.1"), _) => Err("Django 6.1 needs Python 3.12 or later; set MODELMAP_TEST_PYTHON".to_owned()),
        (Some(other), _) => Err(format!("MODELMAP_TEST_DJANGO is `{other}`; set it to `5.2` or `6.1`")),
    }
}
