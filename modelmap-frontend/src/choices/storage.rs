//! The smallest column that holds an enum's values.

use darling::Result;

use super::values::{Stored, StoredType};
use crate::attrs::Opt;
use crate::context::Context;
use modelmap_core::registry::Kind;
use modelmap_core::schema::ChoiceValue;

pub struct Storage {
    pub kind: Kind,
    /// Characters for text, bytes for a wide integer, digits for a decimal.
    pub length: usize,
    pub longest: usize,
    pub places: u32,
    /// The least and greatest value; for flags, zero and all of them.
    pub range: (i128, i128),
}

pub fn choose(
    cx: &mut Context,
    stored_type: &StoredType,
    values: &[Stored],
    options: &[Opt],
    inherited: &[Opt],
    is_flags: bool,
) -> Option<Storage> {
    let find = |key| options.iter().chain(inherited).find(|option| option.name == key);
    let own_keys: &[&str] = match stored_type {
        StoredType::Text => &["max_length"],
        StoredType::Integer(_) => &["bit_length"],
        StoredType::Decimal => &["max_digits", "decimal_places"],
        _ => &[],
    };
    for key in ["max_length", "bit_length", "max_digits", "decimal_places"] {
        if let (Some(option), false) = (find(key), own_keys.contains(&key)) {
            cx.fail(
                &option.key,
                format_args!("`{key}` does not apply to this enum's type of value; remove it"),
            );
        }
    }
    let plain = |kind| Storage { kind, length: 0, longest: 0, places: 0, range: (0, 0) };
    cx.ok(match stored_type {
        StoredType::Text => text(values, find("max_length")).map(|(length, longest)| Storage {
            length,
            longest,
            ..plain(Kind::Text)
        }),
        StoredType::Integer(_) => integer(values, find("bit_length"), is_flags),
        StoredType::Decimal => {
            let numbers = || values.iter().filter_map(|value| value.number);
            let whole = numbers().map(|number| number.width().0).max().unwrap_or(0);
            let places = numbers().map(|number| number.places).max().unwrap_or(0);
            let places = find("decimal_places")
                .and_then(|option| option.count(0, 1000, "").ok())
                .map_or(places, |given| places.max(given as u32));
            Ok(Storage { length: (whole + places).max(1) as usize, places, ..plain(Kind::Decimal) })
        }
        StoredType::Float => Ok(plain(Kind::Float)),
        StoredType::Date => Ok(plain(Kind::Date)),
        StoredType::Time => Ok(plain(Kind::Time)),
        StoredType::DateTime => Ok(plain(Kind::DateTime)),
        StoredType::Duration => Ok(plain(Kind::Duration)),
    })
}

fn text(values: &[Stored], max_length: Option<&Opt>) -> Result<(usize, usize)> {
    let lengths = values
        .iter()
        .map(|value| if let ChoiceValue::Text(text) = value.plain { text.chars().count() } else { 0 });
    let longest = lengths.max().unwrap_or(0).max(1);
    let reserved = max_length
        .map(|option| option.count(longest, 10_485_760, ", to hold the longest value (fields.E009)"))
        .transpose()?;
    Ok((reserved.unwrap_or(longest), longest))
}

fn integer(values: &[Stored], bit_length: Option<&Opt>, is_flags: bool) -> Result<Storage> {
    let numbers = || values.iter().map(Stored::integer);
    let (min, max) = match is_flags {
        true => (0, numbers().fold(0, |mask, flag| mask | flag)),
        false => (numbers().min().unwrap_or(0), numbers().max().unwrap_or(0)),
    };
    let sign = u32::from(min < 0);
    let magnitude = |number: i128| 128 - (if number < 0 { !number } else { number }).leading_zeros();
    let needed = (magnitude(min).max(magnitude(max)) + sign).max(1) as usize;
    let bits = bit_length
        .map(|option| option.count(needed, 1024, ", to hold every value"))
        .transpose()?
        .unwrap_or(needed);
    let greatest = i128::MAX >> (127 - (bits as u32 - sign).min(127));
    let kind = Kind::smallest(if min < 0 { -greatest - 1 } else { 0 }, greatest);
    Ok(Storage {
        kind,
        length: if kind == Kind::WideInt { bits.div_ceil(8) } else { 0 },
        longest: 0,
        places: 0,
        range: (min, max),
    })
}

impl Storage {
    /// A value as a wide column holds it: big-endian, in two's complement.
    pub fn bytes(&self, number: i128) -> Vec<u8> {
        let padding = std::iter::repeat(if number < 0 { 0xff } else { 0 });
        let mut bytes: Vec<_> = number.to_le_bytes().into_iter().chain(padding).take(self.length).collect();
        bytes.reverse();
        bytes
    }
}
