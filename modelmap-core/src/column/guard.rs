//! What the database must refuse for Rust to be able to read every row.

use super::Column;
use crate::registry::{Kind, Limit, Mapping};
use crate::schema::{Boundary, Choices, FieldOption, Shape, Value};

/// The CHECK constraint of one column.
#[derive(Clone, Copy, Debug)]
pub struct Guard {
    pub min: Option<i128>,
    pub max: Option<i128>,
    pub excludes_zero: bool,
    /// Whether the column is a duration, and its Rust type has no negative ones.
    pub excludes_negative_span: bool,
    /// Whether the bounds of a column that is not an integer are enforced.
    pub bounds: bool,
    /// The values of `choices = [...]`, if they are enforced.
    pub listed: &'static [Value],
    pub choices: Option<&'static Choices>,
}

impl Guard {
    const NONE: Self = Self {
        min: None,
        max: None,
        excludes_zero: false,
        excludes_negative_span: false,
        bounds: false,
        listed: &[],
        choices: None,
    };

    pub const fn has_comparisons(&self) -> bool {
        self.min.is_some()
            || self.max.is_some()
            || self.excludes_negative_span
            || self.bounds
            || !self.listed.is_empty()
    }
}

impl Column {
    pub const fn is_strict(&self) -> bool {
        !matches!(self.flag(FieldOption::Strict), Some(false))
    }

    /// Whether this is the first key of a union whose keys have a CHECK together.
    pub const fn is_checked_union(&self) -> bool {
        match self.ty.leaf().shape {
            Shape::Union(union) => {
                self.is_first()
                    && !matches!(self.flag(FieldOption::Constrained), Some(false))
                    && (union.members.len() > 1 || !self.ty.nullable)
            }
            _ => false,
        }
    }

    pub const fn guard(&self, mapping: &Mapping) -> Option<Guard> {
        let asked = self.flag(FieldOption::Constrained);
        if matches!(asked, Some(false))
            || (self.custom_class().is_some() && asked.is_none())
            // MariaDB and MySQL allow no CHECK on an auto-incremented column.
            || mapping.kind.is_auto()
            || matches!(mapping.kind, Kind::ToOne | Kind::ToMany | Kind::Json)
        {
            return None;
        }
        if mapping.kind.is(Kind::Array) {
            return match self.element() {
                Some(element)
                    if element.choices().is_some() && !element.is_flag_set() && !element.ty.nullable =>
                {
                    element.guard(element.mapping())
                }
                _ => None,
            };
        }
        let asked = asked.is_some();
        if let Some(choices) = self.choices() {
            let by_default = match choices.flags {
                Some((_, Boundary::Keep)) if self.is_flag_set() => false,
                Some((_, Boundary::Strict | Boundary::Conform)) if self.is_flag_set() => true,
                _ => self.is_strict(),
            };
            // django-enum's field adds its own constraint.
            let wanted = (asked || by_default) && !self.is(FieldOption::EnumField);
            return if wanted { Some(Guard { choices: Some(choices), ..Guard::NONE }) } else { None };
        }

        let mut guard = self.integer_guard(mapping, asked);
        guard.bounds = asked && !mapping.kind.is_integer() && self.keys & FieldOption::BOUNDS != 0;
        guard.excludes_negative_span = matches!(self.limit(), Limit::NotNegative)
            && mapping.kind.is(Kind::Duration)
            && !(guard.bounds && (self.has(FieldOption::Ge) || self.has(FieldOption::Gt)));
        if asked && let Some(Value::Choices(list)) = self.value(FieldOption::Choices) {
            guard.listed = list.values;
        }
        if guard.has_comparisons() || guard.excludes_zero { Some(guard) } else { None }
    }

    const fn integer_guard(&self, mapping: &Mapping, with_bounds: bool) -> Guard {
        let (Some((low, high)), Some((mut min, mut max)), Some(scalar)) =
            (mapping.kind.range(), self.range(mapping), self.scalar())
        else {
            return Guard::NONE;
        };
        if with_bounds {
            let (least, greatest) = self.integer_bounds();
            if let Some(least) = least
                && least > min
            {
                min = least;
            }
            if let Some(greatest) = greatest
                && greatest < max
            {
                max = greatest;
            }
        }
        let excludes_zero = scalar.row().excludes_zero;
        if excludes_zero && min == 0 {
            min = 1;
        }
        Guard {
            min: if min > low { Some(min) } else { None },
            max: if max < high { Some(max) } else { None },
            excludes_zero: excludes_zero && min <= 0 && max >= 0,
            ..Guard::NONE
        }
    }
}
