//! `modelmap::build()`: real `cargo build`s of scratch crates, and the scan on its own.

mod audit;
mod checkout;
mod constants;
mod dependencies;
mod features;
mod limits;
mod manifest;
mod merging;
mod misreading;
mod names;
mod reading;
mod rebuilding;
pub mod scratch;
