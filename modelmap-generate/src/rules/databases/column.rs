//! A column as the database sees it. A key has the type of the column that it refers to.

use modelmap_core::column::{Column, Columns};
use modelmap_core::registry::{self, Kind, Mapping};
use modelmap_core::schema::{FieldOption, Model, Newtype, Piece, PrimaryKey, Value};

use crate::index::{Index, place};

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

/// The columns that Django adds to a table.
pub fn implicit_columns(model: &'static Model, index: &Index) -> Vec<SqlColumn> {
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
    pub fn new(model: &'static Model, field: Column, index: &Index) -> Self {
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
