//! A model as the database sees it: its columns, the implicit ones too, and its indexes and constraints.

use modelmap_core::column::{Column, Columns};
use modelmap_core::schema::{Entry, FieldOption, Model, Piece};

use super::column::{SqlColumn, implicit_columns};
use crate::index::{Index, interpolate, mentions, place, table_lineage};

pub struct Table {
    pub model: &'static Model,
    pub place: String,
    pub columns: Vec<SqlColumn>,
    /// Every index and constraint that the model's options ask for.
    pub entries: Vec<SqlEntry>,
    /// The names of the table and of its join tables.
    pub names: Vec<String>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum EntryKind {
    Index,
    Unique,
    Check,
}

pub struct SqlEntry {
    pub kind: EntryKind,
    /// How a message refers to it.
    pub label: String,
    /// The name that the user gave, or `""`.
    pub name: String,
    pub place: String,
    pub pieces: &'static [Piece],
    /// The positions of the columns in its `fields`.
    pub columns: Vec<usize>,
}

impl Table {
    pub fn new(model: &'static Model, index: &Index) -> Self {
        let (joins, fields): (Vec<_>, Vec<_>) = Columns::local(model).iter().partition(Column::is_to_many);
        let joins = joins.iter().filter(|join| !join.has(FieldOption::Through));
        let joins = joins.filter_map(|join| Some(join.join(model).table?.concat()));
        let mut table = Self {
            model,
            place: place(model),
            columns: implicit_columns(model, index),
            entries: Vec::new(),
            names: std::iter::once(model.identity().table.to_owned()).chain(joins).collect(),
        };
        table.columns.extend(fields.into_iter().map(|field| SqlColumn::new(model, field, index)));
        table.entries = table.declared_entries();
        table
    }

    fn position(&self, name: &str) -> Option<usize> {
        let column = match Columns::find(self.model, name) {
            Some(field) => field.column()?.concat(),
            None if name.ends_with("_ptr") => format!("{name}_id"),
            None => name.to_owned(),
        };
        self.columns.iter().position(|known| known.name == column)
    }

    /// The column of a field that an option names.
    pub fn column(&self, name: &str) -> Option<&SqlColumn> {
        self.position(name).map(|position| &self.columns[position])
    }

    /// The columns that an expression reads.
    pub fn read_by<'a>(&'a self, pieces: &'a [Piece]) -> impl Iterator<Item = &'a SqlColumn> {
        self.positions(pieces).map(|position| &self.columns[position])
    }

    fn positions<'a>(&'a self, pieces: &'a [Piece]) -> impl Iterator<Item = usize> {
        pieces.iter().filter_map(|piece| match piece {
            Piece::Field(mention) => self.position(mention.name),
            _ => None,
        })
    }

    fn declared_entries(&self) -> Vec<SqlEntry> {
        let mut entries = Vec::new();
        for base in table_lineage(self.model) {
            let indexes = base.decl.indexes.iter().map(|entry| (entry, EntryKind::Index));
            let constraints = base.decl.constraints.iter().map(|entry| match entry.pieces {
                [Piece::Indexed, ..] => (entry, EntryKind::Unique),
                _ => (entry, EntryKind::Check),
            });
            // One that is given as `python(...)` has no subject.
            let known = indexes.chain(constraints).filter(|(entry, _)| !entry.subject.is_empty());
            entries.extend(known.map(|(entry, kind)| self.entry(entry, kind, base)));
        }
        let together = self.model.attribute("unique_together").map_or(&[][..], |option| option.pieces);
        let groups = together.split(|piece| matches!(piece, Piece::Code(code) if code.contains([']', ')'])));
        let groups = groups.map(|group| ("`unique_together`", self.positions(group).collect::<Vec<_>>()));
        let composite = self
            .model
            .attribute("pk")
            .map(|key| ("primary key", mentions(key).filter_map(|part| self.position(part.name)).collect()));
        for (what, columns) in groups.chain(composite).filter(|(_, columns)| !columns.is_empty()) {
            entries.push(SqlEntry {
                kind: EntryKind::Unique,
                label: format!("the {what} of `{}`", self.model.identity().name),
                name: String::new(),
                place: self.place.clone(),
                pieces: &[],
                columns,
            });
        }
        entries
    }

    fn entry(&self, entry: &Entry, kind: EntryKind, declarer: &Model) -> SqlEntry {
        let columns: Vec<_> = self.positions(argument(entry.pieces, "fields").unwrap_or_default()).collect();
        let names: Vec<_> = columns.iter().map(|&position| &*self.columns[position].name).collect();
        let (model, name) = (self.model.identity().name, interpolate(entry.name, self.model));
        let noun = ["index", "unique constraint", "check"][kind as usize];
        let label = match (&*name, &names[..]) {
            ("", []) => format!("the {noun} of `{model}`"),
            ("", names) => format!("the {noun} of `{model}` on `{}`", names.join("`, `")),
            (name, _) => format!("the {noun} `{name}` of `{model}`"),
        };
        SqlEntry { kind, label, name, place: place(declarer), pieces: entry.pieces, columns }
    }
}

/// The value of one argument of an index or a constraint.
pub fn argument(pieces: &'static [Piece], name: &str) -> Option<&'static [Piece]> {
    let start = pieces.iter().position(|piece| matches!(piece, Piece::Argument(key) if *key == name))?;
    pieces[start + 1..].split(|piece| matches!(piece, Piece::Argument(_))).next()
}
