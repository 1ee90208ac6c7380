//! Follows `docs/tutorial.md`, block by block. Only the ports differ from the page's.

#![cfg(unix)]

use std::fs::{self, File};
use std::io::{BufRead, BufReader};
use std::net::TcpListener;
use std::path::{Path, PathBuf};
use std::process::{Child, ChildStdout, Command, Stdio};
use std::{env, iter};

use crate::support::{assert_has, fixture, python, repository, stdout, target_dir};

const PAGE: &str = include_str!("../../../docs/tutorial.md");

/// A command that runs until it is stopped.
struct Server {
    child: Child,
    out: BufReader<ChildStdout>,
}

impl Server {
    /// The rest of the next line that begins with `label`.
    fn line(&mut self, label: &str) -> Option<String> {
        (&mut self.out).lines().find_map(|line| Some(line.unwrap().strip_prefix(label)?.trim().to_owned()))
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        self.child.kill().and_then(|()| self.child.wait()).ok();
    }
}

struct Reader {
    dir: PathBuf,
    servers: Vec<Server>,
    admin: String,
    password: Option<String>,
}

impl Reader {
    /// With the Django of the other tests, and the dependencies of the example that has sqlx.
    fn shell(&self, line: &str) -> Command {
        let binary = Path::new(env!("CARGO_BIN_EXE_modelmap")).parent().unwrap().to_owned();
        let path = env::var_os("PATH").unwrap();
        if self.dir.join("Cargo.toml").exists() && self.servers.is_empty() {
            // Each `cargo add` drops the pins that the package does not need yet.
            fs::copy(repository().join("examples/shared_database/Cargo.lock"), self.dir.join("Cargo.lock"))
                .unwrap();
        }
        let mut shell = Command::new("bash");
        shell.args(["-c", &format!("exec {line}")]).current_dir(&self.dir).stdin(Stdio::null());
        shell.env("PATH", env::join_paths(iter::once(binary).chain(env::split_paths(&path))).unwrap());
        shell.env("VIRTUAL_ENV", Path::new(python().get_program()).ancestors().nth(2).unwrap());
        shell.env("CARGO_TARGET_DIR", target_dir()).env("CARGO_PROFILE_DEV_DEBUG", "false");
        shell.env("no_proxy", "127.0.0.1").env_remove("DATABASE_URL").env_remove("MODELMAP_CHECK");
        shell
    }

    fn run(&mut self, line: &str) {
        if let Some(folder) = line.strip_prefix("cd ") {
            self.dir.push(folder);
        } else if line == "modelmap serve" {
            let command = self.shell("modelmap serve --port 0");
            self.servers.clear();
            self.admin = self.start(command, "Admin:");
            self.password = self.password.take().or_else(|| self.servers[0].line("Password:"));
        } else if line == "cargo run" {
            self.start(self.shell(line), "Notes:");
        } else {
            stdout(&mut self.shell(line));
        }
    }

    /// Gives the address that the server announces after `label`.
    fn start(&mut self, mut command: Command, label: &str) -> String {
        let log = self.dir.with_file_name("log.txt");
        let mut child = command.stdout(Stdio::piped()).stderr(File::create(&log).unwrap()).spawn().unwrap();
        let mut server = Server { out: BufReader::new(child.stdout.take().unwrap()), child };
        let (address, said) = (server.line(label), fs::read_to_string(log).unwrap());
        assert!(address.is_some() && !said.contains("warning"), "{said}");
        self.servers.push(server);
        address.unwrap()
    }

    /// Each command follows a `$`, and what it prints follows the command.
    fn compare(&self, session: &str) {
        for step in format!("\n{session}").split("\n$ ").skip(1) {
            let (command, shown) = step.split_once('\n').unwrap();
            assert_eq!(stdout(&mut self.shell(command)).trim(), shown.trim(), "{command}");
        }
    }

    fn write(&self, code: &str) {
        let path =
            code.lines().next().and_then(|line| line.strip_prefix("// ")).expect("a block names its file");
        fs::write(self.dir.join(path), code).unwrap();
    }

    fn patch(&self, diff: &str) {
        let (path, hunks) = diff.strip_prefix("--- ").and_then(|rest| rest.split_once('\n')).unwrap();
        let mut text = fs::read_to_string(self.dir.join(path)).unwrap();
        for hunk in hunks.split("@@\n") {
            let [old, new] = ['+', '-'].map(|other| {
                hunk.split_inclusive('\n')
                    .filter(|line| !line.starts_with(other))
                    .map(|line| &line[1..])
                    .collect::<String>()
            });
            assert!(text.contains(&old), "{path} has no {old}");
            text = text.replace(&old, &new);
        }
        fs::write(self.dir.join(path), text).unwrap();
    }

    /// Gives the admin's list of notes.
    fn add_note(&self, value: &str) -> String {
        let login = [&self.admin, self.password.as_ref().unwrap(), "notebook"];
        stdout(python().arg(fixture("serve/browse.py")).args(login).args([value, "status=Open"]))
    }
}

#[test]
#[ignore = "builds sqlx and axum, and needs curl"]
fn the_tutorial_works_as_it_is_written() {
    // Below the repository, `cargo new` would add the crate to its workspace.
    let home = tempfile::tempdir().unwrap();
    let mut reader =
        Reader { dir: home.path().to_owned(), servers: Vec::new(), admin: String::new(), password: None };
    let free = TcpListener::bind("127.0.0.1:0").unwrap().local_addr().unwrap();
    for block in PAGE.replace("127.0.0.1:3000", &free.to_string()).split("```").skip(1).step_by(2) {
        match block.split_once('\n').unwrap() {
            ("sh", lines) => lines.lines().for_each(|line| reader.run(line)),
            ("console", session) => reader.compare(session),
            ("rust,ignore", code) => reader.write(code),
            ("diff", diff) => reader.patch(diff),
            // The login, after which the page has its reader add a note.
            ("text", _) => drop(reader.add_note("text=Buy milk")),
            (language, _) => panic!("nothing runs a block of `{language}`"),
        }
    }
    assert_has(&reader.add_note("title=Water the plants"), &["Buy milk", "Call Ada", "Closed"]);
}
