#![cfg_attr(doc, doc = modelmap_derive::manual_page!("README.md"))]
#![cfg_attr(not(doc), doc = "One schema for Rust and Django.")]
#![warn(missing_docs)]

#[cfg(feature = "serde")]
pub mod dump;
mod error;
mod export;
#[cfg(feature = "serde")]
pub mod fixture;
#[cfg(doc)]
pub mod guide;
mod known;
#[cfg(feature = "serde")]
pub mod pydantic;
#[cfg(any(feature = "sqlx-postgres", feature = "sqlx-sqlite", feature = "sqlx-mysql"))]
// What generated code uses is hidden, which the lint does not see through a re-export.
#[allow(missing_docs)]
mod row;
mod traits;
#[cfg(feature = "serde")]
mod wire;

#[doc(hidden)]
#[path = "private.rs"]
pub mod __private;

pub use error::Error;
pub use export::Export;
pub use modelmap_core::constants::{FieldChoices, FieldInfo, JoinTable, Relation, RelationKind};
pub use modelmap_core::schema::{ChoiceValue, FieldType, OnDelete};
#[doc = include_str!("derives/choices.md")]
pub use modelmap_derive::DjangoChoices;
#[doc = include_str!("derives/field.md")]
pub use modelmap_derive::DjangoField;
#[doc = include_str!("derives/model.md")]
pub use modelmap_derive::DjangoModel;
#[doc = include_str!("derives/row.md")]
pub use modelmap_derive::DjangoRow;
#[cfg(any(feature = "sqlx-postgres", feature = "sqlx-sqlite", feature = "sqlx-mysql"))]
#[doc(hidden)]
pub use row::private as __row;
#[cfg(any(feature = "sqlx-postgres", feature = "sqlx-sqlite", feature = "sqlx-mysql"))]
pub use row::{DjangoRow, RowDatabase, Stored};
pub use traits::{DjangoChoices, DjangoField, DjangoModel, UnknownChoice};

/// Writes the Django apps of the package that is being built. Call it from `build.rs`.
///
/// ```no_run
/// modelmap::build();
/// ```
///
/// It finds the models in the source of the library and the binaries, and writes them under the `out`
/// folder of `[package.metadata.modelmap]`. The derive then checks what it found against rustc's own
/// reading, so a build that succeeds has the right files. With `MODELMAP_CHECK=1` it writes nothing,
/// and fails the build if a file is out of date.
///
/// It does not expand macros. For models that a macro makes, use [`Export`].
/// [The guide](guide::build) lists the settings and the limits.
#[cfg(feature = "build")]
pub fn build() {
    modelmap_build::run();
}
