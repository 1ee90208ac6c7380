//! Pydantic's constraints as Django's validators.

use super::{Writer, value};
use crate::column::Column;
use crate::registry::{Kind, Mapping};
use crate::schema::{FieldOption, Number, Value};

/// The `validators` argument, if the field has any.
pub const fn write(w: &mut Writer<'_>, column: &Column, mapping: &Mapping, given: Option<Value>) {
    let mut list = List { open: false };
    if mapping.kind.is_integer() {
        integer_bounds(w, &mut list, column, mapping);
    } else if !mapping.kind.is(Kind::Array) {
        bound(w, &mut list, column, mapping, column.bound_key(FieldOption::Ge, FieldOption::Gt));
        bound(w, &mut list, column, mapping, column.bound_key(FieldOption::Le, FieldOption::Lt));
    }
    if !mapping.kind.is(Kind::Array) {
        if let Some(step) = column.value(FieldOption::MultipleOf) {
            list.call(w, "StepValueValidator");
            value::typed(w, column, step);
            w.push(")");
        }
        list.simple(w, "MinLengthValidator", column.value(FieldOption::MinLength));
        if mapping.kind.is(Kind::Json) && column.custom_class().is_none() {
            list.simple(w, "MaxLengthValidator", column.value(FieldOption::MaxLength));
        }
        list.simple(w, "RegexValidator", column.value(FieldOption::Pattern));
    }
    match given {
        Some(Value::List(validators)) => each!(validator in validators => {
            list.item(w);
            value::plain(w, *validator);
        }),
        Some(validators) if list.open => {
            w.push(", *");
            value::plain(w, validators);
        }
        Some(validators) => {
            w.argument("validators");
            value::plain(w, validators);
        }
        None => {}
    }
    if list.open {
        w.push("]");
    }
}

/// The list, which opens with its first item.
struct List {
    open: bool,
}

impl List {
    const fn item(&mut self, w: &mut Writer<'_>) {
        if !self.open {
            w.argument("validators");
            w.push("[");
            self.open = true;
        }
        w.item();
    }

    const fn call(&mut self, w: &mut Writer<'_>, validator: &str) {
        self.item(w);
        w.parts(&[validator, "("]);
    }

    const fn simple(&mut self, w: &mut Writer<'_>, validator: &str, argument: Option<Value>) {
        if let Some(argument) = argument {
            self.call(w, validator);
            value::plain(w, argument);
            w.push(")");
        }
    }
}

const fn integer_bounds(w: &mut Writer<'_>, list: &mut List, column: &Column, mapping: &Mapping) {
    let (min, max) = column.integer_bounds();
    // A positive field already refuses what is below zero.
    let is_implied =
        matches!((min, mapping.kind.range()), (Some(0), Some((0, _)))) && column.custom_class().is_none();
    if let (Some(min), false) = (min, is_implied) {
        list.simple(w, "MinValueValidator", Some(Value::Int(min)));
    }
    if let Some(max) = max {
        list.simple(w, "MaxValueValidator", Some(Value::Int(max)));
    }
}

/// Django's validators include their limit, so `gt` and `lt` become the nearest value inside.
const fn bound(w: &mut Writer<'_>, list: &mut List, column: &Column, mapping: &Mapping, key: FieldOption) {
    let Some(limit) = column.value(key) else {
        return;
    };
    let is_lower = matches!(key, FieldOption::Ge | FieldOption::Gt);
    list.call(w, if is_lower { "MinValueValidator" } else { "MaxValueValidator" });
    let sign = if is_lower { " + " } else { " - " };
    match (matches!(key, FieldOption::Gt | FieldOption::Lt), mapping.kind, limit.number()) {
        (true, Kind::Float, _) => {
            w.push("math.nextafter(");
            value::typed(w, column, limit);
            w.push(if is_lower { ", math.inf)" } else { ", -math.inf)" });
        }
        (true, Kind::Decimal, Some(number)) => {
            if let Some(inside) = next_decimal(&number, column.precision().1 as u32, is_lower) {
                value::decimal(w, &inside);
            }
        }
        (true, kind, _) => {
            value::typed(w, column, limit);
            w.parts(&[
                sign,
                "datetime.timedelta(",
                if kind.is(Kind::Date) { "days=1)" } else { "microseconds=1)" },
            ]);
        }
        (false, ..) => value::typed(w, column, limit),
    }
    w.push(")");
}

/// The nearest number with `places` places above or below `number`.
pub const fn next_decimal(number: &Number, places: u32, above: bool) -> Option<Number> {
    let sign = if above { 1 } else { -1 };
    match (Number { digits: number.digits * sign, ..*number }).scaled(places) {
        Some(digits) => Some(Number { digits: digits.saturating_add(1) * sign, places, ..*number }),
        None => None,
    }
}
