//! Installs Django, migrates the app that the build wrote, and loads sample rows. With `--admin` it
//! then serves the admin. Any other arguments go to `manage.py` instead.

mod samples;

use std::num::NonZeroU16;
use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode};
use std::{env, fs};

use modelmap::fixture::Fixture;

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
    let admin_port = match &arguments[..] {
        [] => None,
        [flag, rest @ ..] if flag == "--admin" => Some(port(rest)?),
        _ => return manage_py(&arguments),
    };
    manage_py(&["makemigrations".to_owned()])?;
    manage_py(&["migrate".to_owned()])?;
    load_samples(&python)?;
    println!("\nModels:   {BACKEND}/shop/models.py\nDatabase: {BACKEND}/db.sqlite3");
    admin_port.map_or(Ok(()), |port| serve_admin(&python, port))
}

/// Fills only an empty shop, since `loaddata` would undo what was edited in the admin.
fn load_samples(python: &Path) -> Result<(), String> {
    const FILE: &str = "samples.json";
    let path = Path::new(BACKEND).join(FILE);
    run(Command::new(python).args([
        "-X",
        "utf8",
        "manage.py",
        "dumpdata",
        "shop",
        "--verbosity=0",
        "--output",
        FILE,
    ]))?;
    let is_empty = Fixture::read(&path).map_err(|error| error.to_string())?.is_empty();
    samples::fixture().and_then(|fixture| fixture.write(&path)).map_err(|error| error.to_string())?;
    if is_empty { run(Command::new(python).args(["manage.py", "loaddata", FILE])) } else { Ok(()) }
}

fn port(arguments: &[String]) -> Result<NonZeroU16, String> {
    let port = match arguments {
        [] => NonZeroU16::new(8000),
        [port] => port.parse().ok(),
        _ => None,
    };
    port.ok_or_else(|| "write `--admin`, or `--admin PORT` with a port from 1 to 65535".to_owned())
}

/// Runs until it is interrupted.
fn serve_admin(python: &Path, port: NonZeroU16) -> Result<(), String> {
    let address = format!("127.0.0.1:{port}");
    println!("Admin:    http://{address}/admin/");
    run(Command::new(python).args(["-m", "config.login"]))?;
    run(Command::new(python).args(["manage.py", "runserver", "--noreload", &address]))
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
