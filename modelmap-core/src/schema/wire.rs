//! How serde spells an item in JSON, as far as its attributes say.

use std::fmt;
use std::sync::OnceLock;

use super::{FieldType, Line, Model, Slot};

/// The serde facts of a struct or an enum.
#[derive(Clone, Copy, Debug, Hash)]
pub struct Wire {
    pub layout: Layout,
    pub flags: WireFlags,
    /// A model lists only the fields that differ from [`WireField::plain`]; see [`Model::wire_fields`].
    pub fields: &'static [WireField],
    /// A choices enum lists only the variants that differ from [`WireVariant::plain`].
    pub variants: &'static [WireVariant],
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Layout {
    Struct(Style),
    /// A struct with `tag`: the key, and the name that it holds.
    TaggedStruct(&'static str, &'static str),
    External,
    Internal(&'static str),
    /// The keys of the tag and of the content.
    Adjacent(&'static str, &'static str),
    Untagged,
}

/// The body of a struct or a variant.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Style {
    Named,
    Tuple,
    /// Written as its one value. A transparent struct is one too, and lists only that field.
    Newtype,
    Unit,
}

#[derive(Clone, Copy, Debug, Hash)]
pub struct WireField {
    /// The name without `r#`, or the index in a tuple.
    pub rust: &'static str,
    /// The key that serde writes.
    pub json: &'static str,
    /// All keys that serde reads, or nothing if that is only `json`.
    pub reads: &'static [&'static str],
    pub flags: WireFlags,
    /// The path in `with`, `serialize_with` or `deserialize_with`, or `""`.
    pub with: &'static str,
    /// The path in `skip_serializing_if`, or `""`.
    pub skip_if: &'static str,
    /// The field's place in the struct.
    pub position: usize,
    /// `None` for a marker, and for a field that is neither a column nor in the JSON.
    pub ty: Option<Slot>,
    /// The doc comment of a field that is no column.
    pub doc: &'static str,
}

#[derive(Clone, Copy, Debug, Hash)]
pub struct WireVariant {
    pub rust: &'static str,
    pub json: &'static str,
    /// All names that serde reads, or nothing if that is only `json`.
    pub reads: &'static [&'static str],
    pub flags: WireFlags,
    pub style: Style,
    pub fields: &'static [WireField],
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct WireFlags(pub u16);

impl WireFlags {
    pub const NONE: Self = Self(0);
    /// A bare `default` on a field or a struct, or `#[default]` on a variant.
    pub const DEFAULT: Self = Self(1);
    /// `default = "path"`.
    pub const DEFAULT_FN: Self = Self(1 << 1);
    pub const SKIP_SERIALIZING: Self = Self(1 << 2);
    pub const SKIP_DESERIALIZING: Self = Self(1 << 3);
    pub const FLATTEN: Self = Self(1 << 4);
    /// `#[django(exclude)]`.
    pub const EXCLUDE: Self = Self(1 << 5);
    /// `#[django(skip)]`: the field is not among the declaration's.
    pub const NO_COLUMN: Self = Self(1 << 6);
    pub const DENY_UNKNOWN: Self = Self(1 << 7);
    /// `from`, `try_from` or `into`, or `with` on a variant: Rust code decides the JSON. For a
    /// choices enum, which `#[django(serde_repr)]` marks too, the JSON is the stored value.
    pub const CONVERTED: Self = Self(1 << 8);
    pub const UNTAGGED: Self = Self(1 << 9);
    pub const OTHER: Self = Self(1 << 10);
    /// `with`, `serialize_with` or `serde_as`, on a field or a variant.
    pub const WRITES_WITH: Self = Self(1 << 11);
    /// `with`, `deserialize_with` or `serde_as`, on a field or a variant.
    pub const READS_WITH: Self = Self(1 << 12);
    pub const ADAPTED: Self = Self::WRITES_WITH.and(Self::READS_WITH);
    /// `into` on a struct or an enum.
    pub const WRITES_INTO: Self = Self(1 << 13);

    /// Whether any of `flags` is set.
    pub const fn has(self, flags: Self) -> bool {
        self.0 & flags.0 != 0
    }

    pub const fn and(self, flags: Self) -> Self {
        Self(self.0 | flags.0)
    }

    pub const fn without(self, flags: Self) -> Self {
        Self(self.0 & !flags.0)
    }
}

