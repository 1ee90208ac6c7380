//! Writes PostgreSQL's binary format. sqlx's own encoders would need its features for chrono and the
//! others, and it has none for jiff.

use std::fmt;
use std::net::IpAddr;

use modelmap_core::registry::Kind;

use super::{Dialect, Parameter};
use crate::row::problem::{Converted, Problem};
use crate::row::value::decimal::Digits;
use crate::row::value::{Cell, Native, Storage, calendar};

/// 2000-01-01, from which PostgreSQL counts.
pub const EPOCH: i64 = calendar::days(2000, 1, 1) * calendar::DAY;
pub const NEGATIVE: u16 = 0x4000;
pub const IPV4: u8 = 2;
pub const IPV6: u8 = 3;
pub const JSONB_VERSION: u8 = 1;

#[derive(Clone, Copy)]
pub struct Type {
    name: &'static str,
    /// PostgreSQL never changes the OIDs of its own types.
    pub oid: u32,
    is_array: bool,
    /// The column's type, to which the value is then cast.
    pub native: Option<Native>,
}

impl Type {
    pub fn of(storage: &Storage) -> Self {
        match &storage.element {
            Some(element) => Self::new(element, true),
            None => Self::new(storage, false),
        }
    }

    pub fn new(storage: &Storage, is_array: bool) -> Self {
        let Storage { kind, native, .. } = *storage.innermost();
        let (name, oid, array_oid) =
            match if native.is_some() && kind != Kind::Binary { Kind::Text } else { kind } {
                Kind::Bool => ("bool", 16, 1000),
                Kind::Float => ("float8", 701, 1022),
                Kind::Decimal => ("numeric", 1700, 1231),
                Kind::Int16 | Kind::Positive16 | Kind::Auto16 => ("int2", 21, 1005),
                Kind::Int32 | Kind::Positive32 | Kind::Auto32 => ("int4", 23, 1007),
                Kind::Int64 | Kind::Positive64 | Kind::Auto64 => ("int8", 20, 1016),
                Kind::Binary | Kind::WideInt => ("bytea", 17, 1001),
                Kind::Ip => ("inet", 869, 1041),
                Kind::Uuid => ("uuid", 2950, 2951),
                Kind::Date => ("date", 1082, 1182),
                Kind::Time => ("time", 1083, 1183),
                Kind::DateTime => ("timestamptz", 1184, 1185),
                Kind::Duration => ("interval", 1186, 1187),
                Kind::Json => ("jsonb", 3802, 3807),
                Kind::Text | Kind::Array | Kind::ToOne | Kind::ToMany => ("text", 25, 1009),
            };
        Self { name, oid: if is_array { array_oid } else { oid }, is_array, native }
    }

    /// The type in which a value travels.
    pub fn carrier(self) -> Self {
        Self { native: None, ..self }
    }
}

impl fmt::Display for Type {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let brackets = if self.is_array { "[]" } else { "" };
        write!(f, "{}{brackets}", self.name)?;
        self.native.map_or(Ok(()), |native| write!(f, "::{}{brackets}", native.sql()))
    }
}

/// Takes a value that its column has admitted.
pub fn parameter(cell: &Cell<'_>, storage: &Storage) -> Converted<Parameter> {
    let mut bytes = Vec::new();
    write(cell, storage, &mut bytes)?;
    Ok(Parameter::Binary(Type::of(storage), (!cell.is_null()).then_some(bytes)))
}

/// An array of one dimension, which grows by one value at a time.
pub struct Array<'a> {
    storage: &'a Storage,
    bytes: Vec<u8>,
    count: usize,
}

impl<'a> Array<'a> {
    pub fn new(storage: &'a Storage) -> Self {
        Self { storage, bytes: header(storage, &[0]), count: 0 }
    }

    #[inline]
    pub fn push(&mut self, cell: Cell<'_>) -> Converted<()> {
        self.count += 1;
        element(&self.storage.admit(cell, Dialect::Postgres)?, self.storage, &mut self.bytes)
    }

    pub fn size(&self) -> usize {
        self.bytes.len()
    }

    pub fn finish(mut self) -> Parameter {
        let header = header(self.storage, &[self.count]);
        self.bytes[..header.len()].copy_from_slice(&header);
        Parameter::Binary(Type::new(self.storage, true), Some(self.bytes))
    }
}

/// The count of dimensions, flags, the type of the items, and each dimension's length and first index.
fn header(storage: &Storage, lengths: &[usize]) -> Vec<u8> {
    let words = [lengths.len() as u32, 0, Type::new(storage, false).oid];
    let dimensions = lengths.iter().flat_map(|length| [*length as u32, 1]);
    words.into_iter().chain(dimensions).flat_map(u32::to_be_bytes).collect()
}

