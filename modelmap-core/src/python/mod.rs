//! Python's lexical rules, for the parts of modelmap that are ordinary Rust.

pub mod imports;
mod literal;
mod names;

pub use literal::{bytes, docstring, push_string, string};
pub use names::{is_keyword, root_names};
