use std::fmt;
use std::hash::{Hash, Hasher};

use super::{Line, Note, OptionSet, Setting, Wire};
use crate::registry::Kind;

/// A choices enum. It depends on no other type, so the front end renders all of it.
#[derive(Clone, Copy, Debug, Hash)]
pub struct Choices {
    pub name: &'static str,
    pub line: Line,
    pub source: &'static str,
    /// The `choices=` argument of a field.
    pub argument: &'static str,
    /// The values as a list for a CHECK.
    pub allowed: &'static str,
    /// For a flag set, the condition of its CHECK, cut where the field's name goes.
    pub mask: &'static [&'static str],
    pub imports: &'static [&'static str],
    pub kind: Kind,
    /// Characters for text, bytes for a wide integer, digits for a decimal.
    pub length: usize,
    /// The characters in the longest text value.
    pub longest: usize,
    pub places: u32,
    pub range: (i128, i128),
    pub variants: &'static [Variant],
    pub wire: &'static Wire,
    pub pairs: &'static [(ChoiceValue, &'static str)],
    /// The union of the members, and the boundary, for a flag set.
    pub flags: Option<(i128, Boundary)>,
    /// Defaults for the fields that use the enum.
    pub keys: OptionSet,
    pub settings: &'static [Setting],
    /// What an ORM stores otherwise, in a package without the `orm` key.
    pub ignored: Note,
}

#[derive(Clone, Copy, Debug, Hash)]
pub struct Variant {
    pub rust: &'static str,
    pub member: &'static str,
    /// The variant's old Rust name, or `""`.
    pub renamed_from: &'static str,
}

/// What Python does with bits that are not flags.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Boundary {
    Strict,
    Conform,
    Eject,
    Keep,
}

impl Boundary {
    pub const fn name(self) -> &'static str {
        match self {
            Self::Strict => "strict",
            Self::Conform => "conform",
            Self::Eject => "eject",
            Self::Keep => "keep",
        }
    }
}

impl Choices {
    /// The position of the variant with this Rust name.
    pub const fn position(&self, name: &str) -> Option<usize> {
        let mut index = 0;
        each!(variant in self.variants => {
            if crate::konst::equal(variant.rust, name) {
                return Some(index);
            }
            index += 1;
        });
        None
    }
}

/// The stored value of a choice. It compares with strings and numbers directly.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum ChoiceValue {
    /// Text; also a decimal as written, or a date, time, timestamp or duration in ISO 8601.
    Text(&'static str),
    /// An integer.
    Integer(i128),
    /// A float.
    Float(f64),
    /// A boolean.
    Bool(bool),
}

impl Hash for ChoiceValue {
    fn hash<H: Hasher>(&self, state: &mut H) {
        match self {
            Self::Text(text) => text.hash(state),
            Self::Integer(number) => number.hash(state),
            Self::Float(number) => number.to_bits().hash(state),
            Self::Bool(flag) => flag.hash(state),
        }
    }
}

impl fmt::Display for ChoiceValue {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Text(text) => text.fmt(f),
            Self::Integer(number) => number.fmt(f),
            Self::Float(number) => number.fmt(f),
            Self::Bool(flag) => flag.fmt(f),
        }
    }
}

impl PartialEq<&str> for ChoiceValue {
    fn eq(&self, other: &&str) -> bool {
        matches!(self, Self::Text(text) if text == other)
    }
}

impl PartialEq<i64> for ChoiceValue {
    fn eq(&self, other: &i64) -> bool {
        *self == Self::Integer(i128::from(*other))
    }
}

impl PartialEq<f64> for ChoiceValue {
    fn eq(&self, other: &f64) -> bool {
        *self == Self::Float(*other)
    }
}
