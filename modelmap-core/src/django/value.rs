//! Values and expressions in Python.

use super::Writer;
use crate::column::{Column, Columns};
use crate::hash;
use crate::registry::Kind;
use crate::schema::{FieldType, Mention, Model, Number, Piece, Role, Shape, TextFormat, Value};

/// PostgreSQL's limit on an identifier, the least of all the databases.
pub const MAX_IDENTIFIER: usize = 63;
const MAX_INDEX_NAME: usize = 30;

/// A value whose spelling needs no field.
pub const fn plain(w: &mut Writer<'_>, value: Value) {
    typed_as(w, value, None);
}

/// A value of the field's type.
pub const fn typed(w: &mut Writer<'_>, column: &Column, value: Value) {
    let kind = column.mapping().kind;
    let holder = match kind {
        Kind::ToOne | Kind::ToMany => column.as_key(),
        Kind::Array if matches!(value, Value::List(_)) => column.element(),
        _ => Some(*column),
    };
    typed_as(w, value, holder.as_ref());
}

const fn typed_as(w: &mut Writer<'_>, value: Value, column: Option<&Column>) {
    let kind = match column {
        Some(column) => column.mapping().kind,
        None => Kind::Json,
    };
    if kind.is(Kind::Decimal)
        && let Some(number) = value.number()
    {
        return decimal(w, &number);
    }
    match value {
        Value::None => w.push("None"),
        Value::Bool(flag) => w.push(if flag { "True" } else { "False" }),
        Value::Int(number) => {
            w.int(number);
            w.push(if kind.is(Kind::Float) { ".0" } else { "" });
        }
        Value::Number(number) => w.push(number.code),
        Value::Text(text) => {
            let is_typed =
                matches!(kind, Kind::Date | Kind::Time | Kind::DateTime | Kind::Duration | Kind::Uuid);
            w.push(if is_typed && !matches!(text.format, TextFormat::Plain) {
                text.typed
            } else {
                text.code
            });
        }
        Value::Bytes(code, _) | Value::Object(code) | Value::Code(code) | Value::Prose(code) => w.push(code),
        Value::Name(name) | Value::PythonModel(name, _) => w.quoted(&[name]),
        Value::Variant(name, _) => {
            if let Some(column) = column
                && let Some(choices) = column.choices()
                && let Some(index) = choices.position(name)
            {
                w.parts(&[choices.name, ".", choices.variants[index].member]);
            }
        }
        Value::Flags(flags) => {
            let mut separator = "";
            each!(flag in flags => {
                w.push(separator);
                typed_as(w, *flag, column);
                separator = " | ";
            });
        }
        Value::List(items) => sequence(w, ["[", "]"], items, column),
        Value::Tuple(items) => sequence(w, ["(", if items.len() == 1 { ",)" } else { ")" }], items, column),
        Value::Choices(list) => typed_as(w, list.tree, column),
        // These need the model, and are written by the argument that takes them.
        Value::Names(_)
        | Value::Model(_)
        | Value::Through(_)
        | Value::Mention(_)
        | Value::OnDelete(..)
        | Value::Template(_) => {}
    }
}

const fn sequence(w: &mut Writer<'_>, brackets: [&str; 2], items: &[Value], column: Option<&Column>) {
    w.push(brackets[0]);
    each!(item in items => {
        w.item();
        match column {
            Some(column) => typed(w, column, *item),
            None => plain(w, *item),
        }
    });
    w.push(brackets[1]);
}

pub const fn decimal(w: &mut Writer<'_>, number: &Number) {
    let quote = if number.places > 0 { "\"" } else { "" };
    w.parts(&["decimal.Decimal(", quote]);
    w.fixed_point(number.digits, number.places);
    w.parts(&[quote, ")"]);
}

/// The Django name of a mentioned field, with its lookups.
pub const fn mention(w: &mut Writer<'_>, model: &'static Model, mention: &Mention) {
    match Columns::find(model, mention.name) {
        // Ordering by `author_id` differs from ordering by `author`, which follows the relation.
        // In a composite key they mean the same, but no migration can change one into the other.
        Some(column)
            if matches!(mention.role, Role::Ordering | Role::KeyPart) && column.answers_to(mention.name) =>
        {
            w.push(mention.name);
        }
        Some(column) => w.parts(&column.name()),
        None => w.push(mention.name),
    }
    w.push(mention.path);
}

/// An expression that `declarer` gives, in the class of `model`.
pub const fn template(w: &mut Writer<'_>, pieces: &[Piece], declarer: &'static Model, model: &Model) {
    each!(piece in pieces => {
        match *piece {
            Piece::Code(code) => w.push(code),
            Piece::Argument(name) => w.parts(&[name, "="]),
            Piece::Field(field) => mention(w, declarer, field),
            Piece::Literal(field, value) => match Columns::find(declarer, field.name) {
                Some(column) => typed(w, &column, value),
                None => plain(w, value),
            },
            Piece::Class(field) => w.parts(&["models.", plain_class(declarer, field), "()"]),
            Piece::ConstraintName(subject) => constraint_name(w, model, &[subject]),
            Piece::IndexName(subject) => hashed_name(w, model, &[subject], MAX_INDEX_NAME),
            Piece::Model(slot) => {
                if let FieldType { shape: Shape::Model(target), .. } = declarer.types[slot] {
                    w.quoted(&[target.identity.dotted]);
                }
            }
            Piece::Indexed | Piece::Step(..) | Piece::Require(_) | Piece::Passes(_) => {}
        }
    });
}

/// The simplest class that holds the field's values. A key that only Python can follow counts as a number.
const fn plain_class(model: &'static Model, field: &Mention) -> &'static str {
    let holder = match Columns::find(model, field.name) {
        Some(column) if column.is_to_one() => column.as_key(),
        found => found,
    };
    crate::registry::select(if let Some(holder) = holder { holder.mapping().kind } else { Kind::Int64 }, 0)
        .class
}

pub const fn constraint_name(w: &mut Writer<'_>, model: &Model, subject: &[&str]) {
    hashed_name(w, model, subject, MAX_IDENTIFIER);
}

/// `"<table>_<subject>_<hash>"`, cut to `limit` bytes. The hash keeps names apart that are cut, or
/// that read alike, such as `a_b` with `c` and `a` with `b_c`. Migrations hold these names.
const fn hashed_name(w: &mut Writer<'_>, model: &Model, subject: &[&str], limit: usize) {
    let table = model.this.table();
    let mut digest = hash::parts(&[table, "\0"]);
    let mut room = limit - "_00000000".len();
    w.push("\"");
    // An index name must start with a letter.
    if !matches!(table.as_bytes(), [b'a'..=b'z' | b'A'..=b'Z', ..]) {
        room = plain_characters(w, "t", room);
    }
    room = plain_characters(w, table, room);
    room = plain_characters(w, "_", room);
    each!(part in subject => {
        digest = hash::bytes(digest, part.as_bytes());
        room = plain_characters(w, part, room);
    });
    w.push("_");
    w.hex((digest ^ digest >> 32) as u32);
    w.push("\"");
}

/// Writes the ASCII letters, digits and underscores of `text` that fit, and gives the room left.
const fn plain_characters(w: &mut Writer<'_>, text: &str, mut room: usize) -> usize {
    each!(byte in text.as_bytes() => {
        if room > 0 && matches!(byte, b'a'..=b'z' | b'A'..=b'Z' | b'0'..=b'9' | b'_') {
            w.byte(*byte);
            room -= 1;
        }
    });
    room
}
