//! MariaDB, through sqlx's driver for MySQL.

use modelmap_core::registry::Kind;
use sqlx::encode::IsNull;
use sqlx::error::BoxDynError;
use sqlx::mysql::{MySqlQueryResult, MySqlRow, MySqlTypeInfo, MySqlValueRef};
use sqlx::{Decode, Encode, MySql, MySqlConnection, Type, TypeInfo, ValueRef};

use super::Parameter;
use crate::row::problem::{Converted, Problem};
use crate::row::value::{Cell, Storage, calendar};

super::implement!(MySql, MySqlConnection, MySqlRow, MySql);

impl Encode<'_, MySql> for Parameter {
    fn encode_by_ref(&self, buffer: &mut Vec<u8>) -> Result<IsNull, BoxDynError> {
        match self {
            Self::Null => Ok(IsNull::Yes),
            Self::Int(number) => Encode::<MySql>::encode_by_ref(number, buffer),
            Self::Unsigned(number) => Encode::<MySql>::encode_by_ref(number, buffer),
            Self::Float(number) => Encode::<MySql>::encode_by_ref(number, buffer),
            Self::Text(text) => Encode::<MySql>::encode_by_ref(text, buffer),
            Self::Bytes(bytes) => Encode::<MySql>::encode_by_ref(bytes, buffer),
            Self::Binary(..) => Err("the value was prepared for another database".into()),
        }
    }

    fn produces(&self) -> Option<MySqlTypeInfo> {
        Some(type_info(&Storage::plain(match self {
            Self::Int(_) => Kind::Int64,
            Self::Unsigned(_) => Kind::Positive64,
            Self::Float(_) => Kind::Float,
            Self::Bytes(_) => Kind::Binary,
            _ => Kind::Text,
        })))
    }
}

/// The type of the [`Parameter`] that a column's values become.
fn type_info(storage: &Storage) -> MySqlTypeInfo {
    match storage.kind {
        Kind::Positive64 => <u64 as Type<MySql>>::type_info(),
        Kind::Float => <f64 as Type<MySql>>::type_info(),
        Kind::Binary | Kind::WideInt => <[u8] as Type<MySql>>::type_info(),
        kind if kind.is_integer() || matches!(kind, Kind::Bool | Kind::Duration) => {
            <i64 as Type<MySql>>::type_info()
        }
        _ => <str as Type<MySql>>::type_info(),
    }
}

fn first_key(result: &MySqlQueryResult) -> u64 {
    result.last_insert_id()
}

fn read(value: MySqlValueRef<'_>) -> Converted<Cell<'_>> {
    if value.is_null() {
        return Ok(Cell::Null);
    }
    let ty = value.type_info().into_owned();
    let bytes = <&[u8] as Decode<MySql>>::decode(value.clone()).map_err(Problem::new)?;
    let cell = match ty.name() {
        "DATE" => return clock(Kind::Date, bytes),
        "TIME" => return clock(Kind::Time, bytes),
        "DATETIME" | "TIMESTAMP" => return clock(Kind::DateTime, bytes),
        "FLOAT" | "DOUBLE" => <f64 as Decode<MySql>>::decode(value).map(Cell::Float),
        name if name.ends_with("INT UNSIGNED") || name == "YEAR" || name == "BIT" => {
            <u64 as Decode<MySql>>::decode(value).map(|number| Cell::Int(number.into()))
        }
        name if name.ends_with("INT") || name == "BOOLEAN" => {
            <i64 as Decode<MySql>>::decode(value).map(|number| Cell::Int(number.into()))
        }
        // Text with a binary collation looks like bytes, so the field decides which it is.
        _ => Ok(Cell::Bytes(bytes.into())),
    };
    cell.map_err(Problem::new)
}

/// A prepared statement gives a length and then the parts, without those at the end that are zero. Any
/// other gives text.
fn clock(kind: Kind, bytes: &[u8]) -> Converted<Cell<'_>> {
    let mut parts = [0; 12];
    match bytes {
        [length, given @ ..] if usize::from(*length) == given.len() && given.len() <= parts.len() => {
            parts[..given.len()].copy_from_slice(given);
        }
        _ => return Ok(Cell::Bytes(bytes.into())),
    }
    let time = |parts: &[u8]| {
        let fraction = u32::from_le_bytes([parts[3], parts[4], parts[5], parts[6]]);
        calendar::time(parts[0].into(), parts[1].into(), parts[2].into()) + i64::from(fraction)
    };
    let micros = match (kind, parts) {
        (Kind::Time, [0, 0, 0, 0, 0, ..]) => time(&parts[5..]),
        (Kind::Time, _) => calendar::DAY,
        (_, [_, _, 0, ..] | [_, _, _, 0, ..]) => return Err(Problem::new("the date has no month or no day")),
        (_, [low, high, month, day, ..]) => {
            let year = u16::from_le_bytes([low, high]);
            calendar::days(year.into(), month.into(), day.into()) * calendar::DAY + time(&parts[4..])
        }
    };
    Cell::clock(kind, micros.into())
}
