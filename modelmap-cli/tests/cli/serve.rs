#![cfg(unix)]

use std::fs::{self, File};
use std::io::{BufRead, BufReader};
use std::net::{TcpListener, TcpStream};
use std::os::unix::fs::{PermissionsExt, symlink};
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::{env, process};

use crate::support::{Scratch, assert_has, fixture, python, repository, stdout, target_dir};

const MODELMAP: &str = env!("CARGO_BIN_EXE_modelmap");

/// A package that `init` has set up. Its app is `shop`.
fn service(name: &str, attributes: &str) -> Scratch {
    let scratch = Scratch::new(name);
    let manifest = format!(
        "[package]\nname = \"{name}\"\nedition = \"2024\"\n[package.metadata.modelmap]\napp = \"shop\"\n\
         [workspace]\n[profile.dev]\ndebug = false\nincremental = false\n"
    );
    scratch.write("Cargo.toml", &manifest).write("src/lib.rs", &note(attributes));
    fs::copy(repository().join("Cargo.lock"), scratch.dir.join("Cargo.lock")).unwrap();
    scratch.modelmap("init").exits(0);
    scratch
}

fn note(attributes: &str) -> String {
    format!(
        "#[derive(modelmap::DjangoModel)] {attributes} pub struct Note {{ pub id: Option<i32>, pub text: String }}\n"
    )
}

/// `modelmap serve` in the tests' virtual environment. With an answer, it has a terminal.
fn serve(scratch: &Scratch, answer: Option<&str>) -> Command {
    let mut command = answer.map_or_else(|| Command::new(MODELMAP), |_| python());
    if let Some(answer) = answer {
        command.arg(fixture("serve/terminal.py")).args([answer, MODELMAP]);
    }
    command.args(["serve", "--port", "0"]).current_dir(&scratch.dir).stdin(Stdio::null());
    command.env("VIRTUAL_ENV", Path::new(python().get_program()).ancestors().nth(2).unwrap());
    command.env("CARGO_TARGET_DIR", target_dir().join("building/target"));
    for variable in ["DATABASE_URL", "MODELMAP_CHECK", "PYTHONPATH"] {
        command.env_remove(variable);
    }
    command
}

/// What a `serve` that must not get as far as listening has said.
#[track_caller]
fn refusal(scratch: &Scratch, command: &mut Command) -> String {
    let mut server = Server::spawn(scratch, command);
    assert_eq!(server.line("Admin:"), None);
    let (status, said) = (server.child.wait().unwrap(), scratch.read("log.txt"));
    assert!(status.code() == Some(2) && !said.contains("Traceback"), "{status}: {said}");
    said
}

struct Server {
    child: Child,
    address: String,
    out: BufReader<process::ChildStdout>,
}

impl Server {
    fn spawn(scratch: &Scratch, command: &mut Command) -> Self {
        let log = File::create(scratch.dir.join("log.txt")).unwrap();
        let mut child = command.stdout(Stdio::piped()).stderr(log).spawn().unwrap();
        Self { out: BufReader::new(child.stdout.take().unwrap()), child, address: String::new() }
    }

    #[track_caller]
    fn start(scratch: &Scratch, command: &mut Command) -> Self {
        let mut server = Self::spawn(scratch, command);
        server.address = server.line("Admin:").unwrap_or_else(|| panic!("{}", scratch.read("log.txt")));
        server
    }

    /// The rest of the next line that begins with `label`.
    fn line(&mut self, label: &str) -> Option<String> {
        (&mut self.out).lines().find_map(|line| Some(line.unwrap().strip_prefix(label)?.trim().to_owned()))
    }

    /// Logs in, adds a note, and returns the page that lists the notes.
    fn add_note(&self, password: &str, text: &str) -> String {
        stdout(python().arg(fixture("serve/browse.py")).args([
            &self.address,
            password,
            "shop",
            &format!("text={text}"),
        ]))
    }

    #[track_caller]
    fn stop(&mut self, signal: &str) {
        stdout(Command::new("sh").arg("-c").arg(format!("kill -{signal} {}", self.child.id())));
        assert!(self.child.wait().unwrap().success());
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        self.child.kill().and_then(|()| self.child.wait()).ok();
    }
}

/// The rows of the statements, and then the tables.
fn sql(scratch: &Scratch, url: &str, statements: &[&str]) -> String {
    stdout(
        python()
            .arg(fixture("serve/sql.py"))
            .args(statements)
            .current_dir(&scratch.dir)
            .env("DATABASE_URL", url),
    )
}

