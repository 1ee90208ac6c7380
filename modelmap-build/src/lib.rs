//! The build script of [modelmap](https://docs.rs/modelmap). Depend on that crate, with its feature
//! `build`: nothing here is stable.

mod publish;
pub mod scan;
pub mod schema;
mod script;
pub mod trial;

pub use script::run;
