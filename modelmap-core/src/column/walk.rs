//! Going through a model's fields, with base classes and unions unfolded.

use super::Column;
use crate::schema::{FieldOption, Flatten, Model, Shape};
use crate::{hash, konst};

/// PostgreSQL's limit on the columns of a table.
pub const MAX_COLUMNS: usize = 1600;
/// How many classes may stand above a model.
pub const MAX_DEPTH: usize = 32;

/// Which class declares a field.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Origin {
    Own,
    /// An abstract base, so the column is in this model's table.
    Abstract,
    /// A parent with a table of its own.
    Parent,
}

#[derive(Clone, Copy)]
struct Frame {
    model: &'static Model,
    origin: Origin,
    base: usize,
    field: usize,
    member: usize,
    /// Where this class's view of the reverse names begins.
    floor: usize,
}

/// A cursor over a model's Django fields: those of its bases first, then its own.
pub struct Columns {
    stack: [Frame; MAX_DEPTH + 1],
    depth: usize,
    with_parents: bool,
    /// The targets whose default reverse name is taken.
    taken: [u64; MAX_COLUMNS],
    taken_len: usize,
}

impl Columns {
    /// The fields of the model's own table.
    pub const fn local(model: &'static Model) -> Self {
        let frame = Frame { model, origin: Origin::Own, base: 0, field: 0, member: 0, floor: 0 };
        Self {
            stack: [frame; MAX_DEPTH + 1],
            depth: 1,
            with_parents: false,
            taken: [0; MAX_COLUMNS],
            taken_len: 0,
        }
    }

    /// Those, and the fields that it inherits from parents with tables.
    pub const fn all(model: &'static Model) -> Self {
        Self { with_parents: true, ..Self::local(model) }
    }

    /// The field with this Django name, or else with this Rust name.
    pub const fn find(model: &'static Model, name: &str) -> Option<Column> {
        let mut by_rust_name = None;
        each!(field in model.decl.fields => {
            let is_union = matches!(model.types[field.ty].leaf().shape, Shape::Union(_));
            if (is_union || konst::starts_with(name.as_bytes(), field.name.as_bytes()) || konst::equal(name, field.rust))
                && !model.inlines(field)
            {
                let mut index = 0;
                while let Some(column) = Column::new(field, model.types, Some(model)).unfolded(index) {
                    if column.answers_to(name) {
                        return Some(column);
                    } else if !is_union && konst::equal(name, field.rust) {
                        by_rust_name = Some(column);
                    }
                    index += 1;
                }
            }
        });
        if by_rust_name.is_some() {
            return by_rust_name;
        }
        each!(base in model.bases => {
            if let Some(base) = base
                && let Some(mut column) = Self::find(base, name)
            {
                let is_local = base.this.is_abstract() && !matches!(column.origin, Origin::Parent);
                column.origin = if is_local { Origin::Abstract } else { Origin::Parent };
                return Some(column);
            }
        });
        None
    }

    // A `const fn` cannot call `Iterator::next`.
    #[allow(clippy::should_implement_trait)]
    pub const fn next(&mut self) -> Option<Column> {
        while self.depth > 0 {
            let frame = &mut self.stack[self.depth - 1];
            let model = frame.model;
            if frame.base < model.bases.len() {
                frame.base += 1;
                let (index, origin) = (frame.base - 1, frame.origin);
                if let Some(base) = model.base(index) {
                    self.enter(base, origin);
                }
            } else if frame.field < model.decl.fields.len() {
                let field = &model.decl.fields[frame.field];
                let is_column = matches!(field.flatten, Flatten::No) || !model.inlines(field);
                match Column::new(field, model.types, Some(model)).unfolded(frame.member) {
                    Some(mut column) if is_column => {
                        if column.member.is_some() {
                            frame.member += 1;
                        } else {
                            frame.field += 1;
                        }
                        column.origin = frame.origin;
                        let floor = frame.floor;
                        column.needs_reverse_name = self.claim_reverse_name(&column, floor);
                        return Some(column);
                    }
                    _ => (frame.field, frame.member) = (frame.field + 1, 0),
                }
            } else {
                self.leave();
            }
        }
        None
    }

    const fn enter(&mut self, base: &'static Model, from: Origin) {
        let is_local = base.this.is_abstract() && !matches!(from, Origin::Parent);
        if (is_local || self.with_parents) && self.depth <= MAX_DEPTH {
            let origin = if is_local { Origin::Abstract } else { Origin::Parent };
            self.stack[self.depth] =
                Frame { model: base, origin, base: 0, field: 0, member: 0, floor: self.taken_len };
            self.depth += 1;
        } else {
            self.take_parent_link(base);
        }
    }

    const fn leave(&mut self) {
        self.depth -= 1;
        let frame = self.stack[self.depth];
        if !frame.model.this.is_abstract() {
            self.taken_len = frame.floor;
            self.take_parent_link(frame.model);
        }
    }

    /// A child's link to its parent has the default reverse name.
    const fn take_parent_link(&mut self, parent: &Model) {
        self.take(parent.identity().label);
    }

    const fn take(&mut self, target: u64) {
        if self.taken_len < MAX_COLUMNS {
            self.taken[self.taken_len] = target;
            self.taken_len += 1;
        }
    }

    /// Whether the default reverse name of this relation is already taken.
    const fn claim_reverse_name(&mut self, column: &Column, floor: usize) -> bool {
        let Some(target) = column.target() else {
            return false;
        };
        if column.has(FieldOption::RelatedName)
            || column.is(FieldOption::ParentLink)
            || column.is_symmetrical()
        {
            return false;
        }
        // The setting means `auth.User` unless the project says otherwise, and then no key can name that.
        let label = if target.is_setting() { hash::parts(&["auth.user"]) } else { target.label() };
        let mut index = floor;
        while index < self.taken_len {
            if self.taken[index] == label {
                return true;
            }
            index += 1;
        }
        self.take(label);
        false
    }

    /// For run-time code. The box spares each adapter a copy of the whole cursor.
    pub fn iter(self) -> impl Iterator<Item = Column> {
        let mut cursor = Box::new(self);
        std::iter::from_fn(move || cursor.next())
    }
}

impl Column {
    /// The `index`th Django field that this struct field becomes: one, or one per variant.
    pub const fn unfolded(mut self, index: usize) -> Option<Self> {
        match self.ty.leaf().shape {
            Shape::Union(union) if index < union.members.len() => self.member = Some(&union.members[index]),
            _ if index == 0 => {}
            _ => return None,
        }
        Some(self)
    }

    /// Whether this is the first of the Django fields that its struct field becomes.
    pub const fn is_first(&self) -> bool {
        match (self.member, self.ty.leaf().shape) {
            (Some(member), Shape::Union(union)) => konst::equal(member.suffix, union.members[0].suffix),
            _ => true,
        }
    }
}

impl Model {
    /// Whether a field takes the place of the link that Django would add to the parent.
    pub const fn has_parent_link(&'static self) -> bool {
        let mut columns = Columns::local(self);
        while let Some(column) = columns.next() {
            if column.is(FieldOption::ParentLink) {
                return true;
            }
        }
        false
    }
}
