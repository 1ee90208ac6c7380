//! The build script of [modelmap](https://docs.rs/modelmap). Depend on that crate, with its feature
//! `build`: nothing here is stable.

pub mod scan;
mod script;

pub use script::run;
