//! The parts of `modelmap-core` that no user calls, each on its own.

mod layers;
mod packing;
mod room;
mod wrapping;

use modelmap_build::scan;
use modelmap_core::schema::Model;

use crate::random_schemas::dice::Dice;
use crate::random_schemas::schema;
use crate::support::Database;

/// The models of those random schemas that the scan accepts.
fn random_models(schemas: u64) -> Vec<&'static Model> {
    let source = |seed| schema::source(&mut Dice::new(seed, Database::Postgres, true));
    let projects = (0..schemas).filter_map(|seed| scan::source("app", &source(seed)).ok());
    let models: Vec<_> = projects.flat_map(|project| project.models).collect();
    assert!(models.len() as u64 > schemas / 2, "only {} models", models.len());
    models
}
