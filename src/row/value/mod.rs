//! A value between its Rust type and its database. Types convert to a [`Cell`] and know no database;
//! drivers convert from one and know no type.

pub mod calendar;
pub mod decimal;
mod inspect;
pub mod json;
mod native;
pub mod storage;

use std::borrow::Cow;
use std::fmt;
use std::net::IpAddr;

use modelmap_core::registry::Kind;

pub use self::native::Native;
pub use self::storage::Storage;
use super::convert::Fields;
use super::problem::{Converted, Problem};
use super::record::Record;

#[derive(Clone)]
pub enum Cell<'a> {
    Null,
    Bool(bool),
    Int(i128),
    Float(f64),
    /// Digits with an optional sign and point, and no exponent.
    Decimal(Cow<'a, str>),
    Text(Cow<'a, str>),
    Bytes(Cow<'a, [u8]>),
    Uuid(u128),
    Ip(IpAddr),
    /// Microseconds: from the Unix epoch for a date or a timestamp, from midnight, or of length.
    Clock(Kind, i64),
    Json(Cow<'a, str>),
    /// An array, the items of a many-to-many field, or the parts of a composite key.
    List(Vec<Cell<'a>>),
    /// A model that is being written.
    Struct(&'a dyn Fields),
    /// A model that is being read.
    Record(Box<Record<'a>>),
    /// A union, by the position of its variant.
    Variant(usize, Box<Cell<'a>>),
}

/// What two keys share if the database takes them as equal.
#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Identity {
    Number(i128),
    Bytes(Box<[u8]>),
}

impl<'a> Cell<'a> {
    /// Refuses what Python's `datetime` or a 64-bit column cannot hold.
    #[inline]
    pub fn clock(kind: Kind, micros: i128) -> Converted<Self> {
        let (range, reason) = match kind {
            Kind::Time => (0..=calendar::DAY - 1, "the time is not within a day"),
            Kind::Duration => (i64::MIN..=i64::MAX, "the duration does not fit 64 bits of microseconds"),
            _ => (calendar::YEARS, "Django holds only the years 1 to 9999"),
        };
        match i64::try_from(micros) {
            Ok(micros) if range.contains(&micros) => Ok(Self::Clock(kind, micros)),
            _ => Err(Problem::new(reason)),
        }
    }

    #[inline]
    pub fn is_null(&self) -> bool {
        matches!(self, Self::Null)
    }

    /// The value of a column, free of the row or the struct that it came from.
    pub fn into_owned(self) -> Cell<'static> {
        match self {
            Self::Null | Self::Struct(_) | Self::Record(_) | Self::Variant(..) => Cell::Null,
            Self::Bool(flag) => Cell::Bool(flag),
            Self::Int(number) => Cell::Int(number),
            Self::Float(number) => Cell::Float(number),
            Self::Decimal(text) => Cell::Decimal(text.into_owned().into()),
            Self::Text(text) => Cell::Text(text.into_owned().into()),
            Self::Bytes(bytes) => Cell::Bytes(bytes.into_owned().into()),
            Self::Uuid(id) => Cell::Uuid(id),
            Self::Ip(address) => Cell::Ip(address),
            Self::Clock(kind, micros) => Cell::Clock(kind, micros),
            Self::Json(text) => Cell::Json(text.into_owned().into()),
            Self::List(items) => Cell::List(items.into_iter().map(Cell::into_owned).collect()),
        }
    }

    pub fn identity(&self) -> Identity {
        match self {
            Self::Int(number) => Identity::Number(*number),
            Self::Uuid(id) => Identity::Number(id.cast_signed()),
            Self::Clock(_, micros) => Identity::Number(i128::from(*micros)),
            Self::Text(text) => Identity::Bytes(text.as_bytes().into()),
            Self::Bytes(bytes) => Identity::Bytes(bytes.as_ref().into()),
            Self::Decimal(text) => Identity::Bytes(decimal::trimmed(text).as_bytes().into()),
            other => Identity::Bytes(other.to_string().into_bytes().into()),
        }
    }

    pub fn in_variant(self, position: usize) -> Self {
        Self::Variant(position, Box::new(self))
    }

    pub fn into_items(self) -> Converted<Vec<Self>> {
        match self {
            Self::List(items) => Ok(items),
            other => Err(other.mismatch("a list")),
        }
    }

    pub fn into_record(self) -> Converted<Box<Record<'a>>> {
        match self {
            Self::Record(record) => Ok(record),
            other => Err(other.mismatch("a related row")),
        }
    }

    /// Text may be a secret or very long, so the message gives only the sort of the value.
    #[cold]
    pub fn mismatch(&self, expected: &str) -> Problem {
        let found = match self {
            Self::Null => {
                return Problem::new("the value is NULL; make the field an `Option`, or correct the row");
            }
            Self::Text(_) => "other text".to_owned(),
            Self::Bytes(_) => "bytes".to_owned(),
            Self::Json(_) => "JSON".to_owned(),
            Self::List(_) => "a list".to_owned(),
            other => other.to_string(),
        };
        Problem::new(format_args!("expected {expected}, and found {found}"))
    }
}

/// As Python's `str` spells the value.
impl fmt::Display for Cell<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Null => f.write_str("NULL"),
            Self::Bool(flag) => flag.fmt(f),
            Self::Int(number) => number.fmt(f),
            Self::Float(number) => write!(f, "{number:?}"),
            Self::Decimal(text) | Self::Text(text) | Self::Json(text) => f.write_str(text),
            Self::Bytes(bytes) => bytes.iter().try_for_each(|byte| write!(f, "{byte:02x}")),
            Self::Uuid(id) => {
                let hex = format!("{id:032x}");
                write!(f, "{}-{}-{}-{}-{}", &hex[..8], &hex[8..12], &hex[12..16], &hex[16..20], &hex[20..])
            }
            Self::Ip(address) => address.fmt(f),
            Self::Clock(Kind::Duration, micros) => write!(f, "{micros} microseconds"),
            Self::Clock(kind, micros) => f.write_str(&calendar::spell(*kind, *micros)),
            Self::List(items) => {
                write!(f, "({})", items.iter().map(Self::to_string).collect::<Vec<_>>().join(", "))
            }
            Self::Struct(_) | Self::Record(_) | Self::Variant(..) => f.write_str("a model"),
        }
    }
}
