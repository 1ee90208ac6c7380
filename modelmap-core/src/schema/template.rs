use super::{Site, Slot, Value};
use crate::registry::Kind;

/// A part of a Python expression. The front end writes the fixed parts; the others wait until the
/// model's fields, inherited ones included, are known.
#[derive(Clone, Copy, Debug, Hash)]
pub enum Piece {
    Code(&'static str),
    /// `name=` in the call that makes an index or a constraint.
    Argument(&'static str),
    /// The Django name of a field.
    Field(&'static Mention),
    /// A literal of the mentioned field's type.
    Literal(&'static Mention, Value),
    /// An `output_field` for values like those of the mentioned field.
    Class(&'static Mention),
    /// Writes nothing: an operator and its two sides, whose types must go together. Its result is the next
    /// [`Operand::Step`].
    Step(Operator, Operand, Operand, Site),
    /// Writes nothing: what follows goes into an index, so it must depend on the row alone.
    Indexed,
    /// Writes nothing: the field must suit its role.
    Require(&'static Mention),
    /// Writes nothing: a generated column is NULL where this field is.
    Passes(&'static Mention),
    /// A quoted constraint name, made from the table's name and this text.
    ConstraintName(&'static str),
    /// Like [`Piece::ConstraintName`], within the shorter limit for an index.
    IndexName(&'static str),
    /// The quoted label of a model.
    Model(Slot),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
    /// `unwrap_or`.
    Fallback,
    /// This and `Store` give no result. After them, steps are counted from 0 again.
    Compare,
    /// The left side is the value of a generated column or of an index.
    Store,
}

#[derive(Clone, Copy, Debug, Hash)]
pub enum Operand {
    Field(&'static Mention),
    /// A literal beside the mentioned field.
    Literal(&'static Mention, Value),
    Fixed(Kind),
    /// The result of an earlier step. Nested terms would pass rustc's limit on the depth of a constant.
    Step(usize),
    Unknown,
}

/// A field that an option refers to, by its Rust name or its Django name.
#[derive(Clone, Copy, Debug, Hash)]
pub struct Mention {
    pub name: &'static str,
    /// The lookups after the name, such as `__title`.
    pub path: &'static str,
    pub role: Role,
    pub site: Site,
}

/// Why a field is mentioned, which decides what it must be.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Role {
    Any,
    Display,
    Ordering,
    /// A column of the model's own table.
    Column,
    /// A part of a composite primary key.
    KeyPart,
    Relation,
    /// The key of a generic foreign key to Django's `ContentType`.
    ContentType,
    Date,
    Text,
    Arithmetic,
    /// An operand of `%`, which PostgreSQL has only for exact numbers.
    Remainder,
    /// The operand of `abs()`, which PostgreSQL has only for numbers.
    Magnitude,
    /// An operand of `*`, `/` or `%` where no `output_field` says what they give.
    Factor,
    /// A field on either side of a `-` in a generated column.
    Difference,
    /// An operand of `*` or `/`, or a field after a minus sign.
    Scaled,
    /// An operand of a generated column.
    Source,
}

/// An index or a constraint.
#[derive(Clone, Copy, Debug, Hash)]
pub struct Entry {
    /// The name that the user gave, or `""`.
    pub name: &'static str,
    /// What the entry is named after if it has no name, or `""`.
    pub subject: &'static str,
    /// The one field that the entry makes unique for all rows, or `""`.
    pub unique_field: &'static str,
    pub site: Site,
    pub pieces: &'static [Piece],
}

/// A `name = value` line of a class, other than a field of the struct.
#[derive(Clone, Copy, Debug, Hash)]
pub struct Attribute {
    pub name: &'static str,
    pub kind: AttributeKind,
    pub site: Site,
    pub pieces: &'static [Piece],
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum AttributeKind {
    Meta,
    CompositeKey,
    GenericForeignKey,
    GenericRelation,
    Manager,
}

impl Entry {
    /// Whether the name is made from the table's, so that only a concrete class can hold the entry.
    pub const fn is_named_after_table(&self) -> bool {
        each!(piece in self.pieces => {
            if matches!(piece, Piece::ConstraintName(_) | Piece::IndexName(_)) {
                return true;
            }
        });
        false
    }
}
