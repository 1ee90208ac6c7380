//! Every integration test, in one binary, so that the workspace is linked once.

#![cfg(test)]
#![allow(dead_code, reason = "the models here are derived from, and never constructed")]

mod admin;
mod any_text;
mod beside;
mod building;
mod changing;
mod compatibility;
mod compile_fail;
mod constrained;
mod custom_fields;
mod databases;
mod django;
mod docs;
mod dump;
mod enums;
mod fixtures;
mod hygiene;
mod internals;
mod pydantic;
mod random_edits;
mod random_schemas;
mod refusals;
mod renamed_from;
mod shapes;
mod support;
mod system_checks;
mod writing;
