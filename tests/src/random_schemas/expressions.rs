//! Conditions and terms over a model's fields.

use super::dice::Dice;
use super::fields::Field;
use super::types::Sort;

/// A name with a capital would be read as a variant.
fn path(field: &Field) -> String {
    if field.name.starts_with(char::is_uppercase) {
        format!("self.{}", field.name)
    } else {
        field.name.clone()
    }
}

pub fn condition(dice: &mut Dice, fields: &[Field], depth: usize) -> Option<String> {
    if depth > 0 && dice.percent(45) {
        let (left, right) = (condition(dice, fields, depth - 1)?, condition(dice, fields, depth - 1)?);
        return Some(format!("{}({left} {} {right})", dice.pick(&["", "", "!"]), dice.word("&& ||")));
    }
    let field = dice.suitable(fields, Field::is_column)?;
    let (name, value) = (path(field), field.ty.value(dice));
    let sort = if dice.slips() { dice.pick(&[Sort::Bool, Sort::Text]) } else { field.ty.sort };
    Some(match (dice.below(8), sort) {
        (0, _) | (_, Sort::Flags) | (1..6, Sort::ToOne) => {
            format!("{name}.{}()", dice.word("is_some is_none"))
        }
        (1..5, Sort::Bool) => format!("{}{name}", dice.pick(&["", "!"])),
        (1, Sort::Text) => format!("!{name}.is_empty()"),
        (2, Sort::Text) => format!("{name}.{}({value})", dice.word("starts_with ends_with contains")),
        (3, Sort::Text) => format!("{name}.len() > 2"),
        (1, _) if field.ty.is_ordered() => format!("({value}..={}).contains(&{name})", field.ty.value(dice)),
        (4, _) => format!("matches!({name}, {value} | {})", field.ty.value(dice)),
        (5 | 6, _) => {
            let other = dice.suitable(fields, |other| other.ty.rust == field.ty.rust)?;
            format!(
                "{} {} {}",
                term(dice, field, fields, 1),
                dice.word("== != <= >"),
                term(dice, other, fields, 1)
            )
        }
        _ => format!("{name} {} {value}", dice.word("== != <= >=")),
    })
}

/// A term with the type of `field`.
pub fn term(dice: &mut Dice, field: &Field, fields: &[Field], depth: usize) -> String {
    if depth == 0 || dice.percent(20) {
        return path(field);
    }
    let inner = term(dice, field, fields, depth - 1);
    let is_alike =
        |other: &Field| other.ty.sort == field.ty.sort || (other.ty.is_number() && field.ty.is_number());
    let other = match dice.suitable(fields, is_alike) {
        Some(other) if dice.percent(50) => path(other),
        _ => field.ty.value(dice),
    };
    match (dice.below(5), field.ty.sort) {
        (0, _) if field.optional => format!("{inner}.unwrap_or({other})"),
        (1, _) if field.ty.is_number() => format!("{inner}.abs()"),
        (2, _) if field.ty.is_number() => format!("(-{inner})"),
        _ if field.ty.is_number() || dice.slips() => format!("({inner} {} {other})", dice.word("+ - * / %")),
        (1 | 2, Sort::Text) => format!("concat({inner}, {other})"),
        (_, Sort::Text) => format!("{inner}.{}()", dice.word("trim to_lowercase to_uppercase")),
        (1 | 2, Sort::Duration) => format!("({inner} {} {other})", dice.word("+ -")),
        (4, Sort::Duration) if dice.dares(50) => format!("(-{inner})"),
        (3, Sort::Duration) => format!("({inner} * 2)"),
        (_, Sort::Date | Sort::Time | Sort::Timestamp) => {
            match dice.suitable(fields, |other| other.ty.sort == Sort::Duration) {
                Some(span) => format!("({inner} + {})", path(span)),
                None => inner,
            }
        }
        _ => inner,
    }
}
