//! The schema that Rust and Django share.

pub mod choices;
pub mod models;
