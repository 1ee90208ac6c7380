//! Installs Django, migrates the app that the build wrote, and starts its admin.

use std::path::{Path, PathBuf};
use std::{env, fs};

use tokio::process::{Child, Command};

use crate::Outcome;

pub const BACKEND: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/backend");
const REQUIREMENTS: &str = include_str!("../backend/requirements.txt");

/// The admin runs until the result is dropped.
pub async fn start(database_url: &str, port: u16) -> Outcome<Child> {
    let python = install().await?;
    let module = |arguments: &[&str]| {
        let mut command = Command::new(&python);
        command.arg("-m").args(arguments).current_dir(BACKEND).kill_on_drop(true);
        command.env("DJANGO_SETTINGS_MODULE", "config.settings").env("DATABASE_URL", database_url);
        command
    };
    run(&mut module(&["django", "makemigrations"])).await?;
    run(&mut module(&["django", "migrate", "--verbosity=0"])).await?;
    run(&mut module(&["config.login"])).await?;
    Ok(module(&["django", "runserver", "--noreload", &format!("127.0.0.1:{port}")]).spawn()?)
}

/// Makes the virtual environment unless it is up to date, and gives its interpreter.
async fn install() -> Outcome<PathBuf> {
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
        let made = run(Command::new(system).args(["-m", "venv", "--clear"]).arg(&venv)).await;
        made.map_err(|problem| format!("{problem}; install Python 3.11 or later, or name it in PYTHON"))?;
        let pip = ["-m", "pip", "install", "--quiet", "--disable-pip-version-check", "--requirement"];
        run(Command::new(&python).args(pip).arg(Path::new(BACKEND).join("requirements.txt"))).await?;
        fs::write(stamp, REQUIREMENTS)?;
    }
    Ok(python)
}

async fn run(command: &mut Command) -> Outcome<()> {
    let program = command.as_std().get_program().display().to_string();
    match command.status().await {
        Ok(status) if status.success() => Ok(()),
        Ok(status) => Err(format!("{program} failed with {status}").into()),
        Err(error) => Err(format!("cannot start {program}: {error}").into()),
    }
}
