//! The associated constants of a model.
//!
//! They are associated constants of a generic type, which rustc evaluates only when a program uses
//! them. Anything evaluated for every model makes a build several times slower.

mod ladder;
mod tables;

pub use ladder::{Constants, Rendered};

use crate::schema::{ChoiceValue, OnDelete};

/// A field of a model, in `DjangoModel::FIELDS`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct FieldInfo {
    /// The name of the struct's field, without `r#`.
    pub rust_name: &'static str,
    /// The name of the Django field.
    pub name: &'static str,
    /// The database column. Empty for a many-to-many field, which has none.
    pub column: &'static str,
    /// The field class, such as `"CharField"`.
    pub class: &'static str,
    /// Whether the column may hold NULL.
    pub nullable: bool,
}

/// The choices of one field, in `DjangoModel::CHOICES`.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct FieldChoices {
    /// The name of the Django field.
    pub field: &'static str,
    /// Each stored value with its label.
    pub choices: &'static [(ChoiceValue, &'static str)],
}

/// A relation of a model, in `DjangoModel::RELATIONS`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Relation {
    /// The name of the Django field, or of a union's property.
    pub field: &'static str,
    /// How the relation is stored.
    pub kind: RelationKind,
    /// The target as `"app.Model"`. A union has one for each variant.
    pub targets: &'static [&'static str],
    /// The rule of a relation that is stored in key columns.
    pub on_delete: Option<OnDelete>,
    /// The join table of a many-to-many relation, unless Python owns its through model.
    pub join_table: Option<JoinTable>,
}

/// How a [`Relation`] is stored.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum RelationKind {
    /// A `ForeignKey`.
    ForeignKey,
    /// A `OneToOneField`.
    OneToOne,
    /// A `ManyToManyField`.
    ManyToMany,
    /// A union of models, as one nullable key for each variant.
    Union,
    /// A union of models, or a list of them, in a `JSONField`.
    JsonUnion,
}

/// The table that links the rows of a many-to-many [`Relation`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct JoinTable {
    /// The name of the table.
    pub name: &'static str,
    /// The column with the key of the model that has the field.
    pub source_column: &'static str,
    /// The column with the key of the target. Empty if the target is `settings.AUTH_USER_MODEL`,
    /// whose name only Django knows.
    pub target_column: &'static str,
}
