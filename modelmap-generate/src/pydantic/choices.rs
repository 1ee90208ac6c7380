//! Choices as `Literal`s of their stored values.

use modelmap_core::python;
use modelmap_core::registry::{self, Kind};
use modelmap_core::schema::{Boundary, ChoiceValue, Choices, Layout, WireFlags};

/// The value as JSON holds it: for a decimal, a date or the like, as text.
fn raw(value: ChoiceValue) -> String {
    match value {
        ChoiceValue::Text(text) => python::string(text),
        ChoiceValue::Float(number) => format!("{number:?}"),
        ChoiceValue::Bool(flag) => if flag { "True" } else { "False" }.to_owned(),
        integer => integer.to_string(),
    }
}

/// The value as Django holds it.
pub fn typed(value: ChoiceValue, kind: Kind) -> String {
    let read = match kind {
        Kind::Decimal => "read_decimal",
        Kind::Date => "read_date",
        Kind::Time => "read_time",
        Kind::DateTime => "read_aware",
        Kind::Duration => "read_span",
        _ => return raw(value),
    };
    format!("rs.{read}({})", raw(value))
}

/// `Literal` of the values, if Python's typing allows them in one. Pydantic's stops at 64 bits.
pub fn literal(pairs: &[(ChoiceValue, &str)], kind: Kind) -> Option<String> {
    let values: Vec<_> = pairs.iter().map(|(value, _)| raw(*value)).collect();
    (kind.is_integer() || matches!(kind, Kind::Text | Kind::Bool))
        .then(|| format!("typing.Literal[{}]", values.join(", ")))
}

/// The argument of `Field` with the values and their labels.
pub fn labels(pairs: &[(ChoiceValue, &str)]) -> String {
    format!("json_schema_extra=mm.choices({})", self::pairs(pairs))
}

pub fn pairs(pairs: &[(ChoiceValue, &str)]) -> String {
    let pairs = pairs.iter().map(|(value, label)| format!("({}, {})", raw(*value), python::string(label)));
    pairs.collect::<Vec<_>>().join(", ")
}

/// Whether serde writes the choice as a number.
pub fn is_number(choices: &Choices) -> bool {
    choices.wire.flags.has(WireFlags::CONVERTED) && !matches!(choices.pairs, [(ChoiceValue::Text(_), _), ..])
}

pub fn annotation(choices: &'static Choices) -> String {
    let is_converted = choices.wire.flags.has(WireFlags::CONVERTED);
    let (mut written, mut read, mut is_respelt) = (Vec::new(), Vec::new(), false);
    for (variant, (value, _)) in choices.variants.iter().zip(choices.pairs) {
        let (variant, stored) = (choices.wire.variant(variant.rust), typed(*value, choices.kind));
        let name = if is_converted { raw(*value) } else { python::string(variant.json) };
        let others = variant.reads.iter().filter(|other| !is_converted && **other != variant.json);
        read.extend(others.map(|other| format!("{}: {stored}", python::string(other))));
        is_respelt |= name != stored;
        written.push(format!("{name}: {stored}"));
    }
    let literal = literal(choices.pairs, choices.kind);
    let mut markers = Vec::new();
    if is_respelt || !read.is_empty() || literal.is_none() {
        let read = if read.is_empty() { String::new() } else { format!(", {{{}}}", read.join(", ")) };
        markers.push(format!("mm.Names({{{}}}{read})", written.join(", ")));
    }
    if let (Layout::Internal(tag) | Layout::Adjacent(tag, _), false) = (choices.wire.layout, is_converted) {
        markers.push(format!("mm.Within({0}, {{{0}: None}})", python::string(tag)));
    }
    let base = literal.unwrap_or_else(|| registry::select(choices.kind, 0).pydantic.to_owned());
    if markers.is_empty() { base } else { format!("typing.Annotated[{base}, {}]", markers.join(", ")) }
}

pub fn flag_set(choices: &Choices) -> String {
    match choices.flags {
        Some((mask, Boundary::Strict)) => format!("typing.Annotated[int, mm.flags({mask})]"),
        _ => "int".to_owned(),
    }
}

/// The stored value of the variant with `#[default]`.
pub fn default(choices: &'static Choices) -> Option<String> {
    let variant = choices.wire.variants.iter().find(|variant| variant.flags.has(WireFlags::DEFAULT))?;
    Some(typed(choices.pairs[choices.position(variant.rust)?].0, choices.kind))
}
