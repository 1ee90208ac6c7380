#![doc = include_str!("../README.md")]
#![warn(missing_docs)]

#[cfg(feature = "build")]
mod build;
#[cfg(feature = "serde")]
pub mod dump;
mod error;
mod export;
#[cfg(feature = "serde")]
pub mod fixture;
mod known;
mod output;
#[cfg(feature = "build")]
mod scan;
mod traits;
#[cfg(feature = "serde")]
mod wire;

#[doc(hidden)]
#[path = "private.rs"]
pub mod __private;

#[cfg(feature = "build")]
pub use build::build;
pub use error::Error;
pub use export::Export;
pub use modelmap_core::constants::{FieldChoices, FieldInfo, JoinTable, Relation, RelationKind};
pub use modelmap_core::schema::{ChoiceValue, FieldType, OnDelete};
pub use modelmap_derive::{DjangoChoices, DjangoField, DjangoModel};
pub use traits::{DjangoChoices, DjangoField, DjangoModel, UnknownChoice};
