//! The command line. The doc comments are its `--help`.

use std::path::PathBuf;

use clap::{Args, Parser, Subcommand, ValueEnum};

use crate::import::django;

/// One schema for Rust and Django
#[derive(Parser)]
#[command(
    name = "modelmap",
    version,
    after_help = "Exit status: 0 done, 1 --check found a difference, 2 error"
)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Subcommand)]
pub enum Command {
    /// Set a package up: the dependencies, build.rs and a Django project
    ///
    /// It overwrites nothing, says what it sets and why, and needs no Python.
    Init(Init),
    /// Build, migrate, and serve the Django admin on localhost
    ///
    /// It makes a virtual environment for Django, and asks before it migrates a database that it did
    /// not make. The database is that of DATABASE_URL, in the environment or in .env, or else SQLite.
    Serve(Serve),
    /// Write a package's Django apps, as its build script does, without building it
    Export {
        /// Write nothing; print a diff and exit with 1 if a file is out of date
        #[arg(long)]
        check: bool,
        #[command(flatten)]
        package: Package,
    },
    /// Print a package's models as a Mermaid entity-relationship diagram
    Diagram {
        #[command(flatten)]
        package: Package,
    },
    /// Turn existing Python models into Rust structs
    #[command(subcommand)]
    Import(Source),
    /// Hand the fields of a Django project's apps to Rust, and leave all other Python where it is
    ///
    /// Run it in the folder of manage.py. It writes the structs, sets the package up, and gives each
    /// class a generated base in place of its fields. If the build, `check` or `makemigrations --check`
    /// then fails, every file is put back as it was.
    #[command(
        after_help = "Example: modelmap adopt --settings config.settings shop --out ../service/src/models.rs"
    )]
    Adopt(Adopt),
}

#[derive(Args)]
pub struct Adopt {
    /// The labels of the apps
    #[arg(value_name = "APP", required = true)]
    pub apps: Vec<String>,
    /// The project's settings module, such as config.settings
    #[arg(long, value_name = "MODULE", env = "DJANGO_SETTINGS_MODULE")]
    pub settings: String,
    /// The new file for the structs, in a Cargo package
    #[arg(long, value_name = "FILE")]
    pub out: PathBuf,
    /// The project's interpreter [default: that of the active virtual environment, else python3]
    #[arg(long, value_name = "PATH")]
    pub python: Option<PathBuf>,
    /// The package's Cargo.toml [default: the nearest one to --out]
    #[arg(long, value_name = "PATH")]
    pub manifest_path: Option<PathBuf>,
}

#[derive(Args, Default)]
pub struct Init {
    /// Depend on the checkout of modelmap in this folder [default: where this command came from]
    #[arg(long, value_name = "DIR", conflicts_with = "git")]
    pub path: Option<PathBuf>,
    /// Depend on modelmap in this git repository
    #[arg(long, value_name = "URL")]
    pub git: Option<String>,
    /// The package's Cargo.toml [default: the nearest one]
    #[arg(long, value_name = "PATH")]
    pub manifest_path: Option<PathBuf>,
}

#[derive(Args)]
pub struct Serve {
    /// The port on 127.0.0.1; 0 takes any free one
    #[arg(long, value_name = "N", default_value_t = 8000)]
    pub port: u16,
    /// The package's Cargo.toml [default: the nearest one]
    #[arg(long, value_name = "PATH")]
    pub manifest_path: Option<PathBuf>,
}

#[derive(Subcommand)]
pub enum Source {
    /// Import the models of a Django project; needs no database
    ///
    /// Run it in the folder of manage.py. The project is loaded by its own interpreter, and what
    /// cannot be carried over is listed on standard error.
    #[command(
        after_help = "Example: modelmap import django --settings config.settings shop --out src/models.rs"
    )]
    Django(Django),
    /// Import the Pydantic models and dataclasses of some modules, and all that they refer to
    ///
    /// Run it where Python can import the modules. Standard error lists the fields whose documents may
    /// not survive, and the validators, methods and whatever else cannot be carried over.
    #[command(after_help = "Example: modelmap import pydantic shop.schemas --out src/models.rs")]
    Pydantic(Pydantic),
}

#[derive(Args)]
pub struct Django {
    /// The labels of the apps to import [default: every app with models, Django's own included]
    #[arg(value_name = "APP")]
    pub apps: Vec<String>,
    /// The project's settings module, such as config.settings
    #[arg(long, value_name = "MODULE", env = "DJANGO_SETTINGS_MODULE")]
    pub settings: String,
    /// What to write
    #[arg(long, value_enum, default_value = "rust")]
    pub to: Language,
    #[command(flatten)]
    pub structs: Structs,
    #[command(flatten)]
    pub import: Import,
}

/// What the user wants of the structs that `import django` writes.
#[derive(Args, Default)]
pub struct Structs {
    /// Derive DjangoRow, so that the structs read and write their rows with sqlx
    #[arg(long)]
    pub rows: bool,
    /// Add a derive to each struct and enum, such as PartialEq or schemars::JsonSchema
    #[arg(long = "derive", value_name = "PATH", value_delimiter = ',', value_parser = django::derive_path)]
    pub derives: Vec<String>,
    /// Give a field a Rust type, such as shop.Order.address=crate::Address
    #[arg(long = "type", value_name = "app.Model.field=RUST_TYPE", value_parser = django::field_type)]
    pub types: Vec<(String, String)>,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum Language {
    /// Structs that derive DjangoModel
    Rust,
    /// One module of Pydantic models, with nested relations
    Pydantic,
}

#[derive(Args)]
pub struct Pydantic {
    /// A module, such as shop.schemas, or one class of it, such as shop.schemas:Order
    #[arg(value_name = "MODULE[:Class]", required = true)]
    pub modules: Vec<String>,
    /// Leave this class out; a field that holds it takes any JSON
    #[arg(long, value_name = "CLASS")]
    pub exclude: Vec<String>,
    /// How to store the models that a model holds
    #[arg(long, value_enum, default_value = "tables")]
    pub nested: Nested,
    /// The type of a column for Python's int, unless its bounds need i64
    #[arg(long, value_enum, default_value = "i32")]
    pub int: Integer,
    /// List every class and field in the summary
    #[arg(long)]
    pub verbose: bool,
    #[command(flatten)]
    pub import: Import,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum Nested {
    /// Each class has a table, with foreign keys and many-to-many fields between them
    Tables,
    /// Only the named classes have tables, and all that they hold is typed JSON
    Json,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum Integer {
    /// IntegerField
    I32,
    /// BigIntegerField
    I64,
}

/// What all importers take.
#[derive(Args)]
pub struct Import {
    /// The project's interpreter [default: that of the active virtual environment, else python3]
    #[arg(long, value_name = "PATH")]
    pub python: Option<PathBuf>,
    /// The file to write [default: standard output]; one that was edited is never replaced
    #[arg(long, value_name = "FILE")]
    pub out: Option<PathBuf>,
    /// Write nothing; print a diff and exit with 1 if the file is out of date
    #[arg(long, requires = "out")]
    pub check: bool,
}

#[derive(Args)]
pub struct Package {
    /// The package's Cargo.toml [default: the nearest one]
    #[arg(long, value_name = "PATH")]
    pub manifest_path: Option<PathBuf>,
    /// Cargo features to turn on, separated by commas
    #[arg(long, short = 'F', value_delimiter = ',')]
    pub features: Vec<String>,
    /// Leave the package's default features off
    #[arg(long)]
    pub no_default_features: bool,
}
