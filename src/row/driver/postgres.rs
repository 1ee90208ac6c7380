//! PostgreSQL, and the reading of its binary format.

use std::net::IpAddr;

use modelmap_core::registry::Kind;
use sqlx::encode::IsNull;
use sqlx::error::BoxDynError;
use sqlx::postgres::types::Oid;
use sqlx::postgres::{
    PgArgumentBuffer, PgQueryResult, PgRow, PgTypeInfo, PgTypeKind, PgValueFormat, PgValueRef,
};
use sqlx::{Encode, PgConnection, Postgres, TypeInfo, ValueRef};

use super::Parameter;
use super::binary::{self, EPOCH, IPV4, IPV6, JSONB_VERSION, NEGATIVE};
use crate::row::problem::{Converted, Problem};
use crate::row::value::{Cell, Storage, calendar, json};

super::implement!(Postgres, PgConnection, PgRow, Postgres);

const BYTEA: u32 = 17;
const TEXT: u32 = 25;

impl Encode<'_, Postgres> for Parameter {
    fn encode_by_ref(&self, buffer: &mut PgArgumentBuffer) -> Result<IsNull, BoxDynError> {
        let Self::Binary(_, bytes) = self else {
            return Err("the value was prepared for another database".into());
        };
        buffer.extend_from_slice(bytes.as_deref().unwrap_or_default());
        Ok(if bytes.is_some() { IsNull::No } else { IsNull::Yes })
    }

    fn produces(&self) -> Option<PgTypeInfo> {
        if let Self::Binary(ty, _) = self { Some(PgTypeInfo::with_oid(Oid(ty.oid))) } else { None }
    }
}

/// So that a list of values can be bound, as in `WHERE id = ANY($1)`.
impl<T: crate::DjangoField> sqlx::postgres::PgHasArrayType for crate::Stored<T> {
    fn array_type_info() -> PgTypeInfo {
        PgTypeInfo::with_oid(Oid(binary::Type::new(&Self::storage(), true).oid))
    }

    fn array_compatible(column: &PgTypeInfo) -> bool {
        column.name().ends_with("[]")
    }
}

fn type_info(storage: &Storage) -> PgTypeInfo {
    PgTypeInfo::with_oid(Oid(binary::Type::of(storage).oid))
}

fn first_key(_: &PgQueryResult) -> u64 {
    0
}

#[inline]
pub fn read(value: PgValueRef<'_>) -> Converted<Cell<'_>> {
    if value.is_null() {
        return Ok(Cell::Null);
    }
    let (bytes, ty) = (value.as_bytes().map_err(Problem::new)?, value.type_info());
    let oid = ty.oid().map_or(0, |oid| oid.0);
    match value.format() {
        PgValueFormat::Binary => scalar(oid, bytes).unwrap_or_else(|| other(&ty, bytes)),
        // A query that is not prepared gets its rows as text.
        PgValueFormat::Text if oid == BYTEA => hexadecimal(bytes).ok_or_else(malformed),
        PgValueFormat::Text => text(bytes).map(|text| Cell::Text(text.into())),
    }
}

#[cold]
fn malformed() -> Problem {
    Problem::new("PostgreSQL sent a value in an unknown format")
}

fn text(bytes: &[u8]) -> Converted<&str> {
    str::from_utf8(bytes).map_err(Problem::new)
}

fn hexadecimal(bytes: &[u8]) -> Option<Cell<'static>> {
    let pairs = bytes.strip_prefix(b"\\x")?.chunks(2);
    let bytes = pairs.map(|pair| u8::from_str_radix(str::from_utf8(pair).ok()?, 16).ok());
    bytes.collect::<Option<Vec<_>>>().map(|bytes| Cell::Bytes(bytes.into()))
}

/// The next bytes, for a number's `from_be_bytes`.
#[inline]
fn take<const N: usize>(bytes: &mut &[u8]) -> Converted<[u8; N]> {
    let (first, rest) = bytes.split_first_chunk().ok_or_else(malformed)?;
    *bytes = rest;
    Ok(*first)
}

