//! A model's tables and columns, laid out once for all its statements.

mod build;
mod defaults;
mod ordering;

use std::fmt;

use modelmap_core::schema::Model;

pub use self::defaults::{Fill, now};
pub use self::ordering::Term;
use super::convert::Fields;
use super::problem::{Converted, Problem};
use super::value::{Cell, Storage};

/// The plan of a model, which is the first, and those of all the models that it leads to.
pub struct Schema {
    pub plans: Vec<Plan>,
}

pub struct Plan {
    pub model: &'static Model,
    /// The model's own table, and then that of each parent which the struct holds.
    pub tables: Vec<Table>,
    /// In the order in which they are selected.
    pub columns: Vec<Column>,
    /// The struct's fields.
    pub parts: Vec<Part>,
    pub lists: Vec<List>,
    /// The model's ordering, as far as Rust can follow it.
    pub ordering: Vec<Term>,
}

pub struct Table {
    pub name: &'static str,
    pub key: Vec<usize>,
    /// The column with the key of the parent's row.
    pub link: Option<usize>,
    /// For `order_with_respect_to`: the column that groups the rows, and `_order`.
    pub order: Option<(usize, usize)>,
}

pub struct Column {
    pub table: usize,
    pub name: String,
    /// The field's name in Rust, or Django's for a column that the struct lacks.
    pub field: &'static str,
    /// Django's `name` and `attname`.
    pub django: [String; 2],
    pub storage: Storage,
    /// Where the struct holds the value.
    pub source: Option<Source>,
    /// The struct that the column refers to, and the `to_field`.
    pub target: Option<(&'static Model, Option<&'static str>)>,
    /// What Django stores if it is given no value.
    pub fill: Fill,
    pub is_generated: bool,
    /// Whether 0 stands for no key yet, as in an imported struct, whose auto key is no `Option`.
    pub zero_is_unset: bool,
}

#[derive(Clone)]
pub struct Source {
    /// The positions of the flattened bases, and last that of the field.
    pub path: Vec<usize>,
    /// The variant, if the field is a union.
    pub member: Option<usize>,
    pub nested: Option<Reference>,
}

/// The column of another plan that a relation refers to.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Reference {
    pub plan: usize,
    pub column: usize,
}

pub struct Part {
    pub field: &'static str,
    pub content: Content,
}

pub enum Content {
    Column(usize),
    Base(Vec<Part>),
    Union(Vec<usize>),
    List(usize),
}

/// A many-to-many field.
pub struct List {
    pub field: &'static str,
    pub django: &'static str,
    pub source: Source,
    /// The column of the plan that the links refer to.
    pub owner: usize,
    pub table: String,
    pub from: String,
    pub to: String,
    pub to_storage: Storage,
    pub is_symmetrical: bool,
    /// The other columns that a new row of a through model needs, or why it cannot be made.
    pub extra: Result<Vec<Column>, String>,
}

impl Schema {
    pub fn root(&self) -> &Plan {
        &self.plans[0]
    }

    /// What a struct holds for a column. NULL if it does not have the column.
    #[inline]
    pub fn value<'a>(&self, row: &'a dyn Fields, column: &Column) -> Converted<Cell<'a>> {
        let Some(source) = &column.source else { return Ok(Cell::Null) };
        match (source.field(row)?, source.nested) {
            (cell, None) => Ok(cell),
            (Cell::Variant(member, _), _) if Some(member) != source.member => Ok(Cell::Null),
            (Cell::Variant(_, cell), nested) => self.key_of(*cell, nested),
            (cell, nested) => self.key_of(cell, nested),
        }
    }

    /// What stands for a related row in a column: the key of a nested struct, or else the cell itself.
    pub fn key_of<'a>(&self, cell: Cell<'a>, nested: Option<Reference>) -> Converted<Cell<'a>> {
        let (Cell::Struct(related), Some(Reference { plan, column })) = (&cell, nested) else {
            return Ok(cell);
        };
        let plan = &self.plans[plan];
        match self.value(*related, &plan.columns[column])? {
            Cell::Null => Err(Problem::new(format_args!(
                "the `{}` has no `{}` to refer to; insert it first, and use the struct that `insert` returns",
                plan.name(),
                plan.columns[column].field
            ))),
            key => Ok(key),
        }
    }
}

impl Source {
    #[inline]
    pub fn field<'a>(&self, row: &'a dyn Fields) -> Converted<Cell<'a>> {
        let mut cell = row.field(self.path[0])?;
        for index in &self.path[1..] {
            let Cell::Struct(base) = cell else { return Err(cell.mismatch("a base class")) };
            cell = base.field(*index)?;
        }
        Ok(cell)
    }
}

impl Plan {
    pub fn name(&self) -> &'static str {
        self.model.decl.rust
    }

    pub fn key(&self) -> &[usize] {
        &self.tables[0].key
    }

    /// A field, as an error names it.
    pub fn place(&self, field: &str) -> impl fmt::Display + use<> {
        format!("`{}.{field}`", self.name())
    }

    /// Whether one statement reads the whole struct.
    pub fn is_flat(&self) -> bool {
        self.lists.is_empty() && self.nested().next().is_none()
    }

    /// The columns whose related row the struct holds.
    pub fn nested(&self) -> impl Iterator<Item = (usize, Reference)> {
        self.columns
            .iter()
            .enumerate()
            .filter_map(|(index, column)| Some((index, column.source.as_ref()?.nested?)))
    }

    /// The column with this Django name, or else with this Rust name.
    pub fn find(&self, name: &str) -> Option<usize> {
        match self.key() {
            [key] if name == "pk" => Some(*key),
            _ => (self.columns.iter().position(|column| column.django.iter().any(|own| own == name)))
                .or_else(|| self.columns.iter().position(|column| column.field == name)),
        }
    }
}
