//! A Django project with the admin, on a database whose tables the ORM makes.
//!
//! The key `orm` is a package's, so each library has a package of its own, and all use this file.

#[path = "../src/support/process.rs"]
mod process;
// The other tests use the rest.
#[allow(dead_code)]
#[path = "../src/support/python.rs"]
mod python;
#[path = "../rows/src/support/servers.rs"]
mod servers;

use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::Command;

use modelmap::Export;

use process::{lock, repository, stdout, target_dir};

/// The app of the models that only PostgreSQL can have.
const POSTGRES_APP: &str = "postgres_only";

pub struct Site {
    dir: PathBuf,
    kind: &'static str,
    /// SQLite's file, or the name of PostgreSQL's database.
    database: String,
    _lock: File,
}

impl Site {
    /// `kind` is `"sqlite"` or `"postgres"`. The files of `Export` must be those of the build script.
    pub fn new(kind: &'static str, models: fn(Export) -> Export) -> Self {
        let dir = target_dir().join("projects").join(format!("{}-{kind}", env!("CARGO_PKG_NAME")));
        let _lock = lock(&dir);
        if dir.exists() {
            fs::remove_dir_all(&dir).unwrap();
        }
        models(Export::new(&dir)).admin(true).write().unwrap();
        for app in ["service", POSTGRES_APP] {
            for file in ["models.py", "admin.py", "_modelmap/declared.py", "_modelmap/beside/facts.py"] {
                let read = |dir: &Path| fs::read_to_string(dir.join(app).join(file)).unwrap();
                assert_eq!(read(&dir), read(&Path::new(env!("CARGO_MANIFEST_DIR")).join("generated")));
            }
        }
        if kind != "postgres" {
            fs::remove_dir_all(dir.join(POSTGRES_APP)).unwrap();
        }
        fs::copy(repository().join("tests/python/beside/settings.py"), dir.join("local_settings.py"))
            .unwrap();
        let mut site = Self { dir, kind, database: String::new(), _lock };
        site.database = stdout(&mut site.harness("__init__.py::show_database")).trim().to_owned();
        site
    }

    pub fn is_postgres(&self) -> bool {
        self.kind == "postgres"
    }

    pub fn url(&self) -> String {
        match self.is_postgres() {
            true => {
                let folder = servers::address(self.kind);
                format!("postgres://postgres@localhost:5432/{}?host={}", self.database, folder.display())
            }
            false => format!("sqlite://{}?mode=rwc", self.database),
        }
    }

    /// Requires `check --database default` to be silent, migrates Django's own tables, and runs the
    /// function `edit` of a file in `tests/python/beside`.
    #[track_caller]
    pub fn edit(&self, file: &str) {
        stdout(self.harness(&format!("{file}::edit")).arg("--migrate"));
    }

    fn harness(&self, function: &str) -> Command {
        let mut command = python::python();
        let apps = "django.contrib.admin django.contrib.messages django.contrib.sessions";
        command.current_dir(&self.dir).env("DJANGO_SETTINGS_MODULE", "harness.settings");
        command.env("HARNESS_DATABASE", self.kind).env("HARNESS_SILENCED", "").env("HARNESS_APPS", apps);
        if self.is_postgres() {
            command.env("HARNESS_APPS", format!("{apps} django.contrib.postgres"));
            command.env(servers::variable(self.kind), servers::address(self.kind));
        }
        command.args(["-m", "harness"]).arg(repository().join("tests/python/beside").join(function));
        command
    }
}
