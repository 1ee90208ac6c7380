//! Works out the type of each part of an expression, as PostgreSQL and Django do.

use super::{Problem, Verdict};
use crate::column::{Column, Columns};
use crate::registry::Kind;
use crate::schema::{Database, Mention, Model, Operand, Operator, Piece, Role, Site, Value};

/// The steps of one comparison beyond this many are not checked.
const MAX_STEPS: usize = 64;

#[derive(Clone, Copy)]
struct Typed {
    kind: Kind,
    /// The kind of the first field, which is what `unwrap_or` tells Django that it gives.
    first: Kind,
    /// Whether Django can work the kind out. It does not know every operator that the databases have.
    is_inferred: bool,
}

/// `result` is the generated column, if the pieces are its expression.
pub const fn check(model: &'static Model, pieces: &[Piece], result: Option<&Column>) -> Verdict {
    let is_stored = result.is_some() || matches!(pieces, [Piece::Indexed, ..]);
    let named = model.decl.databases;
    let casts_times = !named.has(Database::Sqlite) && !named.has(Database::MySql);
    let (mut steps, mut count) = ([None; MAX_STEPS], 0);
    each!(piece in pieces => {
        let Piece::Step(operator, left, right, site) = *piece else { continue };
        let (left, right) = (typed(model, left, &steps), typed(model, right, &steps));
        if matches!(operator, Operator::Compare | Operator::Store) {
            // Two bare fields must always be alike.
            tri!(conclude(left, right, operator, result, casts_times && count > 0, site));
            count = 0;
            continue;
        }
        let whole = match (left, right) {
            (Some(left), Some(right)) => match combine(left, operator, right, is_stored, casts_times, site) {
                Ok(whole) => Some(whole),
                Err(problem) => return Err(problem),
            },
            (Some(known), None) if matches!(operator, Operator::Fallback) => Some(labelled(known)),
            _ => None,
        };
        if count < MAX_STEPS {
            steps[count] = whole;
        }
        count += 1;
    });
    Ok(())
}

/// `None` if the kind is not known here, as for Python or a custom class.
const fn typed(model: &'static Model, operand: Operand, steps: &[Option<Typed>]) -> Option<Typed> {
    let kind = match operand {
        Operand::Step(index) if index < steps.len() => return steps[index],
        Operand::Fixed(kind) => Some(kind),
        Operand::Field(mention) => stored_kind(model, mention),
        Operand::Literal(mention, value) if matches!(mention.role, Role::Arithmetic) => {
            let Some(first) = stored_kind(model, mention) else { return None };
            let kind = match (first, value) {
                (Kind::Float | Kind::Decimal, Value::Int(_) | Value::Number(_)) | (_, Value::Text(_)) => {
                    first
                }
                (_, Value::Int(_)) => Kind::Int32,
                (_, Value::Number(_)) => Kind::Float,
                _ => return None,
            };
            return Some(Typed { kind, first, is_inferred: true });
        }
        _ => None,
    };
    match kind {
        Some(kind) => Some(Typed { kind, first: kind, is_inferred: true }),
        None => None,
    }
}

/// The kind of the values in a column; for a key, that of its target's primary key.
const fn stored_kind(model: &'static Model, mention: &Mention) -> Option<Kind> {
    let Some(column) = Columns::find(model, mention.name) else { return None };
    match (column.is_to_one(), column.custom_class()) {
        (false, None) => Some(column.mapping().kind),
        (true, _) => match column.as_key() {
            Some(key) => Some(key.mapping().kind),
            None => None,
        },
        _ => None,
    }
}

const fn are_alike(a: Kind, b: Kind) -> bool {
    a.is(b) || (a.is_number() && b.is_number())
}

const fn is_factor(kind: Kind) -> bool {
    kind.is_integer() || kind.is(Kind::Float)
}

const fn are_comparable(a: Kind, b: Kind, casts_times: bool) -> bool {
    are_alike(a, b)
        || (casts_times && matches!((a, b), (Kind::Time, Kind::Duration) | (Kind::Duration, Kind::Time)))
}

