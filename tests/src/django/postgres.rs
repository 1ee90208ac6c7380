//! What only PostgreSQL has.

use std::collections::BTreeSet;

use modelmap::{DjangoChoices, DjangoModel};
use rust_decimal::Decimal;

use crate::support::{Database, Project, models};

#[derive(DjangoChoices)]
enum Colour {
    Red,
    Green,
}

#[derive(DjangoModel)]
struct Arrays {
    #[django(array, max_length = 5, default = [])]
    words: Vec<String>,
    #[django(array, size = 2, ge = 1, default = [1, 2])]
    numbers: BTreeSet<i32>,
    #[django(array)]
    sparse: Option<Vec<Option<String>>>,
    #[django(array)]
    grid: Option<Vec<Vec<f64>>>,
    #[django(array, default = [1.5], max_digits = 3, decimal_places = 1)]
    prices: Vec<Decimal>,
    #[django(array, default = [Colour::Red])]
    colours: Vec<Colour>,
}

#[derive(DjangoModel)]
#[django(db_tablespace = "pg_default")]
#[django(index(fields = ["name"], opclasses = ["text_pattern_ops"], include = ["rank"], name = "covering", db_tablespace = "pg_default"))]
#[django(unique(fields = ["rank"], deferrable = "deferred"), unique(fields = ["name"], nulls_distinct = false))]
struct Ranked {
    name: Option<String>,
    rank: i32,
    #[django(db_index, db_tablespace = "pg_default", default = 0)]
    score: i32,
}

#[test]
#[ignore = "needs PostgreSQL: see scripts/databases"]
fn arrays_and_index_options() {
    Project::new("postgres", Database::Postgres)
        .install("django.contrib.postgres")
        .export(models![Arrays, Ranked])
        .verify("models/postgres.py");
}
