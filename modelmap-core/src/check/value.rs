//! Values in attributes must be values of the field's type.

use super::Verdict;
use crate::column::Column;
use crate::django::next_decimal;
use crate::konst;
use crate::registry::{Kind, Limit, Mapping, Scalar};
use crate::schema::{FieldOption, FieldType, Shape, Site, Text, TextFormat, Value};

/// What a value is for. One that is only compared need not fit the column.
#[derive(Clone, Copy)]
pub enum Use {
    Stored,
    Compared,
}

/// Bounds, lengths and steps.
pub const fn check_limits(column: &Column, mapping: &Mapping) -> Verdict {
    if column.keys & (FieldOption::VALIDATED | FieldOption::MaxLength.bit()) == 0 {
        return Ok(());
    }
    each!(key in &[FieldOption::Ge, FieldOption::Gt, FieldOption::Le, FieldOption::Lt, FieldOption::MultipleOf] => {
        if let Some(limit) = column.value(*key) {
            tri!(check(column, limit, Use::Compared, key.name(), column.site(*key)));
            if matches!(key, FieldOption::Gt | FieldOption::Lt) && !has_neighbour(column, mapping, *key, limit) {
                fail!(column.site(*key), "Django's validators include their limit, and this one has no nearest value; use `ge` or `le`");
            }
        }
    });
    if let (Some(min), Some(max)) = (column.count(FieldOption::MinLength), column.max_length(mapping))
        && min > max
    {
        fail!(
            column.site(FieldOption::MinLength),
            "`min_length` is more than the field's `max_length`, so no value is valid; lower it"
        );
    }
    let (lower, upper) = (
        column.bound_key(FieldOption::Ge, FieldOption::Gt),
        column.bound_key(FieldOption::Le, FieldOption::Lt),
    );
    let is_empty = match (column.range(mapping), column.integer_bounds()) {
        (Some((low, high)), (min, max)) => {
            matches!(min, Some(min) if min > high)
                || matches!(max, Some(max) if max < low)
                || matches!((min, max), (Some(min), Some(max)) if min > max)
        }
        _ => matches!((limit(column, lower), limit(column, upper)), (Some(min), Some(max)) if min > max),
    };
    if is_empty {
        let key = if column.has(upper) { upper } else { lower };
        fail!(column.site(key), "no value of this field is within its bounds; change `", key.name(), "`");
    }
    Ok(())
}

const fn has_neighbour(column: &Column, mapping: &Mapping, key: FieldOption, limit: Value) -> bool {
    match (mapping.kind, limit.number()) {
        (Kind::Decimal, Some(number)) => next_decimal(&number, column.precision().1 as u32, true).is_some(),
        (Kind::Date | Kind::DateTime, _) => {
            !matches!(limit, Value::Text(text) if is_at_calendars_end(text.raw, key))
        }
        (Kind::Duration | Kind::Float, _) => true,
        (kind, number) => kind.is_integer() && number.is_some(),
    }
}

const fn is_at_calendars_end(date: &str, key: FieldOption) -> bool {
    konst::starts_with(
        date.as_bytes(),
        if matches!(key, FieldOption::Lt) { b"0001-01-01" } else { b"9999-12-31" },
    )
}

pub const fn limit(column: &Column, key: FieldOption) -> Option<f64> {
    match column.value(key) {
        Some(value) => match value.number() {
            Some(number) => Some(number.approximate()),
            None => None,
        },
        None => None,
    }
}

pub const fn check(column: &Column, value: Value, usage: Use, what: &'static str, site: Site) -> Verdict {
    let mapping = column.mapping();
    match (value, mapping.kind) {
        (Value::Code(_), _) => return Ok(()),
        (Value::None, _) if column.nullable() => return Ok(()),
        (Value::None, _) => fail!(
            site,
            "`",
            what,
            "` is `None`, which the field cannot hold; make its type an `Option`, or give a value"
        ),
        (Value::List(items), Kind::Array | Kind::ToMany) => {
            let holder = if mapping.kind.is(Kind::Array) { column.element() } else { column.as_key() };
            each!(item in items => {
                if let Some(holder) = &holder {
                    tri!(check(holder, *item, usage, what, site));
                }
            });
            return Ok(());
        }
        (_, Kind::ToOne) => {
            return match column.as_key() {
                Some(key) => check(&key, value, usage, what, site),
                None if matches!(value, Value::Variant(..) | Value::Flags(_)) => fail!(
                    site,
                    "the type of the key is not known here, so `",
                    what,
                    "` cannot name a variant; write its stored value"
                ),
                None => Ok(()),
            };
        }
        _ => {}
    }
    if column.choices().is_some() && !matches!(mapping.kind, Kind::Array | Kind::ToMany) {
        return variant(column, value, what, site);
    }
    if matches!(value, Value::Variant(..) | Value::Flags(_)) {
        fail!(
            site,
            "`",
            what,
            "` names a variant or constant, but the field is not a choices enum; write a literal, or `python(\"...\")`"
        );
    }
    if column.custom_class().is_some() && matches!(column.ty.leaf().shape, Shape::Opaque | Shape::Json(_)) {
        return Ok(());
    }
    let expected = mismatch(column, mapping, value);
    if !expected.is_empty() {
        fail!(
            site,
            "the value for `",
            what,
            "` does not suit this `",
            mapping.class,
            "`; write ",
            expected,
            ", or `python(\"...\")`"
        );
    }
    if matches!(usage, Use::Stored) && !fits(column, mapping, value) {
        fail!(
            site,
            "the value for `",
            what,
            "` does not fit this `",
            mapping.class,
            "` or its Rust type; change the value, or widen the field"
        );
    }
    Ok(())
}

