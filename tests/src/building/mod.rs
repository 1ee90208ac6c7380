//! `modelmap::build()`: real `cargo build`s of scratch crates, and the scan on its own.

mod audit;
mod constants;
mod dependencies;
mod limits;
mod manifest;
mod names;
mod reading;
mod rebuilding;
pub mod scratch;