#[test]
fn init_and_serve_end_at_a_working_admin() {
    let shop = service("serve-admin", "");
    let git = |arguments: &[&str]| stdout(Command::new("git").args(arguments).current_dir(&shop.dir));
    git(&["init", "--quiet"]);
    let mut server = Server::start(&shop, serve(&shop, None).env_remove("VIRTUAL_ENV"));
    let password = server.line("Password:").unwrap();
    assert_has(&server.add_note(&password, "First"), &["First"]);
    assert_has(
        &shop.read("log.txt"),
        &["==> Making the virtual environment backend/.venv", "Applying shop.0001"],
    );
    let socket = server.address.strip_prefix("http://").unwrap().strip_suffix("/admin/").unwrap().to_owned();
    assert!(socket.starts_with("127.0.0.1:"));
    server.stop("TERM");
    assert!(TcpStream::connect(socket).is_err());

    let untracked = git(&["ls-files", "--others", "--exclude-standard"]);
    for secret in [".secret_key", ".venv", "db.sqlite3"] {
        assert!(shop.dir.join("backend").join(secret).exists() && !untracked.contains(secret), "{untracked}");
    }

    // A second app, which needs a package that the environment lacks.
    let source = "#[derive(modelmap::DjangoChoices)] #[django(enum_field)] pub enum Size { Small, Large }\n\
                  #[derive(modelmap::DjangoModel)] #[django(app_label = \"stock\")] pub struct Crate { pub size: Size }";
    shop.write("src/lib.rs", &(note("") + source));
    let mut server = Server::start(&shop, serve(&shop, None).env_remove("VIRTUAL_ENV"));
    assert_has(&server.add_note(&password, "Second"), &["First", "Second", "/admin/stock/crate/"]);
    server.stop("INT");
    assert_eq!(server.line("Password:"), None);
    let said = shop.read("log.txt");
    assert!(said.contains("==> Installing django-enum") && !said.contains("==> Installing Django"), "{said}");
}

/// `key` is the type of a key that the database numbers.
fn a_services_database_is_migrated_only_with_consent(shop: &Scratch, url: &str, key: &str) {
    shop.write(".env", &format!("DATABASE_URL={url}\n"));
    let table = format!("CREATE TABLE notes (id {key}, text text)");
    let tables = sql(shop, url, &[&table, "INSERT INTO notes (text) VALUES ('From Rust')"]);

    let said = refusal(shop, &mut serve(shop, None));
    // Unlike the field, the column can be NULL.
    assert_has(&said, &["modelmap.W105", "notes.text"]);
    assert_has(&said, &["auth_user,", "touches no table of yours", "no terminal", "manage.py migrate"]);
    assert_has(&refusal(shop, &mut serve(shop, Some(""))), &["Migrate it? [y/N]"]);
    assert_eq!(sql(shop, url, &[]), tables);

    let mut server = Server::start(shop, &mut serve(shop, Some("y")));
    let password = server.line("Password:").unwrap();
    assert_has(&server.add_note(&password, "From Django"), &["From Rust"]);
    server.stop("TERM");
    assert_has(
        &sql(shop, url, &["SELECT * FROM notes ORDER BY id"]),
        &["[(1, 'From Rust'), (2, 'From Django')]"],
    );
    Server::start(shop, &mut serve(shop, None)).stop("TERM");
}

const NOTES: &str = "#[django(db_table = \"notes\")]";

fn leave_the_tables_to_rust(shop: &Scratch) {
    shop.write(
        "Cargo.toml",
        &shop.read("Cargo.toml").replace("admin = true", "admin = true\nmanaged = false"),
    );
}

#[test]
fn a_services_database_on_sqlite() {
    let shop = service("serve-sqlite", NOTES);
    leave_the_tables_to_rust(&shop);
    assert_has(
        &refusal(&shop, &mut serve(&shop, None)),
        &["no database in backend/db.sqlite3", "DATABASE_URL"],
    );
    a_services_database_is_migrated_only_with_consent(&shop, "sqlite://data.db", "integer PRIMARY KEY");
}

/// `url` has `{}` for the name of the database, and `system` is one that exists.
fn a_services_database_on_a_server(name: &str, url: &str, system: &str, key: &str) {
    let (shop, database) = (service(name, NOTES), format!("serve_{}", process::id()));
    leave_the_tables_to_rust(&shop);
    sql(&shop, &url.replace("{}", system), &[&format!("CREATE DATABASE {database}")]);
    a_services_database_is_migrated_only_with_consent(&shop, &url.replace("{}", &database), key);
    sql(&shop, &url.replace("{}", system), &[&format!("DROP DATABASE {database}")]);
}

#[test]
#[ignore = "needs PostgreSQL: see scripts/databases"]
fn a_services_database_on_postgres() {
    let socket = env::var("MODELMAP_TEST_POSTGRES").unwrap().replace('/', "%2F");
    let url = format!("postgres://postgres@{socket}/{{}}?sslmode=disable");
    a_services_database_on_a_server("serve-postgres", &url, "postgres", "serial PRIMARY KEY");
}