const fn variant(column: &Column, value: Value, what: &'static str, site: Site) -> Verdict {
    let Some(choices) = column.choices() else {
        return Ok(());
    };
    match value {
        Value::Variant(name, path) => {
            // The table of types belongs to the item that gives the value.
            if let (Some(slot), true) = (path, site != column.field.type_site())
                && !matches!(column.types[slot].shape, Shape::Choices(named, _) if konst::equal(named.source, choices.source))
            {
                fail!(
                    site,
                    "`",
                    what,
                    "` is not a variant of the field's enum; write `",
                    choices.name,
                    "::...`"
                );
            }
            if choices.position(name).is_none() {
                fail!(site, "`", choices.name, "` has no variant `", name, "`; name one that it has");
            }
        }
        Value::Flags(flags) if column.is_flag_set() => {
            each!(flag in flags => { tri!(variant(column, *flag, what, site)); })
        }
        Value::Int(bits)
            if column.is_flag_set() && matches!(choices.flags, Some((mask, _)) if bits & !mask == 0) => {}
        _ => fail!(
            site,
            "`",
            what,
            "` must be a variant of the field's enum, such as `",
            choices.name,
            "::",
            choices.variants[0].rust,
            "`"
        ),
    }
    Ok(())
}

/// What to write instead, or `""` if the value is of the right sort.
const fn mismatch(column: &Column, mapping: &Mapping, value: Value) -> &'static str {
    let format = match value {
        Value::Text(Text { format, .. }) => Some(*format),
        _ => None,
    };
    let (suits, expected) = match mapping.kind {
        Kind::Bool => (matches!(value, Value::Bool(_)), "`true` or `false`"),
        Kind::Float => (matches!(value, Value::Int(_) | Value::Number(_)), "a number"),
        Kind::Decimal => (value.number().is_some(), "a number such as `1.50`"),
        Kind::Text => (format.is_some(), "a string"),
        Kind::Binary => (matches!(value, Value::Bytes(..)), "bytes such as `b\"abc\"` (fields.E170)"),
        Kind::Date => (matches!(format, Some(TextFormat::Date)), "a date such as `\"2030-01-31\"`"),
        Kind::Time => (matches!(format, Some(TextFormat::Time)), "a time such as `\"09:30:00\"`"),
        Kind::DateTime => {
            (matches!(format, Some(TextFormat::DateTime)), "a timestamp such as `\"2030-01-31T09:30:00Z\"`")
        }
        Kind::Duration => (matches!(format, Some(TextFormat::Duration)), "a duration such as `\"PT1H30M\"`"),
        Kind::Uuid => (matches!(format, Some(TextFormat::Uuid)), "a UUID as a string"),
        Kind::Ip => match (column.limit(), format) {
            (Limit::Protocol(protocol), Some(format @ (TextFormat::Ipv4 | TextFormat::Ipv6))) => (
                konst::equal(protocol, "IPv4") == matches!(format, TextFormat::Ipv4),
                "an address of the type's protocol",
            ),
            _ => (matches!(format, Some(TextFormat::Ipv4 | TextFormat::Ipv6)), "an IP address as a string"),
        },
        Kind::Json => match column.ty.leaf().shape {
            Shape::Collection(..) | Shape::Tuple(_) if matches!(value, Value::List(_)) && !is_json(value) => {
                (false, "each item as serde writes it, such as `\"Draft\"` for a variant")
            }
            Shape::Collection(..) | Shape::Tuple(_) => {
                (matches!(value, Value::List(_)), "a list such as `[]`")
            }
            Shape::Map(..) => (matches!(value, Value::Object(_)), "`{}`"),
            _ => (is_json(value), "a JSON value"),
        },
        Kind::Array | Kind::ToMany => (false, "a list such as `[]`"),
        _ => (matches!(value, Value::Int(_)), "an integer"),
    };
    if suits { "" } else { expected }
}

