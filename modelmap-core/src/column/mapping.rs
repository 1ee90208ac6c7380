//! From a field's type and options to its row in the registry.

use super::Column;
use crate::konst;
use crate::registry::{self, Kind, Limit, Mapping, Scalar};
use crate::schema::{Collection, FieldOption, FieldType, OptionSet, Shape, Value};

const DEFAULT_DIGITS: usize = 28;
const DEFAULT_PLACES: usize = 10;

impl Column {
    pub const fn scalar(&self) -> Option<Scalar> {
        match self.ty.leaf().shape {
            Shape::Scalar(scalar) => Some(scalar),
            _ => None,
        }
    }

    pub const fn limit(&self) -> Limit {
        match self.scalar() {
            Some(scalar) => scalar.row().limit,
            None => Limit::None,
        }
    }

    /// What the type alone comes down to.
    pub const fn natural_kind(&self) -> Kind {
        match self.ty.leaf().shape {
            Shape::Scalar(scalar) => scalar.row().kind,
            Shape::Collection(Collection::Vec, FieldType { shape: Shape::Scalar(Scalar::U8), .. }) => {
                Kind::Binary
            }
            Shape::Model(_) | Shape::Union(_) => Kind::ToOne,
            Shape::Collection(_, item) if matches!(item.leaf().shape, Shape::Model(_)) => Kind::ToMany,
            _ => match self.choices() {
                Some(choices) => choices.kind,
                None => Kind::Json,
            },
        }
    }

    /// What the type comes down to with its options, before `field` has its say.
    pub const fn kind(&self) -> Kind {
        if self.keys & (FieldOption::RELATIONS | FieldOption::Array.bit()) != 0 {
            if self.is(FieldOption::ManyToMany) {
                return Kind::ToMany;
            } else if self.is(FieldOption::ForeignKey) || self.is(FieldOption::OneToOne) {
                return Kind::ToOne;
            } else if self.is(FieldOption::Array) {
                return Kind::Array;
            }
        }
        let kind = self.natural_kind();
        if !kind.is_integer() || self.scalar().is_none() {
            kind
        } else if self.is_generated_key() && !self.has(FieldOption::Choices) {
            kind.auto()
        } else if matches!(self.value(FieldOption::Ge), Some(Value::Int(0..)))
            || matches!(self.value(FieldOption::Gt), Some(Value::Int(0..)))
        {
            kind.positive()
        } else {
            kind
        }
    }

    /// Whether the field is a primary key that is not given but numbered by the database.
    const fn is_generated_key(&self) -> bool {
        self.is_primary_key()
            && !self.has(FieldOption::Default)
            && !self.has(FieldOption::DbDefault)
            && (self.ty.nullable
                || konst::equal(self.field.name, "id")
                || konst::equal(self.field.rust, "id"))
    }

    /// Whether the field is a `Uuid` primary key that defaults to `uuid.uuid4`.
    pub const fn is_random_key(&self) -> bool {
        self.keys
            & const { FieldOption::set(&[FieldOption::Default, FieldOption::DbDefault, FieldOption::Field]) }
            == 0
            && self.is_primary_key()
            && self.kind().is(Kind::Uuid)
    }

    const fn hints(&self) -> OptionSet {
        let mut hints = match self.ty.leaf().shape {
            Shape::Scalar(scalar) => scalar.row().hints,
            Shape::Choices(..) => FieldOption::MaxLength.bit(),
            _ => 0,
        };
        let mut given = self.keys
            & (FieldOption::TEXT_HINTS
                | const { FieldOption::set(&[FieldOption::MaxLength, FieldOption::Path, FieldOption::OneToOne]) });
        // A hint on the field replaces its newtype's.
        if self.own & FieldOption::TEXT_HINTS != 0 {
            given &= self.own | !FieldOption::TEXT_HINTS;
        }
        while let Some(key) = FieldOption::first(given) {
            given &= !key.bit();
            if self.is(key) {
                hints |= key.bit();
            }
        }
        if matches!(self.value(FieldOption::Choices), Some(Value::Choices(_))) {
            hints |= FieldOption::MaxLength.bit();
        }
        hints
    }

    pub const fn mapping(&self) -> &'static Mapping {
        if let Some(Value::Name(class)) = self.value(FieldOption::Field)
            && let Some(mapping) = registry::by_class(class)
            && !self.is(FieldOption::Array)
        {
            return mapping;
        }
        registry::select(self.kind(), self.hints())
    }

    /// The Python for a field class that is not Django's own.
    pub const fn custom_class(&self) -> Option<&'static str> {
        match self.value(FieldOption::Field) {
            Some(Value::Code(class)) if !self.is(FieldOption::Array) => Some(class),
            _ => None,
        }
    }

    /// The `max_length` that is given, or that follows from the type or the choices.
    pub const fn max_length(&self, mapping: &Mapping) -> Option<usize> {
        if let Some(length) = self.count(FieldOption::MaxLength) {
            return Some(length);
        }
        if mapping.is("CharField") && self.custom_class().is_none() {
            if let Some(choices) = self.choices() {
                return Some(choices.length);
            } else if let Limit::OneCharacter = self.limit() {
                return Some(1);
            } else if let Some(Value::Choices(list)) = self.value(FieldOption::Choices) {
                return Some(list.longest);
            }
        }
        if mapping.max_length > 0 { Some(mapping.max_length) } else { None }
    }

    /// `max_digits` and `decimal_places`.
    pub const fn precision(&self) -> (usize, usize) {
        let (digits, places) = match self.choices() {
            Some(choices) => (choices.length, choices.places as usize),
            None => (DEFAULT_DIGITS, DEFAULT_PLACES),
        };
        (
            if let Some(given) = self.count(FieldOption::MaxDigits) { given } else { digits },
            if let Some(given) = self.count(FieldOption::DecimalPlaces) { given } else { places },
        )
    }

    /// The integers that both the Rust type and the column hold.
    pub const fn range(&self, mapping: &Mapping) -> Option<(i128, i128)> {
        let Some((low, high)) = mapping.kind.range() else {
            return None;
        };
        let Some(scalar) = self.scalar() else {
            return Some((low, high));
        };
        match scalar.row().range {
            Some((min, max)) => {
                Some((if min > low { min } else { low }, if max < high { max } else { high }))
            }
            None => Some((low, high)),
        }
    }

    /// The least and greatest integer that `ge`, `gt`, `le` and `lt` allow.
    pub const fn integer_bounds(&self) -> (Option<i128>, Option<i128>) {
        (
            self.integer_bound(FieldOption::Ge, FieldOption::Gt, 1),
            self.integer_bound(FieldOption::Le, FieldOption::Lt, -1),
        )
    }

    const fn integer_bound(
        &self,
        inclusive: FieldOption,
        exclusive: FieldOption,
        step: i128,
    ) -> Option<i128> {
        match self.value(self.bound_key(inclusive, exclusive)) {
            Some(Value::Int(bound)) if self.bound_key(inclusive, exclusive) as u8 == inclusive as u8 => {
                Some(bound)
            }
            Some(Value::Int(bound)) => Some(bound.saturating_add(step)),
            _ => None,
        }
    }

    /// Which of two bounds on one side holds: the field's own replaces its newtype's.
    pub const fn bound_key(&self, inclusive: FieldOption, exclusive: FieldOption) -> FieldOption {
        if self.has(exclusive) && self.own & inclusive.bit() == 0 { exclusive } else { inclusive }
    }
}
