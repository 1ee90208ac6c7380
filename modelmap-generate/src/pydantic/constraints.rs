//! What a column's options add to its field: constraints, choices, a title and a description.

use super::annotation::{innermost, scalar};
use super::{choices, scalars};
use modelmap_core::column::Column;
use modelmap_core::django::{self, token_end};
use modelmap_core::registry::{Kind, Limit, Scalar};
use modelmap_core::schema::{FieldOption, Value};

#[derive(Default)]
pub struct Constraints {
    /// The annotation that takes the place of the innermost type.
    pub leaf: Option<String>,
    pub arguments: Vec<String>,
}

/// The option's text, unless only Python can work it out.
fn text(column: &Column, key: FieldOption) -> Option<&'static str> {
    let (Value::Prose(code) | Value::Code(code)) = column.value(key)? else {
        return None;
    };
    let code = code.strip_prefix("_(").and_then(|code| code.strip_suffix(')')).unwrap_or(code);
    (code.len() > 2 && code.starts_with(['"', '\'']) && token_end(code.as_bytes(), 0) == code.len())
        .then_some(code)
}

pub fn prose(column: &Column) -> impl Iterator<Item = String> {
    [("title", FieldOption::VerboseName), ("description", FieldOption::HelpText)]
        .into_iter()
        .filter_map(|(name, key)| Some(format!("{name}={}", text(column, key)?)))
}

pub fn of(column: &Column) -> Constraints {
    let mut found = Constraints::default();
    let kind = column.mapping().kind;
    if let Some(decl) = column.choices().filter(|_| !column.is_flag_set()) {
        found.arguments.push(choices::labels(decl.pairs));
    } else if let (Some(Value::Choices(list)), false) =
        (column.value(FieldOption::Choices), column.is_to_many())
    {
        let is_plain = |scalar: Scalar| scalar.row().range.is_some() || scalar.row().kind == Kind::Text;
        if column.scalar().is_some_and(is_plain) && !list.pairs.is_empty() {
            found.leaf = choices::literal(list.pairs, column.natural_kind());
        }
        found.arguments.push(choices::labels(list.pairs));
    } else if kind == Kind::Array {
        found.arguments.extend(column.count(FieldOption::Size).map(|size| format!("max_length={size}")));
    } else if column.ty.is_collection() && kind == Kind::Json {
        found.arguments.extend(counts(column, &[FieldOption::MinLength, FieldOption::MaxLength]));
    } else if let Some(scalar) = scalar(innermost(column.ty)).filter(|_| column.target().is_none()) {
        found.scalar(column, scalar);
    }
    found
}

fn counts<'a>(column: &'a Column, keys: &'a [FieldOption]) -> impl Iterator<Item = String> + 'a {
    keys.iter().filter_map(|key| Some(format!("{}={}", key.name(), column.count(*key)?)))
}

impl Constraints {
    fn scalar(&mut self, column: &Column, scalar: Scalar) {
        let mapping = column.mapping();
        let literal = |key| {
            let value = column.value(key).filter(|value| !matches!(value, Value::Code(_)))?;
            // ruff asks for `datetime.UTC`, which is newer than the Python 3.10 that Django 5.2 runs on.
            let source = django::value_source(column, value).replace("datetime.timezone.utc", "rs.UTC");
            Some(format!("{}={source}", key.name()))
        };
        let [low, high] = [(FieldOption::Ge, FieldOption::Gt), (FieldOption::Le, FieldOption::Lt)]
            .map(|(inclusive, exclusive)| literal(column.bound_key(inclusive, exclusive)));
        match (scalar.row().range, scalar.row().kind) {
            (Some(_), _) if mapping.kind.is_auto() && low.is_none() && high.is_none() => {
                self.leaf = Some(mapping.pydantic.to_owned());
            }
            // A second bound would replace the type's own, so the field gives both sides itself.
            (Some((min, max)), _) if low.is_some() || high.is_some() => {
                self.leaf = Some(scalars::without_zero(scalar, "int".to_owned()));
                self.arguments.push(low.unwrap_or_else(|| format!("ge={min}")));
                self.arguments.push(high.unwrap_or_else(|| format!("le={max}")));
            }
            (_, Kind::Text | Kind::Binary) if scalar.row().limit != Limit::OneCharacter => {
                self.arguments.extend(counts(column, &[FieldOption::MinLength, FieldOption::MaxLength]));
            }
            (_, Kind::Decimal) => {
                self.arguments.extend(low.into_iter().chain(high));
                if column.has(FieldOption::MaxDigits) || column.has(FieldOption::DecimalPlaces) {
                    let (digits, places) = column.precision();
                    self.arguments.push(format!("max_digits={digits}, decimal_places={places}"));
                }
            }
            // Python cannot compare a timestamp without a zone to a bound, which has one.
            _ if scalar.row().spelling.is_naive() => {
                let bounds = low.into_iter().chain(high);
                self.arguments.extend(bounds.map(|bound| bound.replacen('=', "=rs.naive(", 1) + ")"));
            }
            _ => self.arguments.extend(low.into_iter().chain(high)),
        }
        // Pydantic's signature asks for a float, although it takes a decimal too.
        let step = literal(FieldOption::MultipleOf);
        let is_decimal = scalar.row().kind == Kind::Decimal;
        self.arguments.extend(
            step.map(
                |step| {
                    if is_decimal { step.replacen('=', "=typing.cast(float, ", 1) + ")" } else { step }
                },
            ),
        );
        let slug =
            if column.is(FieldOption::AllowUnicode) { r#"r"^[-\w]*$""# } else { r#""^[-a-zA-Z0-9_]*$""# };
        let pattern = text(column, FieldOption::Pattern).or(mapping.is("SlugField").then_some(slug));
        self.arguments.extend(pattern.map(|pattern| format!("pattern={pattern}")));
    }
}