const fn is_json(value: Value) -> bool {
    if let Value::List(items) = value {
        each!(item in items => {
            if !is_json(*item) {
                return false;
            }
        });
    }
    !matches!(value, Value::Bytes(..) | Value::Variant(..) | Value::Flags(_))
}

/// Whether a value of the right sort is also within the column and the Rust type.
const fn fits(column: &Column, mapping: &Mapping, value: Value) -> bool {
    if let (Kind::Decimal, Some(number)) = (mapping.kind, value.number()) {
        let ((digits, places), (whole, fraction)) = (column.precision(), number.width());
        return fraction as usize <= places && whole as usize + places <= digits;
    }
    if matches!(column.scalar(), Some(scalar) if overflows_float(scalar, value)) {
        return false;
    }
    if let Value::Text(text) = value
        && super::field::is_type_checked(column)
        && !is_within(column.limit(), text.raw.as_bytes())
    {
        return false;
    }
    let length = match (value, mapping.kind) {
        (Value::Int(number), _) => {
            return match (column.range(mapping), column.scalar()) {
                (_, Some(scalar)) if number == 0 && scalar.row().excludes_zero => false,
                (Some((min, max)), _) => min <= number && number <= max,
                _ => true,
            };
        }
        (Value::Text(text), Kind::Text) if matches!(column.limit(), Limit::OneCharacter) => {
            return text.chars == 1;
        }
        (Value::Text(text), Kind::Duration) if matches!(column.limit(), Limit::NotNegative) => {
            return !konst::starts_with(text.raw.as_bytes(), b"-");
        }
        (Value::Text(text), Kind::Text) => text.chars,
        (Value::Bytes(_, length), _) => length,
        (Value::List(_), Kind::Json) => return json_suits(column.ty, value),
        _ => return true,
    };
    !matches!(column.max_length(mapping), Some(limit) if length > limit)
}

/// Whether a value passes the CHECK on its type, without which the column could not be added.
const fn is_within(limit: Limit, text: &[u8]) -> bool {
    match limit {
        Limit::Url => {
            each!(byte in text => {
                if *byte == b':' {
                    return true;
                }
            });
            false
        }
        Limit::From(first) => !is_earlier(text, first.as_bytes()),
        Limit::Until(last) => !is_earlier(last.as_bytes(), text),
        _ => true,
    }
}

/// Compares two timestamps in ISO 8601 by their leading digits, up to the seconds.
const fn is_earlier(left: &[u8], right: &[u8]) -> bool {
    let mut at = 0;
    while at < "0000-00-00 00:00:00".len() && at < left.len() && at < right.len() {
        if left[at].is_ascii_digit() && right[at].is_ascii_digit() && left[at] != right[at] {
            return left[at] < right[at];
        }
        at += 1;
    }
    false
}

const fn overflows_float(scalar: Scalar, value: Value) -> bool {
    matches!((scalar.row().limit, value.number()), (Limit::Single, Some(number))
        if number.approximate().is_finite() && (number.approximate() as f32).is_infinite())
}

/// Whether a JSON value suits the type, as far as the type is one that JSON has.
const fn json_suits(ty: &'static FieldType, value: Value) -> bool {
    match (ty.leaf().shape, value) {
        (_, Value::Code(_)) => true,
        (_, Value::None) if ty.nullable => true,
        (Shape::Collection(_, item_type), Value::List(items)) => {
            each!(item in items => {
                if !json_suits(item_type, *item) {
                    return false;
                }
            });
            true
        }
        (Shape::Tuple(types), Value::List(items)) if types.len() == items.len() => {
            let mut index = 0;
            while index < items.len() && json_suits(&types[index], items[index]) {
                index += 1;
            }
            index == items.len()
        }
        (Shape::Collection(..) | Shape::Tuple(_), _) => false,
        (Shape::Scalar(scalar), _) => match (value, scalar.row().kind, scalar.row().range) {
            (Value::None, kind, _) => kind.is(Kind::Json),
            (Value::Int(number), _, Some((min, max))) => min <= number && number <= max,
            (_, _, Some(_)) => false,
            (_, Kind::Bool, _) => matches!(value, Value::Bool(_)),
            (_, Kind::Float, _) => {
                matches!(value, Value::Int(_) | Value::Number(_)) && !overflows_float(scalar, value)
            }
            (_, Kind::Text, _) => matches!(value, Value::Text(_)),
            _ => is_json(value),
        },
        _ => is_json(value),
    }
}
