//! The stored value of each variant.

use darling::Result;
use syn::ext::IdentExt;
use syn::{DeriveInput, Expr};

use super::Member;
use super::discriminant::{self, Repr};
use crate::attrs::{self, Opt};
use crate::context::{Context, error, leak_str};
use crate::{case, literal, serde, text_format};
use modelmap_core::hash::HashMap;
use modelmap_core::python;
use modelmap_core::schema::{ChoiceValue, Number, TextFormat, Value};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum StoredType {
    Text,
    /// With the name of the Rust type that holds the values.
    Integer(&'static str),
    Float,
    Decimal,
    Date,
    Time,
    DateTime,
    Duration,
}

const TYPES: [(&str, StoredType); 8] = [
    ("text", StoredType::Text),
    ("integer", StoredType::Integer("")),
    ("float", StoredType::Float),
    ("decimal", StoredType::Decimal),
    ("date", StoredType::Date),
    ("time", StoredType::Time),
    ("datetime", StoredType::DateTime),
    ("duration", StoredType::Duration),
];

pub struct Stored {
    pub plain: ChoiceValue,
    /// What the member is assigned in Python.
    pub arguments: String,
    pub number: Option<Number>,
}

impl Stored {
    fn from_integer(number: i128) -> Self {
        Self { plain: ChoiceValue::Integer(number), arguments: number.to_string(), number: None }
    }

    pub fn integer(&self) -> i128 {
        if let ChoiceValue::Integer(number) = self.plain { number } else { 0 }
    }

    /// Equal for values that Python takes for one.
    fn identity(&self) -> String {
        match (self.plain, self.number) {
            (ChoiceValue::Float(float), _) => (float + 0.0).to_string(),
            (_, Some(number)) => format!("{:?}", (number.scaled(number.width().1), number.width().1)),
            _ => self.arguments.clone(),
        }
    }
}

fn given_value<'a>(member: &'a Member<'_>) -> Option<&'a Opt> {
    member.options.iter().find(|option| option.name == "value")
}

pub fn read(
    cx: &mut Context,
    input: &DeriveInput,
    members: &[Member<'_>],
    options: &mut Vec<Opt>,
    is_flags: bool,
) -> Option<(StoredType, Vec<Stored>)> {
    let errors = cx.error_count();
    let repr = serde::representations(&input.attrs).iter().find_map(|name| Repr::named(name));
    let mut stored_type = match attrs::take(options, "value_type") {
        Some(option) => TYPES[cx.ok(option.one_of(&TYPES.map(|(name, _)| name)))?].1,
        None => infer_type(members, repr.is_some() || is_flags),
    };
    let rename_all = attrs::take(options, "rename_all");
    if let (Some(option), true) = (&rename_all, stored_type != StoredType::Text) {
        cx.fail(&option.key, "`rename_all` makes text values, and this enum's are not text; add `value_type = \"text\"`, or remove it");
    }
    if is_flags && !matches!(stored_type, StoredType::Integer(_)) {
        cx.fail(&input.ident, "flags are integers; remove `flags`, or give each variant a power of two");
    }
    let rule =
        rename_all.and_then(|option| cx.ok(option.one_of(case::RULES))).map(|index| case::RULES[index]);
    let values: Vec<_> = match stored_type {
        StoredType::Integer(_) => integers(cx, input, members, repr.unwrap_or(Repr::I64), is_flags),
        StoredType::Text => members.iter().filter_map(|member| cx.ok(text(input, member, rule))).collect(),
        _ => members.iter().filter_map(|member| cx.ok(typed(member, stored_type))).collect(),
    };
    if cx.error_count() > errors {
        return None;
    }
    let mut seen = HashMap::default();
    for (member, value) in members.iter().zip(&values) {
        if let Some(earlier) = seen.insert(value.identity(), &member.input.ident) {
            let message = format!(
                "`{earlier}` is also stored as `{}`, so a row could not tell them apart; give one another `#[django(value = ...)]`",
                value.plain
            );
            cx.fail(&given_value(member).map_or(member.input.ident.span(), Opt::span), message);
        } else if is_flags && (value.integer() <= 0 || value.integer().count_ones() != 1) {
            cx.fail(
                &member.input.ident,
                format_args!(
                    "a flag is one bit, and this is {}; give it a power of two, such as `1 << 3`",
                    value.plain
                ),
            );
        }
    }
    if let StoredType::Integer(name) = &mut stored_type {
        let candidates = repr.into_iter().chain([Repr::I64]);
        *name = candidates
            .into_iter()
            .find(|repr| values.iter().all(|value| repr.holds(value.integer())))
            .unwrap_or(Repr::I128)
            .name;
    }
    Some((stored_type, values))
}

fn infer_type(members: &[Member<'_>], is_numbered: bool) -> StoredType {
    let given: Vec<_> = members
        .iter()
        .filter_map(|member| literal::value(&mut Context::default(), given_value(member)?.value()?).ok())
        .collect();
    if given.iter().any(|value| matches!(value, Value::Number(_))) {
        StoredType::Float
    } else if is_numbered
        || members.iter().any(|member| member.input.discriminant.is_some())
        || matches!(given.first(), Some(Value::Int(_)))
    {
        StoredType::Integer("")
    } else {
        StoredType::Text
    }
}

fn integers(
    cx: &mut Context,
    input: &DeriveInput,
    members: &[Member<'_>],
    repr: Repr,
    is_flags: bool,
) -> Vec<Stored> {
    let has_bitflags = input
        .attrs
        .iter()
        .any(|attr| attr.path().segments.last().is_some_and(|last| last.ident == "bitflags"));
    let mut next = Some(0_i128);
    let mut numbers = Vec::new();
    for member in members {
        let written = member.input.discriminant.as_ref().map(|(_, expr)| expr);
        if written.map_or(has_bitflags, discriminant::is_inferred_flag) {
            numbers.push(None);
            continue;
        }
        let own = match written {
            Some(expr) => discriminant::evaluate(expr, repr),
            None => next.ok_or_else(|| {
                error(
                    &member.input.ident,
                    "the discriminant before this one is unknown; give this one in `#[django(value = ...)]`",
                )
            }),
        };
        next = own.as_ref().ok().and_then(|number| number.checked_add(1));
        let number = match given_value(member).map(|option| (option, option.expr().and_then(|expr| literal::value(&mut Context::default(), expr)))) {
            Some((option, Ok(Value::Int(number)))) if is_flags && written.is_some() && own.as_ref().is_ok_and(|own| *own != number) => {
                Err(option.error("a flag is stored as its discriminant; remove `value`"))
            }
            Some((_, Ok(Value::Int(number)))) => Ok(number),
            Some((option, _)) => Err(option.error("this enum is stored as integers; give an integer, or put `value_type = \"text\"` on the enum")),
            None => own,
        };
        // One unknown discriminant is one mistake, not one for each variant after it.
        if number.is_err() {
            next = Some(0);
        }
        numbers.push(Some(cx.ok(number).unwrap_or(0)));
    }
    // enumflags2 gives each variant without a discriminant the lowest bit that is free.
    let mut used = numbers.iter().flatten().fold(0, |used, number| used | number);
    let numbers = numbers.into_iter().map(|number| {
        let number = number.unwrap_or_else(|| 1_i128.checked_shl(used.trailing_ones()).unwrap_or(0));
        used |= number;
        number
    });
    numbers.map(Stored::from_integer).collect()
}

/// The first of: `value`, `django(rename_all)`, sqlx's rename, serde's rename, the variant's name.
fn text(input: &DeriveInput, member: &Member<'_>, rule: Option<&str>) -> Result<Stored> {
    let name = member.input.ident.unraw().to_string();
    let renamed = |derive, apply: fn(&str, &str) -> String| {
        serde::written(&member.input.attrs, derive, "rename")
            .or_else(|| Some(apply(&serde::written(&input.attrs, derive, "rename_all")?, &name)))
    };
    let text = match (given_value(member), rule) {
        (Some(option), _) => literal::reject_nul(option.expr()?).and_then(|()| option.string())?.value(),
        (None, Some(rule)) => case::serde_variant(rule, &name),
        (None, None) => renamed("sqlx", case::sqlx_variant)
            .or_else(|| renamed("serde", case::serde_variant))
            .unwrap_or_else(|| name.clone()),
    };
    Ok(Stored { arguments: python::string(&text), plain: ChoiceValue::Text(leak_str(text)), number: None })
}

fn typed(member: &Member<'_>, stored_type: StoredType) -> Result<Stored> {
    let option = given_value(member).ok_or_else(|| {
        error(&member.input.ident, "this variant needs its value; add `#[django(value = ...)]`")
    })?;
    let expr = option.expr()?;
    let value = literal::value(&mut Context::default(), expr)?;
    let (stored, example) = match stored_type {
        StoredType::Float => (float(value), "1.5"),
        StoredType::Decimal => (value.number().map(decimal), "\"1.50\""),
        StoredType::Date => (temporal(expr, |format| matches!(format, TextFormat::Date)), "\"2030-01-31\""),
        StoredType::Time => (temporal(expr, |format| matches!(format, TextFormat::Time)), "\"09:30:00\""),
        StoredType::DateTime => {
            (temporal(expr, |format| matches!(format, TextFormat::DateTime)), "\"2030-01-31T09:30:00Z\"")
        }
        _ => (temporal(expr, |format| matches!(format, TextFormat::Duration)), "\"PT1H30M\""),
    };
    stored.ok_or_else(|| {
        error(expr, format_args!("this is not a value of the enum's type; write one like `{example}`"))
    })
}

fn float(value: Value) -> Option<Stored> {
    let float = value.number().filter(|_| !matches!(value, Value::Text(_)))?.approximate();
    Some(Stored { plain: ChoiceValue::Float(float), arguments: format!("{float:?}"), number: None })
}

fn decimal(number: Number) -> Stored {
    let places = number.places as usize;
    let digits = format!("{:0width$}", number.digits.unsigned_abs(), width = places + 1);
    let (whole, fraction) = digits.split_at(digits.len() - places);
    let text = format!(
        "{}{whole}{}{fraction}",
        if number.digits < 0 { "-" } else { "" },
        if places > 0 { "." } else { "" }
    );
    Stored {
        arguments: python::string(&text),
        plain: ChoiceValue::Text(leak_str(text)),
        number: Some(number),
    }
}

fn temporal(expr: &Expr, is_wanted: fn(TextFormat) -> bool) -> Option<Stored> {
    let text = attrs::as_string(expr)?.value();
    let typed = text_format::read(&text).filter(|typed| is_wanted(typed.format))?;
    Some(Stored { plain: ChoiceValue::Text(leak_str(text)), arguments: typed.arguments, number: None })
}
