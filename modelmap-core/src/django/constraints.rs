//! The CHECK constraints that modelmap adds by itself.

use super::{Writer, type_check, value};
use crate::column::{Column, Columns, Guard, TypeCheck};
use crate::registry::Kind;
use crate::schema::{Choices, FieldOption, Model, ModelKind, Value};

/// Only a table that Django creates gets them. An abstract model leaves them to its children, whose
/// tables they are named after.
const fn applies(model: &Model) -> bool {
    model.decl.managed && matches!(model.identity().kind, ModelKind::Concrete)
}

const fn checked_type(model: &Model, column: &Column) -> Option<TypeCheck> {
    if model.decl.constrained { column.type_check(column.mapping()) } else { None }
}

pub const fn any(model: &'static Model) -> bool {
    let mut columns = Columns::local(model);
    while let (true, Some(column)) = (applies(model), columns.next()) {
        if column.is_checked_union()
            || column.guard(column.mapping()).is_some()
            || checked_type(model, &column).is_some()
        {
            return true;
        }
    }
    false
}

/// Adds them to the list that is open.
pub const fn write(w: &mut Writer<'_>, model: &'static Model) {
    let mut columns = Columns::local(model);
    while let (true, Some(column)) = (applies(model), columns.next()) {
        write_type_check(w, model, &column);
        let guard = column.guard(column.mapping());
        let (true, Some(name)) = (guard.is_some() || column.is_checked_union(), column.column()) else {
            continue;
        };
        w.item();
        w.push("models.CheckConstraint(condition=");
        if let Some(guard) = guard {
            condition(w, &column, &guard);
            w.argument("name");
            value::constraint_name(w, model, &name);
        } else {
            one_member(w, &column);
            w.argument("name");
            value::constraint_name(w, model, &[name[0], "_union"]);
        }
        w.push(")");
    }
}

/// A constraint of its own, so that turning `constrained` on leaves the column's other one as it is.
const fn write_type_check(w: &mut Writer<'_>, model: &Model, column: &Column) {
    let Some(check) = checked_type(model, column) else { return };
    let Some([name, ..]) = column.column() else { return };
    w.item();
    w.push("models.CheckConstraint(condition=");
    type_check::condition(w, column, check);
    or_null(w, column);
    w.argument("name");
    // The NUL goes only into the hash, where it keeps this name apart from the guard of `<name>_type`.
    value::constraint_name(w, model, &[name, "_type\0"]);
    w.push(")");
}

const fn condition(w: &mut Writer<'_>, column: &Column, guard: &Guard) {
    let name = column.field.name;
    if let Some(choices) = guard.choices {
        membership(w, column, choices);
    }
    if guard.has_comparisons() {
        w.push("models.Q(");
        comparisons(w, column, guard);
        w.push(if guard.excludes_zero { ") & " } else { ")" });
    }
    if guard.excludes_zero {
        w.parts(&["~models.Q(", name, "=0)"]);
    }
    or_null(w, column);
}

const fn or_null(w: &mut Writer<'_>, column: &Column) {
    if column.nullable() {
        w.parts(&[" | models.Q(", column.field.name, "__isnull=True)"]);
    }
}

const fn membership(w: &mut Writer<'_>, column: &Column, choices: &Choices) {
    let name = column.field.name;
    if column.is_flag_set() {
        let mut separator = "";
        each!(piece in choices.mask => {
            w.parts(&[separator, piece]);
            separator = name;
        });
    } else {
        let lookup = if column.kind().is(Kind::Array) { "__contained_by=" } else { "__in=" };
        w.parts(&["models.Q(", name, lookup, choices.allowed, ")"]);
    }
}

const fn comparisons(w: &mut Writer<'_>, column: &Column, guard: &Guard) {
    if let Some(min) = guard.min {
        lookup(w, column, "__gte=", Value::Int(min));
    }
    if guard.excludes_negative_span {
        lookup(w, column, "__gte=", Value::Code("datetime.timedelta(0)"));
    }
    if let Some(max) = guard.max {
        lookup(w, column, "__lte=", Value::Int(max));
    }
    each!(key in &[column.bound_key(FieldOption::Ge, FieldOption::Gt), column.bound_key(FieldOption::Le, FieldOption::Lt)] => {
        if let (true, Some(limit)) = (guard.bounds, column.value(*key)) {
            let name = match key {
                FieldOption::Ge => "__gte=",
                FieldOption::Gt => "__gt=",
                FieldOption::Le => "__lte=",
                _ => "__lt=",
            };
            lookup(w, column, name, limit);
        }
    });
    if !guard.listed.is_empty() {
        lookup(w, column, "__in=", Value::List(guard.listed));
    }
}

const fn lookup(w: &mut Writer<'_>, column: &Column, lookup: &str, operand: Value) {
    w.item();
    w.parts(&[column.field.name, lookup]);
    value::typed(w, column, operand);
}

/// Exactly one of a union's keys is set, or at most one under `Option`.
const fn one_member(w: &mut Writer<'_>, column: &Column) {
    let mut set = 0;
    while column.unfolded(set).is_some() {
        w.push(if set > 0 { " | " } else { "" });
        only(w, column, Some(set));
        set += 1;
    }
    if column.ty.nullable {
        w.push(" | ");
        only(w, column, None);
    }
}

const fn only(w: &mut Writer<'_>, column: &Column, set: Option<usize>) {
    w.push("models.Q(");
    let mut index = 0;
    while let Some(member) = column.unfolded(index) {
        w.item();
        w.parts(&member.name());
        w.push(if matches!(set, Some(set) if set == index) { "__isnull=False" } else { "__isnull=True" });
        index += 1;
    }
    w.push(")");
}
