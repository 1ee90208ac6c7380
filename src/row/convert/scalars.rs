//! Numbers, text and the other types without parts.

use std::borrow::Cow;
use std::net::{IpAddr, Ipv4Addr, Ipv6Addr};
use std::num::NonZero;
use std::path::{Path, PathBuf};

use super::{Load, Store, convert};
use crate::row::problem::{Converted, Problem};
use crate::row::value::{Cell, json};

#[cold]
pub fn unfit(value: impl std::fmt::Display, ty: &str) -> Problem {
    Problem::new(format_args!("{value} does not fit `{ty}`; correct the row, or change the type"))
}

#[inline]
pub fn integer<T: TryFrom<i128>>(cell: &Cell<'_>) -> Converted<T> {
    match cell {
        Cell::Int(number) => T::try_from(*number).map_err(|_| unfit(number, std::any::type_name::<T>())),
        other => Err(other.mismatch("an integer")),
    }
}

#[inline]
pub fn float(cell: &Cell<'_>) -> Converted<f64> {
    match cell {
        Cell::Float(number) => Ok(*number),
        other => Err(other.mismatch("a float")),
    }
}

/// A `String` may stand for another class of field, whose value it then spells.
#[inline]
fn text(cell: Cell<'_>) -> Converted<Cow<'_, str>> {
    match cell {
        Cell::Text(text) | Cell::Decimal(text) => Ok(text),
        Cell::Int(_) | Cell::Uuid(_) | Cell::Ip(_) | Cell::Clock(..) => Ok(cell.to_string().into()),
        other => Err(other.mismatch("text")),
    }
}

fn address(cell: &Cell<'_>) -> Converted<IpAddr> {
    match cell {
        Cell::Ip(address) => Ok(*address),
        Cell::Text(text) => text.parse().map_err(|_| cell.mismatch("an IP address")),
        other => Err(other.mismatch("an IP address")),
    }
}

pub fn bytes(cell: Cell<'_>) -> Converted<Vec<u8>> {
    match cell {
        Cell::Bytes(bytes) => Ok(bytes.into_owned()),
        other => Err(other.mismatch("bytes")),
    }
}

macro_rules! integers {
    ($($ty:ident)*) => {$(
        convert!($ty, |number| Ok(Cell::Int(*number as i128)), |cell| integer(&cell));
        convert!(NonZero<$ty>, |number| Ok(Cell::Int(number.get() as i128)), |cell| {
            NonZero::new(integer(&cell)?).ok_or_else(|| unfit(0, concat!("NonZero<", stringify!($ty), ">")))
        });
    )*};
}

integers!(i8 i16 i32 i64 isize u8 u16 u32 u64 usize);

convert!(bool, |flag| Ok(Cell::Bool(*flag)), |cell| match cell {
    Cell::Bool(flag) => Ok(flag),
    other => Err(other.mismatch("a boolean")),
});

convert!(f64, |number| Ok(Cell::Float(*number)), |cell| float(&cell));

convert!(f32, |number| Ok(Cell::Float(json::widened(*number))), |cell| {
    let wide = float(&cell)?;
    if wide.is_finite() && (wide as f32).is_infinite() { Err(unfit(cell, "f32")) } else { Ok(wide as f32) }
});

convert!(String, |text| Ok(Cell::Text(text.into())), |cell| text(cell).map(Cow::into_owned));

convert!(char, |letter| Ok(Cell::Text(letter.to_string().into())), |cell| {
    let text = text(cell)?;
    text.parse().map_err(|_| unfit(format_args!("text of {} characters", text.chars().count()), "char"))
});

convert!(PathBuf, |path| <Path as Store>::store(path), |cell| <String as Load>::load(cell).map(Self::from));

#[diagnostic::do_not_recommend]
impl<W> Store<W> for str {
    fn store(&self) -> Converted<Cell<'_>> {
        Ok(Cell::Text(self.into()))
    }
}

#[diagnostic::do_not_recommend]
impl<W> Store<W> for Path {
    fn store(&self) -> Converted<Cell<'_>> {
        self.to_str().map(|text| Cell::Text(text.into())).ok_or_else(|| Problem::new("the path is not UTF-8"))
    }
}

convert!(IpAddr, |address| Ok(Cell::Ip(*address)), |cell| address(&cell));

convert!(Ipv4Addr, |address| Ok(Cell::Ip((*address).into())), |cell| match address(&cell)? {
    IpAddr::V4(address) => Ok(address),
    other => Err(unfit(other, "Ipv4Addr")),
});

convert!(Ipv6Addr, |address| Ok(Cell::Ip((*address).into())), |cell| match address(&cell)? {
    IpAddr::V6(address) => Ok(address),
    other => Err(unfit(other, "Ipv6Addr")),
});

convert!(serde_json::Value, |value| json::store(value), |cell| json::load(cell));
convert!(serde_json::Map<String, serde_json::Value>, |map| json::store(map), |cell| json::load(cell));

#[cfg(feature = "bytes")]
convert!(bytes::Bytes, |bytes| Ok(Cell::Bytes(bytes[..].into())), |cell| bytes(cell).map(Self::from));

#[cfg(feature = "bytes")]
convert!(bytes::BytesMut, |bytes| Ok(Cell::Bytes(bytes[..].into())), |cell| Ok(bytes(cell)?[..].into()));

#[cfg(feature = "url")]
convert!(url::Url, |url| Ok(Cell::Text(url.as_str().into())), |cell| {
    Self::parse(&text(cell)?).map_err(|error| Problem::new(format_args!("the text is not a URL: {error}")))
});

#[cfg(feature = "uuid")]
convert!(uuid::Uuid, |id| Ok(Cell::Uuid(id.as_u128())), |cell| match cell {
    Cell::Uuid(id) => Ok(Self::from_u128(id)),
    Cell::Text(ref text) => Self::try_parse(text).map_err(|_| cell.mismatch("a UUID")),
    other => Err(other.mismatch("a UUID")),
});

#[cfg(feature = "rust_decimal")]
convert!(rust_decimal::Decimal, |number| Ok(Cell::Decimal(number.to_string().into())), |cell| {
    let Cell::Decimal(text) = &cell else { return Err(cell.mismatch("a decimal")) };
    // The zeros that fill the column's places may be more digits than the type has.
    Self::from_str_exact(text)
        .or_else(|_| Self::from_str_exact(crate::row::value::decimal::trimmed(text)))
        .map_err(|_| unfit(text, "rust_decimal::Decimal"))
});

#[cfg(feature = "bigdecimal")]
convert!(
    bigdecimal::BigDecimal,
    |number| {
        let (digits, places) = number.as_bigint_and_exponent();
        let text = crate::row::value::decimal::plain(&format!("{digits}e{}", -i128::from(places)));
        text.map(|text| Cell::Decimal(text.into()))
            .ok_or_else(|| Problem::new("no column holds so many digits"))
    },
    |cell| match &cell {
        Cell::Decimal(text) => text.parse().map_err(|_| unfit(text, "BigDecimal")),
        other => Err(other.mismatch("a decimal")),
    },
);
