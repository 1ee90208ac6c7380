//! Rust source as data. `python/modelmap_import/rust.py` builds it, and [`print`] lays it out.

mod attribute;
mod layout;

use serde::Deserialize;

pub use layout::print;

/// A file, or a module in it.
#[derive(Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Module {
    /// Empty for the file itself.
    pub name: String,
    pub doc: String,
    /// Whole paths, such as `chrono::Utc`, in any order.
    pub uses: Vec<String>,
    pub items: Vec<Item>,
    /// Source that is already laid out, for the top level of a file.
    pub functions: Vec<String>,
    pub modules: Vec<Module>,
}

/// A struct or an enum.
#[derive(Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Item {
    pub is_enum: bool,
    pub name: String,
    pub doc: String,
    pub derives: Vec<String>,
    pub attributes: Vec<Argument>,
    pub members: Vec<Member>,
    /// The type inside a newtype, which has no members.
    pub wraps: Option<String>,
    /// Source that follows the item, laid out but not indented.
    pub impls: String,
    /// Attributes to try in turn if modelmap refuses these.
    pub fallbacks: Vec<Vec<Argument>>,
    /// Attributes that say less than the model does, for when no others compile.
    pub last_resort: Option<Vec<Argument>>,
}

/// A field or a variant.
#[derive(Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Member {
    pub name: String,
    /// A plain comment above it.
    pub comment: String,
    pub doc: String,
    pub attributes: Vec<Argument>,
    /// A field's type, or the type that a variant wraps.
    #[serde(rename = "type")]
    pub ty: Option<String>,
    pub discriminant: Option<i64>,
    /// What the summary says if the field is written in this form.
    pub note: String,
    /// Forms of the field to try in turn if modelmap refuses this one.
    pub fallbacks: Vec<Member>,
    /// A form that says less than the Django field does, for when no other compiles.
    pub last_resort: Option<Box<Member>>,
}

/// An attribute, or a part of one. A group with nothing in it is not printed.
#[derive(Debug, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Argument {
    Word(String),
    Pair(String, Value),
    Group(String, Vec<Argument>),
}

#[derive(Debug, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Value {
    /// A string, not yet escaped.
    Text(String),
    /// Any other literal, a path or an expression.
    Code(String),
    List(Vec<Value>),
    Tuple(Vec<Value>),
    Python {
        code: String,
        imports: Vec<String>,
    },
}
