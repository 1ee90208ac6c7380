//! A migrated database of each kind, which one test uses at a time.

#[path = "../../../src/support/process.rs"]
pub mod process;
// The other tests use the rest.
#[allow(dead_code)]
#[path = "../../../src/support/python.rs"]
mod python;
mod servers;

use std::fmt::Debug;
use std::fs::{self, File};
use std::path::PathBuf;
use std::process::Command;
use std::sync::{Mutex, PoisonError};

use modelmap::{Export, RowDatabase};
use sqlx::mysql::MySqlConnectOptions;
use sqlx::postgres::PgConnectOptions;
use sqlx::sqlite::SqliteConnectOptions;
use sqlx::{AssertSqlSafe, Connection, MySql, Pool, Postgres, Sqlite};

use self::process::{lock, repository, stdout, target_dir};

/// Makes the tests `$name::sqlite`, `$name::postgres` and `$name::mariadb` from an async closure.
macro_rules! on_every_database {
    ($name:ident, $test:expr $(,)?) => {
        mod $name {
            use super::*;

            #[test]
            fn sqlite() {
                $crate::support::run::<sqlx::Sqlite>($test);
            }

            #[test]
            fn postgres() {
                $crate::support::run::<sqlx::Postgres>($test);
            }

            #[test]
            fn mariadb() {
                $crate::support::run::<sqlx::MySql>($test);
            }
        }
    };
}

/// The function that adds a module's models to the app.
macro_rules! models {
    ($($model:ty),+ $(,)?) => {
        pub fn models(export: modelmap::Export) -> modelmap::Export {
            export$(.model::<$model>())+
        }
    };
}

pub(crate) use {models, on_every_database};

pub type Outcome<T = ()> = Result<T, Box<dyn std::error::Error>>;

/// The message of a call that must fail.
#[track_caller]
pub fn refusal<T: Debug>(outcome: sqlx::Result<T>) -> String {
    outcome.expect_err("the call should have failed").to_string()
}

#[track_caller]
pub fn assert_refused<T: Debug>(outcome: sqlx::Result<T>, parts: &[&str]) {
    let message = refusal(outcome);
    assert!(parts.iter().all(|part| message.contains(part)), "{message:?} lacks one of {parts:?}");
}

pub struct Project {
    dir: PathBuf,
    kind: &'static str,
    /// The name of the database, and then those of the app's tables.
    names: Vec<String>,
    _lock: File,
}

impl Project {
    fn migrate(kind: &'static str) -> Self {
        let dir = target_dir().join("projects").join(format!("rows-{kind}"));
        let _lock = lock(&dir);
        if dir.exists() {
            fs::remove_dir_all(&dir).unwrap();
        }
        crate::models(Export::new(&dir), kind == "postgres").write().unwrap();
        let mut project = Self { dir, kind, names: Vec::new(), _lock };
        let names = stdout(project.harness("names.py::show").arg("--migrate"));
        project.names = names.lines().map(str::to_owned).collect();
        project
    }

    fn harness(&self, function: &str) -> Command {
        let mut command = python::python();
        command.current_dir(&self.dir).env("DJANGO_SETTINGS_MODULE", "harness.settings");
        command.env("HARNESS_DATABASE", self.kind).env("HARNESS_SILENCED", "");
        command.env("HARNESS_APPS", if self.kind == "postgres" { "django.contrib.postgres" } else { "" });
        if self.kind != "sqlite" {
            command.env(servers::variable(self.kind), servers::address(self.kind));
        }
        command.args(["-m", "harness"]).arg(repository().join("tests/python/rows").join(function));
        command
    }
}

type Options<DB> = <<DB as sqlx::Database>::Connection as Connection>::Options;

pub trait Backend: RowDatabase {
    const KIND: &'static str;

    fn project() -> &'static Mutex<Option<Project>>;

    fn options(project: &Project) -> Options<Self>;

    /// SQL that empties these tables, and starts their keys at 1 again.
    fn emptying(tables: &[String]) -> String;

    async fn execute(pool: &Pool<Self>, sql: String) -> sqlx::Result<()>;
}