/// A struct or an enum that derives `DjangoField` and is no newtype: a JSON value or a union.
#[derive(Clone, Copy, Debug)]
pub struct Data {
    pub decl: &'static DataDecl,
    /// Each is read as with `json`: a `Shape::Json` around the type, which may be opaque.
    pub types: &'static [FieldType],
    pub file: &'static str,
}

#[derive(Clone, Copy, Debug, Hash)]
pub struct DataDecl {
    pub name: &'static str,
    pub line: Line,
    /// The doc comment as plain text.
    pub doc: &'static str,
    pub wire: &'static Wire,
}

/// The way to a [`Data`]. It may contain itself, so its `FieldType` cannot hold it.
#[derive(Clone, Copy)]
pub enum DataLink {
    Compiled(fn() -> &'static Data),
    /// Filled when the scan has read all models.
    Scanned(&'static OnceLock<Data>),
}

impl fmt::Debug for DataLink {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("DataLink")
    }
}

impl Wire {
    /// A model without serde attributes.
    pub const STRUCT: &Self =
        &Self { layout: Layout::Struct(Style::Named), flags: WireFlags::NONE, fields: &[], variants: &[] };
    /// A choices enum without serde attributes.
    pub const ENUM: &Self = &Self { layout: Layout::External, ..*Self::STRUCT };
    /// A newtype that is written as its value.
    pub const NEWTYPE: &Self = &Self { layout: Layout::Struct(Style::Newtype), ..*Self::STRUCT };

    /// Whether serde's attributes change nothing but perhaps the layout.
    pub fn is_plain(&self) -> bool {
        self.flags == WireFlags::NONE && self.fields.is_empty() && self.variants.is_empty()
    }

    /// The variant with this Rust name, listed or not.
    pub fn variant(&self, rust: &'static str) -> WireVariant {
        self.variants.iter().find(|variant| variant.rust == rust).copied().unwrap_or(WireVariant::plain(rust))
    }
}

impl WireField {
    pub const fn plain(rust: &'static str, position: usize, ty: Option<Slot>) -> Self {
        let flags = WireFlags::NONE;
        Self { rust, json: rust, reads: &[], flags, with: "", skip_if: "", position, ty, doc: "" }
    }

    pub fn is_plain(&self) -> bool {
        self.json == self.rust
            && self.reads.is_empty()
            && self.flags == WireFlags::NONE
            && [self.with, self.skip_if, self.doc] == [""; 3]
    }
}

impl WireVariant {
    pub const fn plain(rust: &'static str) -> Self {
        Self { rust, json: rust, reads: &[], flags: WireFlags::NONE, style: Style::Unit, fields: &[] }
    }

    pub fn is_plain(&self) -> bool {
        self.json == self.rust && self.reads.is_empty() && self.flags == WireFlags::NONE
    }
}

impl Model {
    /// Every field of the struct, in order. Those without `NO_COLUMN` are the declaration's fields.
    pub fn wire_fields(&self) -> Vec<WireField> {
        let listed = self.decl.wire.fields;
        let skipped = listed.iter().filter(|field| field.flags.has(WireFlags::NO_COLUMN)).count();
        let mut columns = self.decl.fields.iter();
        let field_at = |position| match listed.iter().find(|field| field.position == position) {
            Some(field) if field.flags.has(WireFlags::NO_COLUMN) => Some(*field),
            Some(field) => columns.next().map(|column| WireField { ty: Some(column.ty), ..*field }),
            None => columns.next().map(|column| WireField::plain(column.rust, position, Some(column.ty))),
        };
        (0..self.decl.fields.len() + skipped).filter_map(field_at).collect()
    }
}

#[doc(hidden)]
impl FieldType {
    /// The type of a JSON value or a union, with the way to its parts.
    pub const fn with_data(self, link: &'static DataLink, fingerprint: u64) -> Self {
        Self { link: Some(link), fingerprint: crate::hash::mix(self.fingerprint, fingerprint), ..self }
    }

    /// The parts of a JSON value or a union. Nothing for an `Option` or a newtype around one.
    pub fn data(&self) -> Option<&'static Data> {
        match self.link? {
            DataLink::Compiled(load) => Some(load()),
            DataLink::Scanned(cell) => cell.get(),
        }
    }
}
