//! The columns of the table of scalars.

use super::spelling::{self, Adapter, Spelling};
use super::{FieldOption, Kind, Mapping, OptionSet};

/// All that is known of a Rust type that has no parts.
#[derive(Debug)]
pub struct ScalarRow {
    /// The name in messages and in the docs. Generated files hold it, so it must not change.
    pub rust: &'static str,
    /// With the hints, this chooses the Django class and the Python type.
    pub kind: Kind,
    /// The hints that the type gives by itself.
    pub hints: OptionSet,
    /// The least and greatest value of an integer.
    pub range: Option<(i128, i128)>,
    pub excludes_zero: bool,
    pub limit: Limit,
    pub spelling: Spelling,
    pub adapters: &'static [Adapter],
    /// `Default::default()` in Python, if the type has one that Python can hold.
    pub default: Option<&'static str>,
    /// How the importers write the type, if they ever choose it.
    pub import: Option<Import>,
}

/// What a type other than an integer cannot hold, although a column of its kind can.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Limit {
    None,
    /// No more than an `f32`.
    Single,
    /// No more than 96 bits of digits.
    Digits96,
    OneCharacter,
    /// Text with a scheme.
    Url,
    /// Addresses of one protocol, by Django's name for it.
    Protocol(&'static str),
    /// No duration below zero.
    NotNegative,
    /// No duration of more than this many days, either way.
    Days(u32),
    /// No timestamp before this one, in UTC.
    From(&'static str),
    /// No timestamp after this one, in UTC.
    Until(&'static str),
}

#[derive(Clone, Copy, Debug)]
pub struct Import {
    /// The word by which the importers' Python knows the type.
    pub name: &'static str,
    /// The type with full paths, and at most one generic argument.
    pub path: &'static str,
    /// The Python classes that the type holds in full. A subclass is held too, less its own rules.
    pub classes: &'static [&'static str],
    /// The classes whose values the type holds, while it also holds others.
    pub narrower: &'static [&'static str],
}

pub(super) const fn row(rust: &'static str, kind: Kind, spelling: Spelling) -> ScalarRow {
    ScalarRow {
        rust,
        kind,
        hints: 0,
        range: None,
        excludes_zero: false,
        limit: Limit::None,
        spelling,
        adapters: &[],
        default: None,
        import: None,
    }
}

pub(super) const fn signed(rust: &'static str, kind: Kind, bits: u32) -> ScalarRow {
    let limit = 1 << (bits - 1);
    ScalarRow { range: Some((-limit, limit - 1)), ..row(rust, kind, Spelling::Plain).default("0") }
}

pub(super) const fn unsigned(rust: &'static str, kind: Kind, bits: u32) -> ScalarRow {
    ScalarRow { range: Some((0, (1 << bits) - 1)), ..signed(rust, kind, bits) }
}

pub(super) const fn non_zero(rust: &'static str, integer: ScalarRow) -> ScalarRow {
    ScalarRow { rust, excludes_zero: true, import: None, ..integer }
}

impl ScalarRow {
    pub(super) const fn hint(self, hint: FieldOption) -> Self {
        Self { hints: hint.bit(), ..self }
    }

    pub(super) const fn limit(self, limit: Limit) -> Self {
        Self { limit, ..self }
    }

    pub(super) const fn adapters(self, adapters: &'static [Adapter]) -> Self {
        Self { adapters, ..self }
    }

    pub(super) const fn default(self, python: &'static str) -> Self {
        Self { default: Some(python), ..self }
    }

    pub(super) const fn import(
        self,
        name: &'static str,
        path: &'static str,
        classes: &'static [&'static str],
        narrower: &'static [&'static str],
    ) -> Self {
        Self { import: Some(Import { name, path, classes, narrower }), ..self }
    }

    /// The Django class and the Python type of a field without options.
    pub const fn mapping(&self) -> &'static Mapping {
        super::select(self.kind, self.hints)
    }

    /// The spelling under `#[serde(with = "path")]`, if the path is one of the type's own crate.
    pub fn adapted(&self, path: &str) -> Option<Spelling> {
        spelling::adapted(self.adapters, path)
    }
}
