//! The condition of a [`TypeCheck`].
//!
//! One `models.py` serves every database, and Rust's connections to SQLite lack the functions that
//! Django registers on its own. So these use only SQL that all have, except on arrays.

use super::Writer;
use crate::column::{Bound, Column, TypeCheck};
use crate::konst;
use crate::registry::Kind;

pub const fn condition(w: &mut Writer<'_>, column: &Column, check: TypeCheck) {
    let name = column.field.name;
    w.push("models.Q(");
    match check {
        TypeCheck::Between(min, max) => {
            lookup(w, name, "__gt", min);
            lookup(w, name, "__lt", max);
        }
        TypeCheck::Bool => w.parts(&[name, "__in=[False, True]"]),
        TypeCheck::OneCharacter => {
            w.parts(&["models.lookups.Exact(models.functions.Length(\"", name, "\"), 1)"])
        }
        TypeCheck::Url => w.parts(&[name, "__contains=\":\""]),
        TypeCheck::Address(protocol) if protocol.is_empty() => {
            w.parts(&[name, "__contains=\".\") | models.Q(", name, "__contains=\":\""])
        }
        TypeCheck::Address(protocol) if konst::equal(protocol, "IPv6") => {
            w.parts(&[name, "__contains=\":\""])
        }
        TypeCheck::Address(_) => w.parts(&[name, "__contains=\".\") & ~models.Q(", name, "__contains=\":\""]),
        TypeCheck::Json(bracket) => {
            w.parts(&["models.lookups.Exact(models.functions.Substr(models.functions.Cast(\"", name]);
            w.parts(&["\", models.TextField()), 1, 1), \"", bracket, "\")"]);
        }
        TypeCheck::Array => array(w, column),
    }
    w.push(")");
}

const fn lookup(w: &mut Writer<'_>, name: &str, comparison: &str, bound: Option<Bound>) {
    let Some(bound) = bound else { return };
    w.item();
    w.parts(&[name, comparison, if matches!(bound, Bound::DecimalOutside(_)) { "=" } else { "e=" }]);
    let [before, after] = match bound {
        Bound::Integer(_) | Bound::Float(_) => ["", ""],
        Bound::Decimal(_) | Bound::DecimalOutside(_) => ["decimal.Decimal(", ")"],
        // A `datetime` would have to be aware or naive, as `USE_TZ` is set.
        Bound::Clock(_) => ["models.Value(\"", "\")"],
        Bound::Days(_) => ["datetime.timedelta(days=", ")"],
    };
    w.push(before);
    literal(w, bound);
    w.push(after);
}

const fn literal(w: &mut Writer<'_>, bound: Bound) {
    match bound {
        Bound::Integer(number) | Bound::Decimal(number) | Bound::DecimalOutside(number) => w.int(number),
        Bound::Days(days) => w.int(days as i128),
        Bound::Float(text) | Bound::Clock(text) => w.push(text),
    }
}

const fn array(w: &mut Writer<'_>, column: &Column) {
    let (name, mut item, mut depth) = (column.field.name, *column, 0);
    while let (Kind::Array, Some(element)) = (item.mapping().kind, item.element()) {
        depth += 1;
        if let Some(length) = item.ty.leaf().length {
            // An empty array has no length, and no inner ones to be wrong.
            begin_sql(w, name);
            w.push(if depth == 1 {
                "coalesce(array_length(%(expressions)s, "
            } else {
                "array_length(%(expressions)s, "
            });
            w.int(depth);
            w.push(if depth == 1 { "), 0) = " } else { ") = " });
            w.int(length as i128);
            end_sql(w);
        }
        item = element;
    }
    begin_sql(w, name);
    w.push("array_ndims(%(expressions)s) = ");
    w.int(depth);
    end_sql(w);
    if matches!(item.scalar(), Some(scalar) if scalar.row().excludes_zero) {
        all_items(w, name, "0 <>");
    }
    match item.item_check() {
        Some(TypeCheck::Between(min, max)) => {
            bound_of_items(w, name, min, " <");
            bound_of_items(w, name, max, " >");
        }
        Some(TypeCheck::OneCharacter) => all_items(w, name, "'' <>"),
        Some(TypeCheck::Address(protocol)) if !protocol.is_empty() => {
            all_items(
                w,
                name,
                if konst::equal(protocol, "IPv4") { "inet '0.0.0.0/0' >>=" } else { "inet '::/0' >>=" },
            );
        }
        _ => {}
    }
    if !item.ty.nullable {
        // NULL equals nothing, so an array that has one does not contain itself.
        w.item();
        w.parts(&[name, "__contains=models.F(\"", name, "\")"]);
    }
}

const fn bound_of_items(w: &mut Writer<'_>, name: &str, bound: Option<Bound>, comparison: &str) {
    let Some(bound) = bound else { return };
    let [before, after] = match bound {
        Bound::Clock(_) => ["'", "'"],
        Bound::Days(_) => ["'", " days'"],
        Bound::Integer(_) | Bound::Float(_) | Bound::Decimal(_) | Bound::DecimalOutside(_) => ["", ""],
    };
    begin_sql(w, name);
    w.push(before);
    literal(w, bound);
    w.parts(&[
        after,
        comparison,
        if matches!(bound, Bound::DecimalOutside(_)) { "" } else { "=" },
        EVERY_ITEM,
    ]);
    end_sql(w);
}

const EVERY_ITEM: &str = " ALL(%(expressions)s)";

const fn all_items(w: &mut Writer<'_>, name: &str, comparison: &str) {
    begin_sql(w, name);
    w.parts(&[comparison, EVERY_ITEM]);
    end_sql(w);
}

/// Django has no lookup for these, and a migration can import no class of modelmap's.
const fn begin_sql(w: &mut Writer<'_>, name: &str) {
    w.item();
    w.parts(&["models.Func(\"", name, "\", template=\""]);
}

const fn end_sql(w: &mut Writer<'_>) {
    w.push("\", output_field=models.BooleanField())");
}
