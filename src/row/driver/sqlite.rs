//! SQLite, where each value has one of five types, whatever its column.

use sqlx::encode::IsNull;
use sqlx::error::BoxDynError;
use sqlx::sqlite::{SqliteQueryResult, SqliteRow, SqliteTypeInfo, SqliteValueRef};
use sqlx::{Database, Decode, Encode, Sqlite, SqliteConnection, Type, TypeInfo, ValueRef};

use super::Parameter;
use crate::row::problem::{Converted, Problem};
use crate::row::value::{Cell, Storage};

super::implement!(Sqlite, SqliteConnection, SqliteRow, Sqlite);

type Buffer = <Sqlite as Database>::ArgumentBuffer;

impl Encode<'_, Sqlite> for Parameter {
    fn encode(self, buffer: &mut Buffer) -> Result<IsNull, BoxDynError> {
        match self {
            Self::Text(text) => Encode::<Sqlite>::encode(text, buffer),
            Self::Bytes(bytes) => Encode::<Sqlite>::encode(bytes, buffer),
            other => Encode::<Sqlite>::encode_by_ref(&other, buffer),
        }
    }

    fn encode_by_ref(&self, buffer: &mut Buffer) -> Result<IsNull, BoxDynError> {
        match self {
            Self::Null => Ok(IsNull::Yes),
            Self::Int(number) => Encode::<Sqlite>::encode_by_ref(number, buffer),
            Self::Float(number) => Encode::<Sqlite>::encode_by_ref(number, buffer),
            Self::Text(text) => Encode::<Sqlite>::encode_by_ref(text, buffer),
            Self::Bytes(bytes) => Encode::<Sqlite>::encode_by_ref(bytes, buffer),
            Self::Unsigned(_) | Self::Binary(..) => Err("the value was prepared for another database".into()),
        }
    }
}

/// SQLite does not ask for the type of a parameter.
fn type_info(_: &Storage) -> SqliteTypeInfo {
    <str as Type<Sqlite>>::type_info()
}

fn first_key(_: &SqliteQueryResult) -> u64 {
    0
}

#[inline]
fn read(value: SqliteValueRef<'_>) -> Converted<Cell<'_>> {
    if value.is_null() {
        return Ok(Cell::Null);
    }
    let ty = value.type_info().into_owned();
    let cell = match ty.name() {
        "INTEGER" => <i64 as Decode<Sqlite>>::decode(value).map(|number| Cell::Int(number.into())),
        "REAL" => <f64 as Decode<Sqlite>>::decode(value).map(Cell::Float),
        "TEXT" => <&str as Decode<Sqlite>>::decode(value).map(|text| Cell::Text(text.into())),
        _ => <&[u8] as Decode<Sqlite>>::decode(value).map(|bytes| Cell::Bytes(bytes.into())),
    };
    cell.map_err(Problem::new)
}
