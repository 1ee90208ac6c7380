//! A model as the database sees it: its columns, the implicit ones too, and its indexes and constraints.

use modelmap_core::column::{Column, Columns};
use modelmap_core::registry::{self, Kind, Mapping};
use modelmap_core::schema::{Entry, FieldOption, Model, Newtype, Piece, PrimaryKey, Value};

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

pub struct SqlColumn {
    /// `Model.field`.
    pub label: String,
    /// The name in the database.
    pub name: String,
    pub place: String,
    /// `None` for a column that Django adds.
    pub field: Option<Column>,
    /// `None` if only Python knows.
    pub ty: Option<SqlType>,
    /// The column that a key refers to, if a struct declares it.
    pub target: Option<Column>,
}

#[derive(Clone, Copy)]
pub struct SqlType {
    pub kind: Kind,
    /// The most characters of a text that has a limit.
    pub length: Option<usize>,
    pub precision: (usize, usize),
    pub collation: Option<&'static str>,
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

fn implicit_columns(model: &'static Model, index: &Index) -> Vec<SqlColumn> {
    let implicit = |field: &str, suffix: &str, ty| SqlColumn {
        label: format!("{}.{field}", model.identity().name),
        name: format!("{field}{suffix}"),
        place: place(model),
        field: None,
        ty,
        target: None,
    };
    let key = match model.concrete_parent() {
        Some(_) if model.has_parent_link() => None,
        Some(parent) => {
            let name = format!("{}_ptr", parent.table_owner().identity().lower);
            Some(implicit(&name, "_id", referred(parent, None, index, 0).0))
        }
        None if model.is_open() || !matches!(model.this.primary_key(), PrimaryKey::Undeclared) => None,
        None => Some(implicit("id", "", Some(SqlType::plain(Kind::Auto64)))),
    };
    let order = model.attribute("order_with_respect_to");
    key.into_iter().chain(order.map(|_| implicit("_order", "", Some(SqlType::plain(Kind::Int32))))).collect()
}

impl SqlColumn {
    fn new(model: &'static Model, field: Column, index: &Index) -> Self {
        let (ty, target) = stored(model, &field, index, 0);
        Self {
            label: format!("{}.{}", model.identity().name, field.name().concat()),
            name: field.column().unwrap_or_default().concat(),
            place: format!("{}:{}", field.owner.unwrap_or(model).file, field.field.line.0),
            field: Some(field),
            ty,
            target,
        }
    }

    pub fn value(&self, option: FieldOption) -> Option<Value> {
        self.field?.value(option)
    }

    pub fn kind(&self) -> Option<Kind> {
        self.ty.map(|ty| ty.kind)
    }

    pub fn is_relation(&self) -> bool {
        self.field.is_some_and(|field| field.is_to_one())
    }

    pub fn is_unique(&self) -> bool {
        match self.field {
            Some(field) => field.is_primary_key() || field.is(FieldOption::Unique) || field.is_one_to_one(),
            None => self.name != "_order",
        }
    }

    /// Whether the column has an index of its own.
    pub fn is_indexed(&self) -> bool {
        let asks = |field: Column| {
            field.flag(FieldOption::DbIndex).unwrap_or(field.is_to_one() || field.mapping().is("SlugField"))
        };
        self.is_unique() || self.field.is_some_and(asks)
    }

    pub fn expression(&self) -> Option<&'static [Piece]> {
        if let Some(Value::Template(pieces)) = self.value(FieldOption::Generated) {
            Some(pieces)
        } else {
            None
        }
    }

    /// Whether the column is computed when it is read.
    pub fn is_virtual(&self) -> bool {
        self.field.as_ref().is_some_and(is_virtual)
    }
}

pub fn is_virtual(field: &Column) -> bool {
    field.has(FieldOption::Generated) && field.flag(FieldOption::DbPersist) == Some(false)
}

impl SqlType {
    fn plain(kind: Kind) -> Self {
        Self { kind, length: None, precision: (0, 0), collation: None }
    }
}

/// The type of a field's column, and for a key the column that it refers to.
fn stored(model: &Model, field: &Column, index: &Index, depth: usize) -> (Option<SqlType>, Option<Column>) {
    if field.flag(FieldOption::Managed) == Some(false) {
        return (None, None);
    }
    let Some(target) = field.target() else { return (own_type(field), None) };
    // Primary keys that refer to each other in a circle have no type.
    let target = index.get(field.target_label(target, model)).filter(|_| depth <= index.models.len());
    let to_field =
        if let Some(Value::Name(name)) = field.value(FieldOption::ToField) { Some(name) } else { None };
    target.map_or((None, None), |target| referred(target, to_field, index, depth + 1))
}

fn referred(
    model: &'static Model,
    to_field: Option<&str>,
    index: &Index,
    depth: usize,
) -> (Option<SqlType>, Option<Column>) {
    let key = match to_field {
        Some(name) => Columns::find(model, name),
        None => Columns::all(model).iter().filter(Column::is_primary_key).last(),
    };
    let ty = match key {
        Some(key) => stored(model, &key, index, depth).0,
        None => (!model.is_open()).then(|| SqlType::plain(Kind::Auto64)),
    };
    let unnumbered = |kind| match kind {
        Kind::Auto16 => Kind::Int16,
        Kind::Auto32 => Kind::Int32,
        Kind::Auto64 => Kind::Int64,
        other => other,
    };
    (ty.map(|ty| SqlType { kind: unnumbered(ty.kind), ..ty }), key)
}

fn own_type(field: &Column) -> Option<SqlType> {
    let mapping = class(field)?;
    let is_python = |option| matches!(field.value(option), Some(Value::Code(_)));
    if [FieldOption::MaxLength, FieldOption::MaxDigits, FieldOption::DecimalPlaces].into_iter().any(is_python)
    {
        return None;
    }
    let is_varchar = mapping.kind == Kind::Text && !mapping.is("TextField");
    Some(SqlType {
        kind: mapping.kind,
        length: field.max_length(mapping).filter(|_| is_varchar),
        precision: field.precision(),
        collation: match field.value(FieldOption::DbCollation) {
            Some(Value::Text(name)) => Some(name.raw),
            _ => None,
        },
    })
}

/// The class of Django's that decides the type of the column.
fn class(field: &Column) -> Option<&'static Mapping> {
    let Some(custom) = field.custom_class() else { return Some(field.mapping()) };
    let inner = |newtype: &&Newtype| newtype.types[newtype.decl.field.ty].outer_newtype();
    let newtypes = std::iter::successors(field.ty.outer_newtype(), inner);
    let generated = newtypes.filter_map(|newtype| newtype.decl.class).find(|class| class.name == custom)?;
    registry::by_class(generated.base).filter(|_| !generated.source.contains("    db_types = "))
}
