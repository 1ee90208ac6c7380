//! Internals of [modelmap](https://docs.rs/modelmap). Depend on that crate: nothing here is stable.
//!
//! [`schema`] is plain data. [`registry`], [`column`](mod@column), [`check`], [`django`] and
//! [`constants`] are `const fn`s over it, which rustc interprets for the associated constants and
//! which run as ordinary code for the files.

#[macro_use]
mod konst;

pub mod audit;
pub mod check;
pub mod column;
pub mod constants;
pub mod django;
pub mod hash;
pub mod order;
pub mod packed;
pub mod python;
pub mod registry;
pub mod schema;

/// String comparisons for other crates' `const fn`s.
pub mod text {
    pub use crate::konst::{equal, is_in_crate};
}
