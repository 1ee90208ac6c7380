//! Installs Django and migrates the app that the build wrote. Any arguments go to `manage.py` instead.

use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode};
use std::{env, fs};

const BACKEND: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/backend");
const REQUIREMENTS: &str = include_str!("../backend/requirements.txt");

fn main() -> ExitCode {
    match manage() {
        Ok(()) => ExitCode::SUCCESS,
        Err(problem) => {
            eprintln!("error: {problem}");
            ExitCode::FAILURE
        }
    }
}

fn manage() -> Result<(), String> {
    let python = install_django()?;
    let manage_py = |arguments: &[String]| run(Command::new(&python).arg("manage.py").args(arguments));
    let arguments: Vec<_> = env::args().skip(1).collect();
    if !arguments.is_empty() {
        return manage_py(&arguments);
    }
    manage_py(&["makemigrations".to_owned()])?;
    manage_py(&["migrate".to_owned()])?;
    println!("\nModels:   {BACKEND}/shop/models.py\nDatabase: {BACKEND}/db.sqlite3");
    Ok(())
}

/// Makes the virtual environment unless it is up to date, and gives its interpreter.
fn install_django() -> Result<PathBuf, String> {
    let venv = Path::new(BACKEND).join(".venv");
    let (system, python) = if cfg!(windows) {
        ("python", venv.join("Scripts/python.exe"))
    } else {
        ("python3", venv.join("bin/python"))
    };
    let stamp = venv.join("installed.txt");
    if !python.exists() || !fs::read_to_string(&stamp).is_ok_and(|installed| installed == REQUIREMENTS) {
        println!("Installing Django into {}", venv.display());
        let system = env::var_os("PYTHON").unwrap_or(system.into());
        run(Command::new(system).args(["-m", "venv", "--clear"]).arg(&venv))
            .map_err(|problem| format!("{problem}; install Python 3.11 or later, or name it in PYTHON"))?;
        let pip = ["-m", "pip", "install", "--quiet", "--disable-pip-version-check"];
        run(Command::new(&python).args(pip).args(["--requirement", "requirements.txt"]))?;
        fs::write(&stamp, REQUIREMENTS)
            .map_err(|error| format!("cannot write {}: {error}", stamp.display()))?;
    }
    Ok(python)
}

fn run(command: &mut Command) -> Result<(), String> {
    let program = command.get_program().display().to_string();
    match command.current_dir(BACKEND).status() {
        Ok(status) if status.success() => Ok(()),
        Ok(status) => Err(format!("{program} failed with {status}")),
        Err(error) => Err(format!("cannot start {program}: {error}")),
    }
}
