//! The schema as plain data.
//!
//! A *declaration* holds all that the front end can tell from one item. It names types only by
//! their index in a table beside it, which rustc fills for the derive and the scan for the files.

mod admin;
mod beside;
mod choices;
mod databases;
mod field_type;
pub mod fingerprint;
mod model;
mod template;
mod value;
mod wire;

pub use admin::{AdminName, AdminOption};
pub use beside::{Beside, Note, Orm};
pub use choices::{Boundary, ChoiceValue, Choices, Variant};
pub use databases::{Database, Databases};
pub use field_type::{Collection, CustomClass, FieldType, Member, Newtype, NewtypeDecl, Shape, Union};
pub(crate) use model::find_setting;
pub use model::{Extends, Field, Flatten, Identity, Line, Model, ModelDecl, ModelKind, ModelRef, PrimaryKey};
pub use template::{Attribute, AttributeKind, Entry, Mention, Operand, Operator, Piece, Role};
pub use value::{ChoiceList, Number, OnDelete, Setting, Text, TextFormat, Value};
pub use wire::{Data, DataDecl, DataLink, Layout, Style, Wire, WireField, WireFlags, WireVariant};

pub use crate::registry::{FieldOption, OptionSet};

/// The files that each app gets beside `models.py`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Extras {
    /// `admin.py`.
    pub admin: bool,
    /// `schemas.py`.
    pub pydantic: bool,
}

/// The index of a token in its item's table of spans.
pub type Site = u32;

/// The index of a type in its item's table of types.
pub type Slot = usize;
