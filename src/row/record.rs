//! A fetched row, as the struct that is made from it sees it.

use std::collections::HashMap;

use serde::de::DeserializeOwned;

use super::convert::Load;
use super::driver::Cells;
use super::plan::{Content, Part, Plan, Reference, Schema};
use super::problem::{Converted, Problem};
use super::value::{Cell, Identity, json};

/// Nested structs are built by recursion, and this is half the stack of a thread that Rust starts.
const STACK_BUDGET: usize = 1 << 20;

/// The position of a column that a query does not give.
pub const ABSENT: usize = usize::MAX;

/// What has been fetched of one plan, to fill the structs that lead to it.
#[derive(Default)]
pub struct Related {
    pub rows: Vec<Box<dyn Cells>>,
    /// The row with a value in a column, or `None` if it was asked for in vain.
    pub index: HashMap<(usize, Identity), Option<usize>>,
    /// The items of a list, for each owner.
    pub links: HashMap<(usize, Identity), Vec<Link>>,
}

pub enum Link {
    Key(Cell<'static>),
    Row(usize),
}

#[derive(Clone, Copy)]
pub struct Record<'a> {
    schema: &'a Schema,
    /// One for each plan, or nothing if the struct has no relations.
    related: &'a [Related],
    plan: usize,
    parts: &'a [Part],
    row: &'a dyn Cells,
    /// Where the row has each column, unless it has them in the plan's order.
    positions: Option<&'a [usize]>,
    /// The row whose struct holds this one.
    holder: Option<&'a Record<'a>>,
    /// Where the stack stood at the outermost struct.
    stack: usize,
}

impl<'a> Record<'a> {
    #[inline]
    pub fn new(schema: &'a Schema, plan: usize, row: &'a dyn Cells, positions: Option<&'a [usize]>) -> Self {
        let parts = &schema.plans[plan].parts;
        Self { schema, related: &[], plan, parts, row, positions, holder: None, stack: stack_position() }
    }

    pub fn with_related(self, related: &'a [Related]) -> Self {
        Self { related, ..self }
    }

    fn plan(&self) -> &'a Plan {
        &self.schema.plans[self.plan]
    }

    /// The value of a field, read in the way `W`.
    #[inline]
    pub fn load<T: Load<W>, W>(&self, index: usize) -> Converted<T> {
        self.field(index, T::load)
    }

    pub fn json<T: DeserializeOwned>(&self, index: usize) -> Converted<T> {
        self.field(index, json::load)
    }

    #[inline]
    fn field<T>(&self, index: usize, load: impl FnOnce(Cell<'_>) -> Converted<T>) -> Converted<T> {
        self.cell(index).and_then(load).map_err(|problem| self.blame(self.parts[index].field, problem))
    }

    /// The value of a column, with its place in any error.
    pub fn column(&self, column: usize) -> Converted<Cell<'a>> {
        self.value(column).map_err(|problem| self.blame(self.plan().columns[column].field, problem))
    }

    #[inline]
    fn value(&self, column: usize) -> Converted<Cell<'a>> {
        let position = self.positions.map_or(column, |positions| positions[column]);
        self.row.cell(position, &self.plan().columns[column].storage)
    }

    #[cold]
    fn blame(&self, field: &str, problem: Problem) -> Problem {
        let place = self.plan().place(field);
        let key: Converted<Vec<_>> = self.plan().key().iter().map(|column| self.value(*column)).collect();
        match key.as_deref() {
            Ok([key]) => problem.at(format_args!("{place} of the row with the key {key}")),
            Ok(parts) => {
                problem.at(format_args!("{place} of the row with the key {}", Cell::List(parts.to_vec())))
            }
            Err(_) => problem.at(place),
        }
    }

    fn cell(&self, index: usize) -> Converted<Cell<'_>> {
        match &self.parts[index].content {
            Content::Column(column) => self.held(*column),
            Content::Base(parts) => Ok(Cell::Record(Box::new(Record { parts, ..*self }))),
            Content::Union(columns) => self.variant(columns),
            Content::List(list) => self.items(*list),
        }
    }

    #[inline]
    fn held(&self, column: usize) -> Converted<Cell<'_>> {
        let (cell, column) = (self.value(column)?, &self.plan().columns[column]);
        match column.source.as_ref().and_then(|source| source.nested) {
            Some(reference) if !cell.is_null() => self.referred(reference, &cell),
            _ if column.storage.blank_is_none && matches!(&cell, Cell::Text(text) if text.is_empty()) => {
                Ok(Cell::Null)
            }
            _ => Ok(cell),
        }
    }

    fn referred(&self, Reference { plan, column }: Reference, key: &Cell<'_>) -> Converted<Cell<'_>> {
        match self.related[plan].index.get(&(column, key.identity())) {
            Some(Some(row)) => self.nested(plan, *row),
            _ => Err(Problem::new(format_args!(
                "there is no `{}` with the key {key}",
                self.schema.plans[plan].name()
            ))),
        }
    }

    fn variant(&self, columns: &[usize]) -> Converted<Cell<'_>> {
        let mut variant = Cell::Null;
        for (member, column) in columns.iter().enumerate() {
            match self.held(*column)? {
                Cell::Null => {}
                cell if variant.is_null() => variant = Cell::Variant(member, Box::new(cell)),
                _ => return Err(Problem::new("the keys of two variants are set; clear one")),
            }
        }
        Ok(variant)
    }

    fn items(&self, index: usize) -> Converted<Cell<'_>> {
        let list = &self.plan().lists[index];
        let links = self.related[self.plan].links.get(&(index, self.value(list.owner)?.identity()));
        let item = |link: &Link| match (link, list.source.nested) {
            (Link::Row(row), Some(reference)) => self.nested(reference.plan, *row),
            (Link::Key(key), _) => Ok(key.clone()),
            (Link::Row(_), None) => Ok(Cell::Null),
        };
        links.into_iter().flatten().map(item).collect::<Converted<_>>().map(Cell::List)
    }

    fn nested(&self, plan: usize, row: usize) -> Converted<Cell<'_>> {
        const REMEDY: &str = "give the field the type of the key, with `foreign_key` or `many_to_many`";
        let row = &*self.related[plan].rows[row];
        let mut holders = std::iter::successors(Some(self), |record| record.holder);
        if holders.any(|holder| std::ptr::addr_eq(holder.row, row)) {
            return Err(Problem::new(format_args!(
                "the rows refer to each other in a cycle, so their structs would have no end; {REMEDY}"
            )));
        }
        if self.stack.abs_diff(stack_position()) > STACK_BUDGET {
            return Err(Problem::new(format_args!("the rows are nested too deeply; {REMEDY}")));
        }
        let parts = &self.schema.plans[plan].parts;
        Ok(Cell::Record(Box::new(Record { plan, parts, row, positions: None, holder: Some(self), ..*self })))
    }
}

fn stack_position() -> usize {
    let marker = 0_u8;
    std::ptr::from_ref(&marker).addr()
}
