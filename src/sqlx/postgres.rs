//! Choices that are decimals, dates, times or durations, in PostgreSQL's binary format. Going through
//! chrono or rust_decimal would make an enum depend on a crate that its declaration never names.

use modelmap_core::registry::Kind;
use modelmap_core::schema::Choices;
use sqlx::encode::IsNull;
use sqlx::error::BoxDynError;
use sqlx::postgres::types::Oid;
use sqlx::postgres::{PgArgumentBuffer, PgHasArrayType, PgTypeInfo, PgValueFormat, PgValueRef};
use sqlx::{Decode, Encode, Postgres, Type};

use super::Carrier;
use crate::__private::unknown_choice;
use crate::DjangoChoices;
use crate::wire::clock::{self, DAY};

/// 2000-01-01, from which PostgreSQL counts.
const EPOCH: i128 = 10_957 * DAY;
const MICROSECOND: i128 = 1000;

/// A value of the type `OID`, whose array type is `ARRAY`.
pub struct Native<const OID: u32, const ARRAY: u32> {
    bytes: Vec<u8>,
    /// A query that is not prepared gets its rows as text.
    is_text: bool,
}

impl<const OID: u32, const ARRAY: u32> Type<Postgres> for Native<OID, ARRAY> {
    fn type_info() -> PgTypeInfo {
        PgTypeInfo::with_oid(Oid(OID))
    }
}

impl<const OID: u32, const ARRAY: u32> PgHasArrayType for Native<OID, ARRAY> {
    fn array_type_info() -> PgTypeInfo {
        PgTypeInfo::with_oid(Oid(ARRAY))
    }
}

impl<const OID: u32, const ARRAY: u32> Encode<'_, Postgres> for Native<OID, ARRAY> {
    fn encode_by_ref(&self, buffer: &mut PgArgumentBuffer) -> Result<IsNull, BoxDynError> {
        buffer.extend_from_slice(&self.bytes);
        Ok(IsNull::No)
    }
}

impl<const OID: u32, const ARRAY: u32> Decode<'_, Postgres> for Native<OID, ARRAY> {
    fn decode(value: PgValueRef<'_>) -> Result<Self, BoxDynError> {
        Ok(Self { bytes: value.as_bytes()?.to_vec(), is_text: value.format() == PgValueFormat::Text })
    }
}

impl<E, const OID: u32, const ARRAY: u32> Carrier<E> for Native<OID, ARRAY>
where
    E: for<'a> DjangoChoices<Value<'a> = &'a str>,
{
    fn store(choice: &E, decl: &Choices) -> Result<Self, BoxDynError> {
        let text = choice.value();
        let bytes = binary(decl.kind, text).ok_or_else(|| format!("PostgreSQL cannot hold {text}"))?;
        Ok(Self { bytes, is_text: false })
    }

    fn load(self, decl: &Choices) -> Result<E, BoxDynError> {
        let text = self.is_text.then(|| String::from_utf8_lossy(&self.bytes));
        let stored = text.as_ref().map_or(Some(self.bytes.clone()), |text| binary(decl.kind, text));
        let found = stored.and_then(|bytes| meaning(decl.kind, bytes)).and_then(|stored| {
            let meaning_of = |value| meaning(decl.kind, binary(decl.kind, value)?);
            E::CHOICES.iter().find(|(value, _)| meaning_of(value).as_ref() == Some(&stored))
        });
        match (found, text) {
            (Some((value, _)), _) => Ok(E::from_value(value)?),
            (None, Some(text)) => Err(unknown_choice(decl.name, &text).into()),
            (None, None) => Err(unknown_choice(decl.name, &self.bytes).into()),
        }
    }
}

fn binary(kind: Kind, text: &str) -> Option<Vec<u8>> {
    if kind == Kind::Decimal {
        return numeric(text);
    }
    let nanos = clock::parse(kind, text)?;
    let micros = |nanos: i128| Some(i64::try_from(nanos / MICROSECOND).ok()?.to_be_bytes().to_vec());
    let days = |nanos: i128| Some(i32::try_from(nanos / DAY).ok()?.to_be_bytes().to_vec());
    match kind {
        Kind::Date => days(nanos - EPOCH),
        Kind::Time => micros(nanos),
        Kind::DateTime => micros(nanos - EPOCH),
        _ => Some([micros(nanos % DAY)?, days(nanos)?, vec![0; 4]].concat()),
    }
}

/// The count of digits, the weight of the first, the sign, the places, and the digits in base 10,000.
fn numeric(text: &str) -> Option<Vec<u8>> {
    let unsigned = text.trim_start_matches('-');
    let (whole, fraction) = unsigned.split_once('.').unwrap_or((unsigned, ""));
    let (before, after) = (whole.len().next_multiple_of(4), fraction.len().next_multiple_of(4));
    let padded = format!("{whole:0>before$}{fraction:0<after$}");
    let groups = (0..padded.len()).step_by(4).map(|start| padded.get(start..start + 4)?.parse().ok());
    let groups: Vec<i16> = groups.collect::<Option<_>>()?;
    let places = i16::try_from(fraction.len()).ok()?;
    let is_digit = |group: &i16| *group != 0;
    let words = match (groups.iter().position(is_digit), groups.iter().rposition(is_digit)) {
        (Some(first), Some(last)) => {
            let weight = i16::try_from(before / 4).ok()? - 1 - i16::try_from(first).ok()?;
            let sign = if text.starts_with('-') { 0x4000 } else { 0 };
            [&[i16::try_from(last + 1 - first).ok()?, weight, sign, places], &groups[first..=last]].concat()
        }
        _ => vec![0, 0, 0, places],
    };
    Some(words.into_iter().flat_map(i16::to_be_bytes).collect())
}

/// The same bytes for all that PostgreSQL takes as equal: 1.5 and 1.50, or one day and 24 hours.
fn meaning(kind: Kind, mut bytes: Vec<u8>) -> Option<Vec<u8>> {
    match kind {
        Kind::Decimal => bytes.get_mut(6..8)?.fill(0),
        Kind::Duration => {
            let (micros, rest) = bytes.split_first_chunk()?;
            let (days, months) = rest.split_first_chunk()?;
            let months = i32::from_be_bytes(months.try_into().ok()?);
            let days = i128::from(i32::from_be_bytes(*days)) + 30 * i128::from(months);
            let nanos = i128::from(i64::from_be_bytes(*micros)) * MICROSECOND + days * DAY;
            bytes = nanos.to_be_bytes().to_vec();
        }
        _ => {}
    }
    Some(bytes)
}