/// The value after `unwrap_or`.
const fn labelled(value: Typed) -> Typed {
    let is_inferred = are_alike(value.kind, value.first);
    Typed { kind: if is_inferred { value.first } else { value.kind }, is_inferred, ..value }
}

/// `casts_times` allows what only PostgreSQL does: it takes a time of day for the duration since midnight.
const fn combine(
    left: Typed,
    operator: Operator,
    right: Typed,
    is_stored: bool,
    casts_times: bool,
    site: Site,
) -> Result<Typed, Problem> {
    use Kind::{Date, DateTime, Decimal, Duration, Float, Time};
    use Operator::{Add, Divide, Fallback, Multiply, Subtract};

    let (kind, is_inferred) = match (left.kind, operator, right.kind) {
        (a, Fallback, b) if are_alike(a, b) => return Ok(labelled(left)),
        (_, Fallback, _) => return Err(mismatch(left, right, site)),
        (Float, _, Decimal) | (Decimal, _, Float) => (Float, false),
        (a, _, b) if a.is_number() && b.is_number() => (if a.is_integer() { b } else { a }, true),
        (DateTime, Add | Subtract, Duration) | (Duration, Add, DateTime) if is_stored => fail!(
            site,
            "PostgreSQL cannot index or generate a timestamp moved by a duration, since that depends on the time zone; ",
            "store the result in a field, or use `python(\"...\")`",
        ),
        (moved @ (Date | Time | DateTime | Duration), Add | Subtract, Duration)
        | (Duration, Add, moved @ (Date | Time | DateTime)) => (moved, true),
        (Date, Subtract, Date) | (Time, Subtract, Time) | (DateTime, Subtract, DateTime) => (Duration, true),
        (Duration, Multiply | Divide, factor) | (factor, Multiply, Duration) if is_factor(factor) => {
            (Duration, false)
        }
        (Duration, Subtract, Time) if casts_times => (Duration, false),
        (Time, Multiply | Divide, factor) | (factor, Multiply, Time) if casts_times && is_factor(factor) => {
            (Duration, false)
        }
        _ => return Err(mismatch(left, right, site)),
    };
    Ok(Typed { kind, first: left.first, is_inferred: is_inferred && left.is_inferred && right.is_inferred })
}

/// The last step, which uses the value.
const fn conclude(
    left: Option<Typed>,
    right: Option<Typed>,
    operator: Operator,
    result: Option<&Column>,
    casts_times: bool,
    site: Site,
) -> Verdict {
    let Some(left) = left else { return Ok(()) };
    match (operator, right, result) {
        (Operator::Store, _, Some(result))
            if result.custom_class().is_none()
                && !are_comparable(left.kind, result.mapping().kind, casts_times) =>
        {
            let class = result.mapping().class;
            fail!(
                site,
                "the expression gives ",
                noun(left.kind),
                ", which this `",
                class,
                "` cannot hold; change the field's type"
            )
        }
        (Operator::Store, ..) => Ok(()),
        (_, Some(right), _) if !are_comparable(left.kind, right.kind, casts_times) => {
            Err(mismatch(left, right, site))
        }
        _ if !left.is_inferred => fail!(
            site,
            "Django cannot tell the type of this, which it needs for the left side of a comparison; ",
            "give it an `output_field` in `python(\"...\")`",
        ),
        _ => Ok(()),
    }
}

const fn mismatch(left: Typed, right: Typed, site: Site) -> Problem {
    let (left, right) = (noun(left.kind), noun(right.kind));
    let remedy = " in this way; convert one in `python(\"...\")`";
    Problem::new(site, &["the database cannot combine ", left, " and ", right, remedy])
}

const fn noun(kind: Kind) -> &'static str {
    match kind {
        Kind::Decimal => "a decimal",
        _ if kind.is_number() => "a number",
        Kind::Bool => "a boolean",
        Kind::Text => "a text",
        Kind::Ip => "an IP address",
        Kind::Uuid => "a UUID",
        Kind::Binary | Kind::WideInt => "bytes",
        Kind::Date => "a date",
        Kind::Time => "a time",
        Kind::DateTime => "a timestamp",
        Kind::Duration => "a duration",
        Kind::Json => "JSON",
        Kind::Array => "an array",
        _ => "a relation",
    }
}
