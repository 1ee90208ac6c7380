//! `modelmap serve`. This finds the project and a Python, and `python/serve.py` does the rest.

use std::net::{Ipv4Addr, TcpListener};
use std::path::{Path, PathBuf};
use std::process::Command;

use serde::Serialize;

use crate::arguments::Serve;
use crate::failure::Result;
use crate::python::{self, files};
use crate::workspace::{self, Member, Workspace, shown};

const FILES: &[(&str, &str)] = files![
    "serve.py",
    "modelmap_serve/__init__.py",
    "modelmap_serve/admin.py",
    "modelmap_serve/database.py",
    "modelmap_serve/environment.py",
    "modelmap_serve/project.py",
];

/// The oldest Python 3 that Django 5.2 runs on, and the newest that is looked for by name.
const MINORS: (u32, u32) = (10, 15);

#[derive(Serialize)]
struct Request<'a> {
    build: Vec<String>,
    package: &'a Path,
    out: &'a Path,
    project: &'a Path,
    port: u16,
}

pub fn run(arguments: &Serve) -> Result<()> {
    let workspace = Workspace::load(arguments.manifest_path.as_deref())?;
    let meant = workspace.meant(|member| member.project().is_some());
    let Some((member, project)) = meant.iter().find_map(|member| Some((member, member.project()?))) else {
        // A mistake in the settings is the likelier cause.
        meant.iter().try_for_each(|member| member.out().map(drop))?;
        return Err("there is no Django project to serve; run `modelmap init` first".to_owned().into());
    };
    let out = member.out()?;
    let shares_out = |member: &Member| member.project().is_some() && member.out().is_ok_and(|it| it == out);
    if !meant.iter().all(|member| shares_out(member)) {
        return Err(workspace::ambiguous(&meant).into());
    }

    // Known now, it saves the user the wait for the build.
    let port = arguments.port;
    TcpListener::bind((Ipv4Addr::LOCALHOST, port))
        .map_err(|error| format!("cannot listen on port {port}: {error}; choose another with --port"))?;
    let interpreter = interpreter(&project)?;

    let mut build = vec![workspace::cargo().to_string_lossy().into_owned(), "build".to_owned()];
    for member in workspace.members.iter().filter(|member| shares_out(member)) {
        // The name alone is ambiguous if a dependency has it too.
        build.push(format!("--package={}", member.id));
    }
    let request = Request { build, package: member.dir(), out: &out, project: &project, port };
    let scripts = python::unpack(FILES, &request)?;
    let error = hand_over(Command::new(&interpreter).arg(scripts.path().join("serve.py")));
    Err(format!("cannot run {}: {error}", interpreter.display()).into())
}

/// Becomes the command, so that it gets each signal and no child is left behind. Returns only on failure.
#[cfg(unix)]
fn hand_over(command: &mut Command) -> std::io::Error {
    std::os::unix::process::CommandExt::exec(command)
}

/// Ctrl-C reaches every process of the console.
#[cfg(not(unix))]
fn hand_over(command: &mut Command) -> std::io::Error {
    match command.status() {
        Ok(status) => std::process::exit(status.code().unwrap_or(2)),
        Err(error) => error,
    }
}

/// The first Python that is new enough.
fn interpreter(project: &Path) -> Result<PathBuf> {
    let (oldest, newest) = MINORS;
    let own = project.join(if cfg!(windows) { ".venv/Scripts/python.exe" } else { ".venv/bin/python" });
    let usual = [python::default_interpreter(), "python3".into(), "python".into()];
    let numbered = (oldest..=newest).rev().map(|minor| format!("python3.{minor}").into());
    let mut too_old = None;
    for candidate in usual.into_iter().chain(numbered).chain([own]) {
        let Ok(output) = Command::new(&candidate).arg("--version").output() else { continue };
        // Python 2 answers on standard error.
        let answer = String::from_utf8_lossy(&[output.stdout, output.stderr].concat()).trim().to_owned();
        let minor = answer.strip_prefix("Python 3.").and_then(|rest| rest.split('.').next()?.parse().ok());
        if minor.is_some_and(|minor: u32| minor >= oldest) {
            return Ok(candidate);
        }
        if output.status.success() {
            let name =
                if candidate.is_absolute() { shown(&candidate) } else { candidate.display().to_string() };
            too_old.get_or_insert(format!("`{name}` is {answer}"));
        }
    }
    let found = too_old.unwrap_or_else(|| "there is no `python3` on PATH".to_owned());
    Err(format!(
        "Django needs Python 3.{oldest} or later, and {found}; install it from https://www.python.org/downloads/ \
         or with your package manager (on Debian and Ubuntu, `apt install python3 python3-venv`)"
    )
    .into())
}
