//! The second CHECK of a column, which the package key `constrained` asks for.
//!
//! A [`Guard`](super::Guard) covers what the column's class allows and the Rust type does not. This
//! covers the rest: what a database lets in beyond the class, and the limits of types other than integers.

use super::Column;
use crate::konst;
use crate::registry::{Kind, Limit, Mapping, ScalarRow};
use crate::schema::{FieldOption, FieldType, Shape, WireFlags};

#[derive(Clone, Copy, Debug)]
pub enum TypeCheck {
    Between(Option<Bound>, Option<Bound>),
    Bool,
    OneCharacter,
    Url,
    /// An address of this protocol, or with `""` of either.
    Address(&'static str),
    /// JSON that begins with this bracket.
    Json(&'static str),
    /// The shape of an array, and [`Column::item_check`] for its items.
    Array,
}

/// A value that the column may hold, unless the variant says otherwise.
#[derive(Clone, Copy, Debug)]
pub enum Bound {
    Integer(i128),
    Float(&'static str),
    Decimal(i128),
    /// The first decimal that the column may not hold.
    DecimalOutside(i128),
    /// A date, a time or a timestamp, as every database reads it.
    Clock(&'static str),
    Days(i64),
}

/// The shortest spelling of `f32::MAX`. As an `f64` it is a little more, and still rounds to it.
const SINGLE: [&str; 2] = ["-3.4028235e38", "3.4028235e38"];
const DIGITS_96: i128 = (1 << 96) - 1;

impl Column {
    /// Whether the field neither opts out nor has a class whose column only Python knows.
    pub const fn allows_type_check(&self) -> bool {
        !matches!(self.flag(FieldOption::Constrained), Some(false)) && self.custom_class().is_none()
    }

    pub const fn type_check(&self, mapping: &Mapping) -> Option<TypeCheck> {
        // MariaDB and MySQL allow no CHECK on an auto-incremented column.
        if !self.allows_type_check() || mapping.kind.is_auto() {
            return None;
        }
        match (mapping.kind, mapping.kind.range()) {
            (Kind::Array, _) => Some(TypeCheck::Array),
            (Kind::Json, _) => self.json_check(),
            (_, Some(held)) => self.integer_check(mapping, held),
            _ => self.limit_check(mapping),
        }
    }

    /// The check of an array's innermost item. Only PostgreSQL has arrays, and its types are strict.
    pub const fn item_check(&self) -> Option<TypeCheck> {
        let mapping = self.mapping();
        match (mapping.kind.range(), self.integer_row(), self.limit()) {
            _ if !self.allows_type_check() => None,
            (Some((_, high)), Some(&ScalarRow { range: Some((min, max)), .. }), _) => between(
                if min > -high - 1 { Some(Bound::Integer(min)) } else { None },
                if max < high { Some(Bound::Integer(max)) } else { None },
            ),
            (.., Limit::NotNegative) => between(Some(Bound::Days(0)), None),
            _ => self.limit_check(mapping),
        }
    }

    /// The type, or the integer that holds a set of flags.
    const fn integer_row(&self) -> Option<&'static ScalarRow> {
        let holder = if let Shape::Flags(_, Some(holder)) = self.ty.leaf().shape { holder } else { self.ty };
        if let Shape::Scalar(scalar) = holder.leaf().shape { Some(scalar.row()) } else { None }
    }

    /// SQLite gives every integer 64 bits, and MariaDB gives a positive one twice its class's range.
    const fn integer_check(&self, mapping: &Mapping, (low, high): (i128, i128)) -> Option<TypeCheck> {
        let Some(&ScalarRow { range: Some((min, max)), .. }) = self.integer_row() else {
            return None;
        };
        let (has_min, has_max) = match self.guard(mapping) {
            Some(guard) if guard.choices.is_some() || !guard.listed.is_empty() => return None,
            Some(guard) => (guard.min.is_some(), guard.max.is_some()),
            None => (false, false),
        };
        let widest =
            if matches!(mapping.kind, Kind::Positive64) { u64::MAX as i128 } else { i64::MAX as i128 };
        let needs_min = !has_min && low < 0 && min > i64::MIN as i128;
        let needs_max = !has_max && max < widest;
        between(
            if needs_min { Some(Bound::Integer(if min > low { min } else { low })) } else { None },
            if needs_max { Some(Bound::Integer(if max < high { max } else { high })) } else { None },
        )
    }

    const fn limit_check(&self, mapping: &Mapping) -> Option<TypeCheck> {
        if !matches!(self.scalar(), Some(scalar) if scalar.row().kind.is(mapping.kind)) {
            return None;
        }
        let (min, max) = match (self.limit(), mapping.kind) {
            (Limit::Single, _) => (Bound::Float(SINGLE[0]), Bound::Float(SINGLE[1])),
            (Limit::Digits96, _) => match self.precision().0.saturating_sub(self.precision().1) {
                // SQLite does not enforce `max_digits`.
                whole @ ..=28 => {
                    let outside = 10_i128.pow(whole as u32);
                    (Bound::DecimalOutside(-outside), Bound::DecimalOutside(outside))
                }
                _ => (Bound::Decimal(-DIGITS_96), Bound::Decimal(DIGITS_96)),
            },
            (Limit::OneCharacter, _) => return Some(TypeCheck::OneCharacter),
            (Limit::Url, _) => return Some(TypeCheck::Url),
            (Limit::Protocol(protocol), _) => return Some(TypeCheck::Address(protocol)),
            (Limit::Days(days), _) => (Bound::Days(-(days as i64)), Bound::Days(days as i64)),
            (Limit::From(first), _) => (Bound::Clock(first), Bound::Clock(LAST_MOMENT)),
            (Limit::Until(last), _) => (Bound::Clock(FIRST_MOMENT), Bound::Clock(last)),
            (Limit::None, Kind::Bool) => return Some(TypeCheck::Bool),
            (Limit::None, Kind::Ip) => return Some(TypeCheck::Address("")),
            // Python's calendar is within that of every other type.
            (Limit::None, Kind::DateTime) => (Bound::Clock(FIRST_MOMENT), Bound::Clock(LAST_MOMENT)),
            (Limit::None, Kind::Date) => (Bound::Clock("0001-01-01"), Bound::Clock("9999-12-31")),
            (Limit::None, Kind::Time) => (Bound::Clock("00:00:00"), Bound::Clock("23:59:59.999999")),
            // The guard refuses a negative duration.
            (Limit::None | Limit::NotNegative, _) => return None,
        };
        between(Some(min), Some(max))
    }

    /// Only where no code of the user's can decide the JSON.
    const fn json_check(&self) -> Option<TypeCheck> {
        if self.has(FieldOption::Encoder) || self.is_adapted() {
            return None;
        }
        let ty: &FieldType = if let Shape::Optional(inner) = self.ty.shape { inner } else { self.ty };
        match ty.shape {
            Shape::Collection(..) | Shape::Tuple(_) => Some(TypeCheck::Json("[")),
            Shape::Map(..) => Some(TypeCheck::Json("{")),
            _ => None,
        }
    }

    const fn is_adapted(&self) -> bool {
        if let Some(model) = self.owner {
            each!(field in model.decl.wire.fields => {
                if field.flags.has(WireFlags::ADAPTED) && konst::equal(field.rust, self.field.rust) {
                    return true;
                }
            });
        }
        false
    }
}

const FIRST_MOMENT: &str = "0001-01-01 00:00:00";
const LAST_MOMENT: &str = "9999-12-31 23:59:59.999999";

const fn between(min: Option<Bound>, max: Option<Bound>) -> Option<TypeCheck> {
    if min.is_some() || max.is_some() { Some(TypeCheck::Between(min, max)) } else { None }
}