macro_rules! backend {
    ($database:ty, $kind:literal, $options:expr, $emptying:expr $(,)?) => {
        impl Backend for $database {
            const KIND: &'static str = $kind;

            fn project() -> &'static Mutex<Option<Project>> {
                static PROJECT: Mutex<Option<Project>> = Mutex::new(None);
                &PROJECT
            }

            fn options(project: &Project) -> Options<Self> {
                $options(project)
            }

            fn emptying(tables: &[String]) -> String {
                $emptying(tables)
            }

            async fn execute(pool: &Pool<Self>, sql: String) -> sqlx::Result<()> {
                sqlx::raw_sql(AssertSqlSafe(sql)).execute(pool).await.map(drop)
            }
        }
    };
}

backend!(
    Sqlite,
    "sqlite",
    |project: &Project| SqliteConnectOptions::new().filename(&project.names[0]).pragma("synchronous", "OFF"),
    |tables: &[String]| {
        let deletions: String = tables.iter().map(|table| format!("DELETE FROM {table};")).collect();
        format!("BEGIN; {deletions} DELETE FROM sqlite_sequence; COMMIT")
    },
);

backend!(
    Postgres,
    "postgres",
    |project: &Project| {
        let server = PgConnectOptions::new_without_pgpass().socket(servers::address("postgres")).port(5432);
        server.username("postgres").database(&project.names[0])
    },
    |tables: &[String]| format!("TRUNCATE {} RESTART IDENTITY", tables.join(", ")),
);

backend!(
    MySql,
    "mariadb",
    |project: &Project| {
        let server = MySqlConnectOptions::new().socket(servers::address("mariadb"));
        server.username("root").database(&project.names[0])
    },
    |tables: &[String]| {
        let truncations: String = tables.iter().map(|table| format!("TRUNCATE {table};")).collect();
        format!("SET foreign_key_checks = 0; {truncations} SET foreign_key_checks = 1")
    },
);

/// Empty tables, and the Django project that made them.
pub struct Lab<'a, DB: Backend> {
    pub pool: Pool<DB>,
    project: &'a Project,
}

impl<DB: Backend> Lab<'_, DB> {
    pub fn is(&self, kind: &str) -> bool {
        DB::KIND == kind
    }

    /// Runs `file.py::function` of `tests/python/rows`.
    #[track_caller]
    pub fn django(&self, function: &str) {
        stdout(&mut self.project.harness(function));
    }

    /// The same, with these apps of the project that the command line's tests import.
    #[track_caller]
    pub fn django_with(&self, apps: &str, function: &str) {
        let folders = ["tests/python", "modelmap-cli/tests/python/owned"].map(|path| repository().join(path));
        let mut command = self.project.harness(function);
        stdout(command.env("HARNESS_APPS", apps).env("PYTHONPATH", std::env::join_paths(folders).unwrap()));
    }

    /// Leaves a file in the project's folder, for Python to read.
    pub fn write(&self, name: &str, text: &str) {
        fs::write(self.project.dir.join(name), text).unwrap();
    }

    /// Turns `$1` into MariaDB's `?`.
    pub fn sql(&self, sql: &str) -> AssertSqlSafe<String> {
        let numbered = (1..10).filter(|_| self.is("mariadb"));
        AssertSqlSafe(numbered.fold(sql.to_owned(), |sql, number| sql.replace(&format!("${number}"), "?")))
    }

    pub async fn execute(&self, sql: &str) -> sqlx::Result<()> {
        DB::execute(&self.pool, sql.to_owned()).await
    }
}

pub fn run<DB: Backend>(test: impl AsyncFnOnce(&Lab<'_, DB>) -> Outcome) {
    let mut project = DB::project().lock().unwrap_or_else(PoisonError::into_inner);
    let project = &*project.get_or_insert_with(|| Project::migrate(DB::KIND));
    tokio::runtime::Builder::new_current_thread().enable_all().build().unwrap().block_on(async {
        let lab = Lab { pool: Pool::connect_with(DB::options(project)).await.unwrap(), project };
        lab.execute(&DB::emptying(&project.names[1..])).await.unwrap();
        let outcome = test(&lab).await;
        lab.pool.close().await;
        outcome.unwrap_or_else(|error| panic!("{error}"));
    });
}
