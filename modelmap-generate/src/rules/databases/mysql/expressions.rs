//! What a CHECK, a generated column or a `db_default` may hold.

use modelmap_core::registry::Kind;
use modelmap_core::schema::{FieldOption, Mention, OnDelete, Piece, Role, Value};

use crate::rules::databases::column::SqlColumn;
use crate::rules::databases::table::{EntryKind, Table};
use crate::rules::databases::{Refusal, refusal};

pub fn check(table: &Table) -> Vec<Refusal> {
    let checks = table.entries.iter().filter(|entry| entry.kind == EntryKind::Check).filter_map(|entry| {
        Some(refusal(&entry.place, format!("{} {}", entry.label, of_check(table, entry.pieces)?)))
    });
    let columns = table.columns.iter().enumerate().filter_map(|(position, column)| {
        let problem = match column.expression() {
            Some(pieces) => of_generated(table, position, pieces),
            None => of_union(column).or_else(|| of_default(column)),
        };
        Some(refusal(&column.place, format!("`{}` {}", column.label, problem?)))
    });
    checks.chain(columns).collect()
}

/// The delete rule, if the database applies it.
fn rule(column: &SqlColumn) -> Option<OnDelete> {
    let field = column.field.filter(|field| field.flag(FieldOption::DbConstraint) != Some(false))?;
    field.on_delete().filter(|rule| rule.in_database())
}

fn of_any(table: &Table, pieces: &[Piece]) -> Option<String> {
    if let Some(key) = table.read_by(pieces).find(|column| column.kind().is_some_and(Kind::is_auto)) {
        return Some(format!("cannot read `{}`, which the database numbers; leave it out", key.label));
    }
    let is_fallback = |pair: &[Piece]| matches!(pair, [Piece::Code(code), Piece::Literal(_, value)] if code.ends_with("Value(") && is_misread(*value));
    if pieces.windows(2).any(is_fallback) {
        return Some("cannot fall back on bytes that need escaping; give `unwrap_or` plain ASCII".to_owned());
    }
    // Each comparison is a `Q` of its own.
    let mut parts = pieces.split(|piece| matches!(piece, Piece::Code(code) if code.contains("models.Q(")));
    parts.find_map(|part| mixed_collations(table, part)).or_else(|| unwritable(table, pieces))
}

fn mixed_collations(table: &Table, pieces: &[Piece]) -> Option<String> {
    let mut texts = table.read_by(pieces).filter(|column| column.kind() == Some(Kind::Text));
    let collation = |column: &SqlColumn| column.ty.and_then(|ty| ty.collation);
    let first = texts.next()?;
    let other = texts.find(|other| collation(other) != collation(first))?;
    Some(format!(
        "cannot combine `{}` and `{}`, whose collations differ; give both one `db_collation`",
        first.label, other.label,
    ))
}

/// What Django has no working SQL for.
fn unwritable(table: &Table, pieces: &[Piece]) -> Option<String> {
    let of_kind = |mention: &Mention, kind| table.column(mention.name).filter(|it| it.kind() == Some(kind));
    // Of all times, only a duration can be scaled, and it may be the difference of two others.
    let of_time = |mention: &Mention| {
        table.column(mention.name).filter(|it| it.kind().is_some_and(|kind| !kind.is_number()))
    };
    // Beside a number, a duration is written as an `INTERVAL`, which only a date can take. A sign multiplies by -1.
    let scaled = |span: &SqlColumn| {
        format!(
            "cannot multiply, divide or negate the duration `{}`; store a number of seconds in its place",
            span.label
        )
    };
    pieces.iter().find_map(|piece| match *piece {
        Piece::Literal(json, _) if of_kind(json, Kind::Json).is_some() => Some(format!(
            "cannot compare the JSON of `{}` with a value, since that fails under some collations of the \
             connection; keep the fact in a field of its own",
            json.name,
        )),
        Piece::Require(span) if span.role == Role::Scaled => of_time(span).map(scaled),
        _ => None,
    })
}

fn of_check(table: &Table, pieces: &[Piece]) -> Option<String> {
    match table.read_by(pieces).find(|column| rule(column) == Some(OnDelete::DbSetNull)) {
        Some(key) => {
            Some(format!("cannot read `{}`, which has `db_set_null`; choose another `on_delete`", key.label))
        }
        None => of_any(table, pieces),
    }
}

/// A union has a CHECK that reads all of its keys.
fn of_union(column: &SqlColumn) -> Option<String> {
    (rule(column) == Some(OnDelete::DbSetNull) && column.field.is_some_and(|field| field.is_checked_union())).then(|| {
        "cannot have both `db_set_null` and the CHECK of its union; choose another `on_delete`, add `constrained = false`"
            .to_owned()
    })
}

/// MariaDB keeps the bytes that Django marks as `_binary` without escaping them, and then misreads them.
fn is_misread(value: Value) -> bool {
    matches!(value, Value::Bytes(literal, _) if literal[2..literal.len() - 1].contains(['\\', '\'']))
}

fn of_default(column: &SqlColumn) -> Option<String> {
    let value = column.value(FieldOption::DbDefault)?;
    let is_stored_as_bytes =
        column.kind() == Some(Kind::WideInt) && matches!(value, Value::Variant(..) | Value::Flags(_));
    (is_misread(value) || is_stored_as_bytes).then(|| {
        "cannot have a `db_default` of bytes that need escaping; write `default` in its place".to_owned()
    })
}

fn of_generated(table: &Table, position: usize, pieces: &[Piece]) -> Option<String> {
    let column = &table.columns[position];
    let is_indexed =
        column.is_indexed() || table.entries.iter().any(|entry| entry.columns.contains(&position));
    let remedy = if column.is_virtual() { "remove its index" } else { "add `db_persist = false`" };
    if !column.is_virtual()
        && let Some(key) = table.read_by(pieces).find(|column| rule(column).is_some())
    {
        return Some(format!("cannot be stored, since `{}` has a `db_*` delete rule; {remedy}", key.label));
    }
    match depends_on_sql_mode(table, pieces).filter(|_| is_indexed || !column.is_virtual()) {
        Some(reason) => Some(format!("cannot be stored or indexed, since it {reason}, {remedy}")),
        None => of_any(table, pieces),
    }
}

/// MariaDB stores no result that a setting of the session could change.
fn depends_on_sql_mode(table: &Table, pieces: &[Piece]) -> Option<String> {
    if let Some(address) = table.read_by(pieces).find(|column| column.kind() == Some(Kind::Ip)) {
        return Some(format!("reads `{}`, which is padded with spaces; make that a text", address.label));
    }
    let operand = |piece: &Piece| match piece {
        Piece::Require(mention) if mention.role == Role::Difference => Some(mention.name),
        _ => None,
    };
    pieces.split(|piece| operand(piece).is_none()).find_map(|difference| {
        let operands = difference.iter().filter_map(operand).filter_map(|name| table.column(name));
        let is_unsigned = |column: &&SqlColumn| {
            matches!(column.kind(), Some(Kind::Positive16 | Kind::Positive32 | Kind::Positive64))
        };
        let unsigned = operands.clone().find(is_unsigned)?;
        operands.filter_map(SqlColumn::kind).all(Kind::is_integer).then(|| {
            format!(
                "subtracts with the unsigned `{}`; give that `field = \"BigIntegerField\"`",
                unsigned.label
            )
        })
    })
}
