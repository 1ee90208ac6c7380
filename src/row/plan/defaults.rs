//! The values that Django's `save()` supplies.

use std::time::SystemTime;

use modelmap_core::column::Column;
use modelmap_core::registry::Kind;
use modelmap_core::schema::{ChoiceValue, FieldOption, Value};

use crate::row::problem::{Converted, Problem};
use crate::row::value::{Cell, Storage, calendar, json, storage};
use crate::wire::scalar;

pub enum Fill {
    /// An auto key.
    Numbered,
    /// A `db_default`.
    Database,
    /// `auto_now`.
    SaveTime,
    /// `auto_now_add`.
    InsertTime,
    /// A default of `timezone.now`.
    Now,
    RandomUuid,
    Constant(Cell<'static>),
    /// There is no default, or only Python can work it out.
    Unknown,
}

/// Microseconds from the Unix epoch.
pub fn now() -> i128 {
    calendar::since_epoch(SystemTime::now())
}

impl Fill {
    pub fn of(column: &Column, storage: &Storage) -> Self {
        match column.value(FieldOption::Default) {
            _ if column.is(FieldOption::AutoNow) => Self::SaveTime,
            _ if column.is(FieldOption::AutoNowAdd) => Self::InsertTime,
            _ if storage.kind.is_auto() && column.target().is_none() => Self::Numbered,
            _ if column.is_random_key() => Self::RandomUuid,
            Some(Value::Code("uuid.uuid4" | "uuid4")) => Self::RandomUuid,
            Some(Value::Code("timezone.now" | "django.utils.timezone.now")) => Self::Now,
            Some(default) => constant(column, storage, default).map_or(Self::Unknown, Self::Constant),
            None if column.has(FieldOption::DbDefault) => {
                // SQLite numbers a key of the type `integer`, whatever its default.
                let default = column.value(FieldOption::DbDefault).filter(|_| column.is_primary_key());
                default.and_then(|key| constant(column, storage, key)).map_or(Self::Database, Self::Constant)
            }
            None if column.nullable() => Self::Constant(Cell::Null),
            None if column.is_flag_set() => Self::Constant(Cell::Int(0)),
            None if storage.kind == Kind::Text && column.is(FieldOption::Blank) => {
                Self::Constant(Cell::Text("".into()))
            }
            None => Self::Unknown,
        }
    }

    pub fn value(&self, storage: &Storage, now: i128) -> Converted<Cell<'static>> {
        match self {
            Self::SaveTime | Self::InsertTime | Self::Now => {
                Cell::clock(storage.kind, calendar::part(storage.kind, now))
            }
            #[cfg(feature = "uuid")]
            Self::RandomUuid => Ok(Cell::Uuid(uuid::Uuid::new_v4().as_u128())),
            Self::Constant(cell) => Ok(cell.clone()),
            _ => Err(Problem::new("only Python can work out the default; give the field a value")),
        }
    }
}

fn constant(column: &Column, storage: &Storage, value: Value) -> Option<Cell<'static>> {
    let all = |column: &Column, storage, items: &[Value]| -> Option<Vec<_>> {
        items.iter().map(|item| constant(column, storage, *item)).collect()
    };
    match value {
        Value::None => Some(Cell::Null),
        Value::Variant(name, _) => {
            let choices = column.choices()?;
            match choices.pairs[choices.position(name)?].0 {
                ChoiceValue::Integer(number) => Some(Cell::Int(number)),
                other => storage::parse(storage.kind, other.to_string().into()).ok(),
            }
        }
        Value::Flags(flags) => {
            let union = |bits, flag| if let Cell::Int(flag) = flag { Some(bits | flag) } else { None };
            all(column, storage, flags)?.into_iter().try_fold(0, union).map(Cell::Int)
        }
        Value::List(items) if storage.kind == Kind::Array => {
            all(&column.element()?, storage.element.as_deref()?, items).map(Cell::List)
        }
        _ if storage.kind == Kind::Json => {
            json::store(&scalar::literal(value)?.to_string().parse::<serde_json::Value>().ok()?).ok()
        }
        Value::Bool(flag) => Some(Cell::Bool(flag)),
        Value::Int(number) => Some(Cell::Int(number)),
        _ => storage::parse(storage.kind, scalar::literal(value)?.spelling()?.to_owned().into()).ok(),
    }
}
