//! Internals of [modelmap](https://docs.rs/modelmap). Depend on that crate: nothing here is stable.
//!
//! A [`Project`] holds all models at once. It checks the rules across them and renders the files of
//! each app, which [`output`] then writes.

mod admin;
mod bases;
mod beside;
mod declared;
mod dict;
mod file;
mod index;
mod models;
pub mod output;
mod project;
pub mod pydantic;
mod rules;
pub mod shape;
mod support;

pub use file::File;
pub use project::Project;