/// `None` for a type that Django's fields do not use.
#[inline]
fn scalar(oid: u32, mut bytes: &[u8]) -> Option<Converted<Cell<'_>>> {
    let from = &mut bytes;
    let clock = |kind, micros: i128| Cell::clock(kind, micros + i128::from(EPOCH));
    Some(match oid {
        16 => take(from).map(|[flag]| Cell::Bool(flag != 0)),
        BYTEA => Ok(Cell::Bytes(bytes.into())),
        20 => take(from).map(|word| Cell::Int(i64::from_be_bytes(word).into())),
        21 => take(from).map(|word| Cell::Int(i16::from_be_bytes(word).into())),
        23 => take(from).map(|word| Cell::Int(i32::from_be_bytes(word).into())),
        // `name`, `text`, `char` and `varchar`.
        19 | TEXT | 1042 | 1043 => text(bytes).map(|text| Cell::Text(text.into())),
        114 => text(bytes).map(|text| Cell::Json(text.into())),
        700 => take(from).map(|word| Cell::Float(json::widened(f32::from_be_bytes(word)))),
        701 => take(from).map(|word| Cell::Float(f64::from_be_bytes(word))),
        869 => address(bytes),
        1082 => take(from).and_then(|days| {
            clock(Kind::Date, i128::from(i32::from_be_bytes(days)) * i128::from(calendar::DAY))
        }),
        1083 => take(from).and_then(|micros| Cell::clock(Kind::Time, i64::from_be_bytes(micros).into())),
        1114 | 1184 => take(from).and_then(|micros| clock(Kind::DateTime, i64::from_be_bytes(micros).into())),
        1186 => interval(bytes),
        1700 => numeric(bytes),
        2950 => take(from).map(|id| Cell::Uuid(u128::from_be_bytes(id))),
        3802 => match bytes {
            [JSONB_VERSION, json @ ..] => text(json).map(|text| Cell::Json(text.into())),
            _ => Err(malformed()),
        },
        _ => return None,
    })
}

fn other<'a>(ty: &PgTypeInfo, bytes: &'a [u8]) -> Converted<Cell<'a>> {
    match ty.kind() {
        PgTypeKind::Array(item) => array(item, bytes),
        kind if matches!(kind, PgTypeKind::Enum(_)) || ty.name() == "citext" => {
            text(bytes).map(|text| Cell::Text(text.into()))
        }
        _ => Err(Problem::new(format_args!(
            "no field has the column's type, {}; cast it in the query",
            ty.name()
        ))),
    }
}

fn array<'a>(item: &PgTypeInfo, mut bytes: &'a [u8]) -> Converted<Cell<'a>> {
    let word = |bytes: &mut &[u8]| take(bytes).map(u32::from_be_bytes);
    let (dimensions, _flags, oid) = (word(&mut bytes)?, word(&mut bytes)?, word(&mut bytes)?);
    let mut lengths = Vec::new();
    for _ in 0..dimensions {
        let (length, _first_index) = (word(&mut bytes)?, word(&mut bytes)?);
        lengths.push(length as usize);
    }
    let mut items = Vec::new();
    while !bytes.is_empty() {
        items.push(match word(&mut bytes)? {
            u32::MAX => Cell::Null,
            length => {
                let value = bytes.split_off(..length as usize).ok_or_else(malformed)?;
                scalar(oid, value).unwrap_or_else(|| other(item, value))?
            }
        });
    }
    for length in lengths.into_iter().skip(1).rev() {
        items = items.chunks(length.max(1)).map(|inner| Cell::List(inner.to_vec())).collect();
    }
    Ok(Cell::List(items))
}

fn address(bytes: &[u8]) -> Converted<Cell<'static>> {
    match bytes {
        [IPV4, 32, _, _, octets @ ..] => take::<4>(&mut &*octets).map(IpAddr::from).map(Cell::Ip),
        [IPV6, 128, _, _, octets @ ..] => take::<16>(&mut &*octets).map(IpAddr::from).map(Cell::Ip),
        _ => Err(Problem::new("expected an IP address, and found a network")),
    }
}

/// Django never writes months. Its driver reads a year as 365 days, and any other month as 30.
fn interval(mut bytes: &[u8]) -> Converted<Cell<'static>> {
    let micros = i128::from(i64::from_be_bytes(take(&mut bytes)?));
    let days = i128::from(i32::from_be_bytes(take(&mut bytes)?));
    let months = i128::from(i32::from_be_bytes(take(&mut bytes)?));
    let days = days + months / 12 * 365 + months % 12 * 30;
    Cell::clock(Kind::Duration, micros + days * i128::from(calendar::DAY))
}

fn numeric(mut bytes: &[u8]) -> Converted<Cell<'static>> {
    let mut word = || take(&mut bytes).map(u16::from_be_bytes);
    let (_count, weight, sign, places) =
        (word()?, i32::from(word()?.cast_signed()), word()?, usize::from(word()?));
    if sign != 0 && sign != NEGATIVE {
        return Err(Problem::new("expected a decimal, and found NaN or infinity"));
    }
    let groups = bytes.as_chunks().0;
    let digits = |power: i32| {
        let group = usize::try_from(weight - power).ok().and_then(|index| groups.get(index));
        let group = group.map_or(0, |group| u16::from_be_bytes(*group));
        [1000, 100, 10, 1].map(|unit| char::from(b'0' + (group / unit % 10) as u8))
    };
    let mut text = String::with_capacity(4 * groups.len() + places + 3);
    text.extend((sign == NEGATIVE).then_some('-'));
    text.extend((weight < 0 || groups.is_empty()).then_some('0'));
    text.extend((0..=weight).rev().flat_map(digits).skip_while(|digit| *digit == '0'));
    text.extend((places > 0).then_some('.'));
    text.extend((1..).flat_map(|power| digits(-power)).take(places));
    Ok(Cell::Decimal(text.into()))
}