#[inline]
fn element(cell: &Cell<'_>, storage: &Storage, out: &mut Vec<u8>) -> Converted<()> {
    let start = out.len();
    out.extend_from_slice(&(-1_i32).to_be_bytes());
    if !cell.is_null() {
        write(cell, storage, out)?;
        let length =
            i32::try_from(out.len() - start - 4).map_err(|_| Problem::new("the value is over 2 GiB"))?;
        out[start..start + 4].copy_from_slice(&length.to_be_bytes());
    }
    Ok(())
}

#[inline]
fn write(cell: &Cell<'_>, storage: &Storage, out: &mut Vec<u8>) -> Converted<()> {
    match cell {
        Cell::Bool(flag) => out.push(u8::from(*flag)),
        Cell::Int(number) => match storage.kind.positive() {
            Kind::Positive16 | Kind::Auto16 => out.extend((*number as i16).to_be_bytes()),
            Kind::Positive32 | Kind::Auto32 => out.extend((*number as i32).to_be_bytes()),
            _ => out.extend((*number as i64).to_be_bytes()),
        },
        Cell::Float(number) => out.extend(number.to_be_bytes()),
        Cell::Decimal(text) => numeric(&Digits::of(text), out)?,
        Cell::Text(text) => out.extend_from_slice(text.as_bytes()),
        Cell::Bytes(bytes) => out.extend_from_slice(bytes),
        Cell::Uuid(id) => out.extend(id.to_be_bytes()),
        // The family, the bits of the mask, that it is no `cidr`, and the length.
        Cell::Ip(IpAddr::V4(address)) => out.extend([IPV4, 32, 0, 4].into_iter().chain(address.octets())),
        Cell::Ip(IpAddr::V6(address)) => out.extend([IPV6, 128, 0, 16].into_iter().chain(address.octets())),
        Cell::Clock(Kind::Date, micros) => {
            out.extend((((micros - EPOCH) / calendar::DAY) as i32).to_be_bytes())
        }
        Cell::Clock(Kind::DateTime, micros) => out.extend((micros - EPOCH).to_be_bytes()),
        Cell::Clock(Kind::Time, micros) => out.extend(micros.to_be_bytes()),
        // As Python divides a `timedelta`: microseconds, days, and no months.
        Cell::Clock(_, micros) => {
            out.extend(micros.rem_euclid(calendar::DAY).to_be_bytes());
            out.extend((micros.div_euclid(calendar::DAY) as i32).to_be_bytes());
            out.extend([0; 4]);
        }
        Cell::Json(text) => {
            out.push(JSONB_VERSION);
            out.extend_from_slice(text.as_bytes());
        }
        Cell::List(_) => array(cell, storage, out)?,
        Cell::Null | Cell::Struct(_) | Cell::Record(_) | Cell::Variant(..) => {}
    }
    Ok(())
}

fn array(cell: &Cell<'_>, storage: &Storage, out: &mut Vec<u8>) -> Converted<()> {
    let (mut lengths, mut level, mut inner) = (Vec::new(), vec![cell], storage);
    while let (Some(element), Some(first)) = (&inner.element, level.first()) {
        let length = if let Cell::List(items) = first { items.len() } else { 0 };
        let mut next = Vec::with_capacity(level.len() * length);
        for list in &level {
            match list {
                Cell::List(items) if items.len() == length && (length > 0 || lengths.is_empty()) => {
                    next.extend(items)
                }
                _ => {
                    return Err(Problem::new(
                        "PostgreSQL needs inner lists of one length, and none that is empty",
                    ));
                }
            }
        }
        lengths.extend((length > 0).then_some(length));
        (level, inner) = (next, element);
    }
    out.extend(header(storage, &lengths));
    level.into_iter().try_for_each(|item| element(item, inner, out))
}

/// The count of digits, the weight of the first, the sign, the places, and the digits in base 10,000.
fn numeric(digits: &Digits<'_>, out: &mut Vec<u8>) -> Converted<()> {
    let (whole, fraction) = (digits.whole.as_bytes(), digits.fraction.as_bytes());
    let (before, after) = (whole.len().div_ceil(4), fraction.len().div_ceil(4));
    let (Ok(count), places @ ..0x4000) = (i16::try_from(before + after), fraction.len()) else {
        return Err(Problem::new("PostgreSQL cannot hold so many digits"));
    };
    let sign = if digits.is_negative { NEGATIVE.cast_signed() } else { 0 };
    let group = |digits: &[u8]| digits.iter().fold(0, |high, digit| high * 10 + i16::from(digit - b'0'));
    let padded = |digits: &[u8]| group(digits) * 10_i16.pow(4 - digits.len() as u32);
    let groups = whole.rchunks(4).rev().map(group).chain(fraction.chunks(4).map(padded));
    for word in [count, before as i16 - 1, sign, places as i16].into_iter().chain(groups) {
        out.extend(word.to_be_bytes());
    }
    Ok(())
}
