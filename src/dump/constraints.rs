//! The constraints of a model's field, held against one value.

use std::cmp::Ordering;

use modelmap_core::column::Column;
use modelmap_core::registry::Kind;
use modelmap_core::schema::{FieldOption, Value};

use crate::wire::decimal::Decimal;
use crate::wire::json::Json;
use crate::wire::{clock, scalar, unwrapped};

const BOUNDS: [(FieldOption, FieldOption, Ordering, [&str; 2]); 2] = [
    (FieldOption::Ge, FieldOption::Gt, Ordering::Greater, ["at least", "above"]),
    (FieldOption::Le, FieldOption::Lt, Ordering::Less, ["at most", "below"]),
];

/// The first rule that `value` breaks, worded to follow the value.
pub fn broken(column: &Column, value: &Json) -> Option<String> {
    let value = unwrapped(column.ty, value).filter(|value| **value != Json::Null)?;
    if let (Kind::Array, Json::List(items)) = (column.kind(), value) {
        let element = column.element()?;
        return items
            .iter()
            .find_map(|item| broken(&element, item))
            .map(|rule| format!("has an item that {rule}"));
    }
    length(column, value).or_else(|| {
        let kind = column.scalar()?.row().kind;
        let plain = scalar::to_django(column.scalar()?, value).ok()?;
        let text = plain.spelling()?;
        bounds(column, kind, text)
            .or_else(|| step(column, kind, text))
            .or_else(|| choices(column, kind, text))
            .or_else(|| {
                let (digits, places) = column.precision();
                let overflows = kind == Kind::Decimal && !Decimal::parse(text)?.fits(digits, places);
                overflows.then(|| format!("must fit {digits} digits, of which {places} are after the point"))
            })
    })
}

fn length(column: &Column, value: &Json) -> Option<String> {
    let length = match (column.kind(), value) {
        (Kind::Text, _) if column.choices().is_some() => return None,
        (Kind::Text | Kind::Json, Json::Text(text)) => text.chars().count(),
        (Kind::Json | Kind::Binary, Json::List(items)) => items.len(),
        (Kind::Json, Json::Object(entries)) => entries.len(),
        _ => return None,
    };
    let most = column.max_length(column.mapping()).filter(|most| length > *most);
    let least = column.count(FieldOption::MinLength).filter(|least| length < *least);
    let rule =
        most.map(|most| format!("at most {most}")).or(least.map(|least| format!("at least {least}")))?;
    Some(format!("must have a length of {rule}, not {length}"))
}

fn literal(value: Value) -> Option<String> {
    Some(scalar::literal(value)?.spelling()?.to_owned())
}

/// Two numbers as integers of one scale.
fn aligned(ours: &str, theirs: &str) -> Option<(i128, i128)> {
    let (ours, theirs) = (Decimal::parse(ours)?, Decimal::parse(theirs)?);
    let places = ours.places().max(theirs.places());
    ours.scaled(places).zip(theirs.scaled(places))
}

fn compare(kind: Kind, ours: &str, theirs: &str) -> Option<Ordering> {
    if clock::is_clock(kind) {
        Some(clock::parse(kind, ours)?.cmp(&clock::parse(kind, theirs)?))
    } else if !kind.is_number() {
        Some(ours.cmp(theirs))
    } else if let Some((ours, theirs)) = aligned(ours, theirs) {
        Some(ours.cmp(&theirs))
    } else {
        ours.parse::<f64>().ok()?.partial_cmp(&theirs.parse().ok()?)
    }
}

fn bounds(column: &Column, kind: Kind, text: &str) -> Option<String> {
    BOUNDS.into_iter().find_map(|(inclusive, exclusive, side, words)| {
        let key = column.bound_key(inclusive, exclusive);
        let bound = literal(column.value(key)?)?;
        let order = compare(kind, text, &bound)?;
        let holds = order == side || (order.is_eq() && key == inclusive);
        (!holds).then(|| format!("must be {} {bound}", words[usize::from(key == exclusive)]))
    })
}

fn step(column: &Column, kind: Kind, text: &str) -> Option<String> {
    /// Django's `StepValueValidator` allows as much.
    const TOLERANCE: f64 = 1e-9;
    let step = literal(column.value(FieldOption::MultipleOf)?)?;
    let holds = match aligned(text, &step).filter(|_| kind != Kind::Float) {
        Some((value, step)) => value.checked_rem(step)? == 0,
        None => {
            let (value, step) = (text.parse::<f64>().ok()?, step.parse::<f64>().ok()?);
            (value - (value / step).round() * step).abs() <= TOLERANCE
        }
    };
    (!holds).then(|| format!("must be a multiple of {step}"))
}

fn choices(column: &Column, kind: Kind, text: &str) -> Option<String> {
    let Value::Choices(list) = column.value(FieldOption::Choices)? else { return None };
    let allowed: Vec<_> = list.values.iter().map(|value| literal(*value)).collect::<Option<_>>()?;
    let holds = (text.is_empty() && column.is(FieldOption::Blank))
        || allowed.iter().any(|choice| compare(kind, text, choice).is_some_and(Ordering::is_eq));
    (!holds).then(|| format!("must be one of {}", allowed.join(", ")))
}