#[test]
#[ignore = "needs MariaDB: see scripts/databases"]
fn a_services_database_on_mariadb() {
    let url = format!("mysql://root@localhost/{{}}?socket={}", env::var("MODELMAP_TEST_MARIADB").unwrap());
    a_services_database_on_a_server("serve-mariadb", &url, "mysql", "integer AUTO_INCREMENT PRIMARY KEY");
}

#[test]
fn each_obstacle_gets_its_remedy() {
    let shop = service("serve-obstacles", NOTES);
    let with_url = |url: &str| refusal(&shop, serve(&shop, None).env("DATABASE_URL", url));
    let said = with_url(&format!("postgres://me:hunter2@localhost/shop?host={}", shop.dir.display()));
    assert_has(&said, &["cannot open the PostgreSQL database `shop`", "correct DATABASE_URL"]);
    assert!(!said.contains("hunter2"), "{said}");
    assert_has(&with_url("sqlite::memory:"), &["in memory", "set DATABASE_URL to a file"]);

    // As on Debian without python3-venv.
    shop.write("bare/sitecustomize.py", "import sys\nsys.modules['ensurepip'] = None\n");
    let said =
        refusal(&shop, serve(&shop, None).env_remove("VIRTUAL_ENV").env("PYTHONPATH", shop.dir.join("bare")));
    assert_has(&said, &["cannot make a virtual environment", "-venv`"]);

    sql(&shop, "sqlite:data.db", &["CREATE TABLE notes (id integer PRIMARY KEY, text text)"]);
    assert_has(&with_url("sqlite:data.db"), &["`notes` that Django did not make", "managed = false"]);
    // A migration from before the tables were left to Rust must not run.
    stdout(
        python()
            .args(["backend/manage.py", "makemigrations"])
            .current_dir(&shop.dir)
            .env_remove("DATABASE_URL"),
    );
    leave_the_tables_to_rust(&shop);
    assert_has(&with_url("sqlite:data.db"), &["shop.0001_initial would change tables"]);

    let taken = TcpListener::bind("127.0.0.1:0").unwrap();
    shop.modelmap(&format!("serve --port {}", taken.local_addr().unwrap().port())).fails_with(&["--port"]);
    shop.write("src/lib.rs", "pub const BROKEN: u8 = true;");
    assert_has(&refusal(&shop, &mut serve(&shop, None)), &["mismatched types", "the build failed"]);
    fs::remove_file(shop.dir.join("backend/manage.py")).unwrap();
    shop.modelmap("serve").fails_with(&["run `modelmap init`"]);
}

#[test]
fn init_needs_no_python_and_serve_says_how_to_get_one() {
    let shop = service("serve-python", "");
    fs::create_dir(shop.dir.join("bin")).unwrap();
    symlink(env!("CARGO"), shop.dir.join("bin/cargo")).unwrap();
    let alone = |command: &mut Command| {
        command.env("PATH", shop.dir.join("bin")).env_remove("VIRTUAL_ENV").env_remove("CARGO");
    };
    fs::remove_dir_all(shop.dir.join("backend")).unwrap();
    let (mut init, mut command) = (Command::new(MODELMAP), serve(&shop, None));
    [&mut init, &mut command].into_iter().for_each(alone);
    stdout(init.arg("init").current_dir(&shop.dir));
    assert_has(&refusal(&shop, &mut command), &["no `python3` on PATH", "install it"]);

    shop.write("bin/python3", "#!/bin/sh\necho Python 3.9.2\n");
    fs::set_permissions(shop.dir.join("bin/python3"), fs::Permissions::from_mode(0o755)).unwrap();
    assert_has(&refusal(&shop, &mut command), &["Python 3.10 or later", "`python3` is Python 3.9.2"]);
}

#[test]
fn an_existing_project_is_served_as_it_is() {
    let shop = service("serve-existing", "");
    fs::remove_dir_all(shop.dir.join("backend")).unwrap();
    fs::create_dir(shop.dir.join("backend")).unwrap();
    stdout(python().args(["-m", "django", "startproject", "mysite", "backend"]).current_dir(&shop.dir));
    let settings = shop.read("backend/mysite/settings.py");
    let mut server = Server::start(&shop, &mut serve(&shop, None));
    let password = server.line("Password:").unwrap();
    assert_has(&server.add_note(&password, "Kept"), &["Kept"]);
    server.stop("TERM");
    assert_has(&shop.read("log.txt"), &["add \"shop\" to INSTALLED_APPS"]);
    assert_eq!(shop.read("backend/mysite/settings.py"), settings);
}
