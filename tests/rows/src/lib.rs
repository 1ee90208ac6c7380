//! Tests of `DjangoRow` and `Stored`, on SQLite, PostgreSQL and MariaDB, with Django as the judge.
//!
//! ```sh
//! cargo test --workspace --manifest-path examples/shared_database/Cargo.toml
//! ```
//!
//! They start their own servers, unless the variables of `scripts/databases` name running ones.
#![cfg(test)]

mod atomicity;
mod choices;
mod compile_fail;
mod enum_binding;
mod hygiene;
mod imported;
mod inheritance;
mod keys;
mod limits;
mod links;
mod relations;
mod samples;
mod saving;
mod support;
mod values;

use modelmap::Export;

/// The models of all tests, which are migrated once for each database.
fn models(export: Export, has_arrays: bool) -> Export {
    let modules = [
        atomicity::models,
        inheritance::models,
        keys::models,
        limits::models,
        links::models,
        relations::models,
        saving::models,
        values::models,
    ];
    let export = modules.into_iter().fold(export, |export, models| models(export));
    if has_arrays { export.model::<values::Arrays>() } else { export }
}
