//! The call that makes a field.

use super::{Writer, validators, value};
use crate::column::{Column, Columns, Target};
use crate::konst;
use crate::registry::{Kind, Limit, Mapping, Syntax};
use crate::schema::{Boundary, Choices, FieldOption, OnDelete, OptionSet, Value};

pub const fn write(w: &mut Writer<'_>, column: &Column) {
    if let Some(false) = column.flag(FieldOption::Managed) {
        return in_python(w, column);
    }
    let (Some(Value::Template(expression)), Some(model)) =
        (column.value(FieldOption::Generated), column.owner)
    else {
        return call(w, column, FieldOption::ARGUMENTS);
    };
    w.push("models.GeneratedField(expression=");
    value::template(w, expression, model, model);
    w.argument("output_field");
    let outer = FieldOption::OUTER & !FieldOption::Size.bit();
    call(w, column, FieldOption::ARGUMENTS & !(outer | FieldOption::Null.bit()));
    w.argument("db_persist");
    value::plain(w, Value::Bool(!matches!(column.flag(FieldOption::DbPersist), Some(false))));
    // Django sets `blank` and `editable` on a generated field itself, and a type's default cannot apply.
    let settled = const {
        FieldOption::set(&[
            FieldOption::DbPersist,
            FieldOption::Blank,
            FieldOption::Editable,
            FieldOption::Default,
            FieldOption::DbDefault,
        ])
    };
    arguments(w, column, column.mapping(), outer & !settled);
    w.push(")");
}

/// Stands for a field that Python declares, with what Rust relies on.
const fn in_python(w: &mut Writer<'_>, column: &Column) {
    w.push("_bases.InPython(");
    if let Some(name) = column.column() {
        w.argument("column");
        w.quoted(&name);
        w.push(if column.nullable() { ", null=True" } else { "" });
    }
    w.push(")");
}

const fn call(w: &mut Writer<'_>, column: &Column, mut wanted: OptionSet) {
    let mapping = column.mapping();
    if let Some(class) = column.custom_class() {
        w.parts(&[class, "("]);
    } else if let (Kind::Array, Some(element)) = (mapping.kind, column.element()) {
        w.push("ArrayField(");
        call(w, &element, FieldOption::ARGUMENTS & !(FieldOption::OUTER & !FieldOption::Blank.bit()));
        wanted &= FieldOption::OUTER | FieldOption::Null.bit() | FieldOption::Validators.bit();
    } else if let (Some(choices), None) = (column.choices(), column.target()) {
        wanted &= !enum_class(w, column, mapping, choices);
    } else {
        w.parts(&["models.", mapping.class, "("]);
    }
    // Migrations pass the target by name, so that is the one way that every class takes it.
    if column.custom_class().is_some() && column.target().is_some() {
        w.argument("to");
    }
    match column.target() {
        Some(_) if column.is_recursive() => w.push("\"self\""),
        Some(target @ Target::Python(label, _)) if target.is_setting() => w.push(label),
        Some(target) => w.quoted(&[target.dotted()]),
        None => {}
    }
    arguments(w, column, mapping, wanted);
    w.push(")");
}

/// Opens the call for an enum's field, and gives the arguments that the class works out itself.
const fn enum_class(w: &mut Writer<'_>, column: &Column, mapping: &Mapping, choices: &Choices) -> OptionSet {
    if column.is(FieldOption::EnumField) {
        w.parts(&["EnumField(", choices.name]);
        each!(key in &[FieldOption::Strict, FieldOption::Coerce, FieldOption::Constrained] => {
            if let Some(flag) = column.flag(*key) {
                w.argument(key.name());
                value::plain(w, Value::Bool(flag));
            }
        });
        return FieldOption::Choices.bit()
            | (const {
                FieldOption::set(&[
                    FieldOption::MaxLength,
                    FieldOption::MaxDigits,
                    FieldOption::DecimalPlaces,
                ])
            } & !column.keys);
    }
    // Without a CHECK, only the field itself can keep a promise of `strict`.
    let must_refuse = column.is(FieldOption::Strict) && column.guard(mapping).is_none();
    let is_wide = mapping.kind.is(Kind::WideInt);
    // A member survives neither a change of time zone nor SQLite's binding of decimals.
    let must_convert =
        is_wide || matches!(mapping.kind, Kind::DateTime | Kind::Decimal) || column.is(FieldOption::Coerce);
    if !(column.is_flag_set() || must_convert || must_refuse || !column.is_strict()) {
        w.parts(&["models.", mapping.class, "("]);
        return 0;
    }
    let helper = if column.is_flag_set() { "flags_field" } else { "choices_field" };
    w.parts(&[helper, "(models.", mapping.class, ", ", choices.name]);
    if is_wide {
        w.argument("byte_length");
        w.int(choices.length as i128);
    }
    if let (true, Some((_, boundary @ (Boundary::Conform | Boundary::Eject | Boundary::Keep)))) =
        (column.is_flag_set(), choices.flags)
    {
        w.argument("boundary");
        w.quoted(&[boundary.name()]);
    }
    w.push(if column.is_strict() { "" } else { ", strict=False" });
    w.push(if column.is(FieldOption::Coerce) { ", coerce=True" } else { "" });
    if column.is_flag_set() { FieldOption::Choices.bit() } else { 0 }
}

/// The arguments that can be needed although nobody gave them.
const fn implied(column: &Column, mapping: &Mapping) -> OptionSet {
    const ALWAYS: OptionSet = FieldOption::set(&[FieldOption::Null, FieldOption::Blank]);
    let mut keys = ALWAYS;
    if column.keys & (FieldOption::VALIDATED | FieldOption::MaxLength.bit()) != 0 {
        keys |= FieldOption::Validators.bit();
    }
    if !column.field.stem.is_empty() && column.member.is_none() && !mapping.kind.is(Kind::ToMany) {
        keys |= FieldOption::DbColumn.bit();
    }
    if column.needs_reverse_name {
        keys |= FieldOption::RelatedName.bit();
    }
    if column.choices().is_some() && column.target().is_none() {
        keys |= FieldOption::Choices.bit() | FieldOption::Default.bit();
    }
    keys | match mapping.kind {
        Kind::ToOne => FieldOption::OnDelete.bit(),
        _ if column.custom_class().is_some() => 0,
        Kind::Text => FieldOption::MaxLength.bit(),
        Kind::Decimal => FieldOption::MaxDigits.bit() | FieldOption::DecimalPlaces.bit(),
        Kind::Ip => FieldOption::Protocol.bit(),
        Kind::Uuid => FieldOption::Default.bit(),
        _ => 0,
    }
}

const fn arguments(w: &mut Writer<'_>, column: &Column, mapping: &Mapping, wanted: OptionSet) {
    let accepted = if column.custom_class().is_some() { !0 } else { mapping.accepts | column.own };
    let mut keys = ((column.keys & accepted) | implied(column, mapping)) & wanted & FieldOption::ARGUMENTS;
    while let Some(key) = FieldOption::first(keys) {
        keys &= keys - 1;
        match (key, argument_value(column, mapping, key)) {
            (FieldOption::Validators, given) => validators::write(w, column, mapping, given),
            (FieldOption::Kwargs, Some(Value::Code(code))) => {
                w.item();
                w.push(code);
            }
            (FieldOption::RelatedName, None) if !column.has(key) => reverse_name(w, column),
            (FieldOption::DbColumn, None) => {
                if let Some(name) = column.column() {
                    w.argument(key.name());
                    w.quoted(&name);
                }
            }
            (_, Some(value)) => {
                w.argument(key.name());
                write_value(w, column, mapping, key, value);
            }
            (_, None) => {}
        }
    }
}

/// The value to pass, or `None` if Django's default is right.
const fn argument_value(column: &Column, mapping: &Mapping, key: FieldOption) -> Option<Value> {
    let is_custom = column.custom_class().is_some();
    let value = match (key, column.value(key)) {
        (FieldOption::Null, _) => return if column.nullable() { Some(Value::Bool(true)) } else { None },
        (FieldOption::Blank, None) => {
            return if is_blank(column, mapping) { Some(Value::Bool(true)) } else { None };
        }
        (FieldOption::OnDelete, None) => match column.on_delete() {
            Some(rule) => Value::OnDelete(rule, &Value::None),
            None => return None,
        },
        (FieldOption::MaxLength, given) if !is_custom || given.is_none() => {
            match column.max_length(mapping) {
                Some(length) if length != mapping.max_length && !mapping.kind.is(Kind::Json) => {
                    Value::Int(length as i128)
                }
                _ => return None,
            }
        }
        (FieldOption::MaxDigits, None) => Value::Int(column.precision().0 as i128),
        (FieldOption::DecimalPlaces, None) => Value::Int(column.precision().1 as i128),
        (FieldOption::Protocol, None) => match column.limit() {
            Limit::Protocol(protocol) => Value::Name(protocol),
            _ => return None,
        },
        (FieldOption::Choices, None) => match column.choices() {
            Some(choices) if !column.is_flag_set() => Value::Code(choices.argument),
            _ => return None,
        },
        (FieldOption::Default, None) if column.is_random_key() => Value::Code("uuid.uuid4"),
        (FieldOption::Default, None)
            if column.is_flag_set() && !column.nullable() && !column.has(FieldOption::DbDefault) =>
        {
            Value::Int(0)
        }
        (FieldOption::HelpText, Some(Value::Prose(text))) if konst::equal(text, "\"\"") => return None,
        // `related_name = None` only keeps modelmap from choosing one.
        (FieldOption::RelatedName, Some(Value::None)) | (_, None) => return None,
        (_, Some(value)) => value,
    };
    match value {
        Value::Bool(flag) if !is_custom && is_djangos_default(column, mapping, key, flag) => None,
        value => Some(value),
    }
}

const fn is_blank(column: &Column, mapping: &Mapping) -> bool {
    let may_be_empty = match mapping.kind {
        Kind::ToMany => true,
        Kind::Json | Kind::Array => {
            column.ty.is_collection()
                && (mapping.kind.is(Kind::Array)
                    || !matches!(column.count(FieldOption::MinLength), Some(1..)))
        }
        _ => column.is_flag_set(),
    };
    may_be_empty || column.nullable()
}

const fn is_djangos_default(column: &Column, mapping: &Mapping, key: FieldOption, flag: bool) -> bool {
    match key {
        FieldOption::Editable if column.is(FieldOption::AutoNow) || column.is(FieldOption::AutoNowAdd) => {
            true
        }
        FieldOption::Editable => flag != mapping.kind.is(Kind::Binary),
        FieldOption::DbIndex => flag == (mapping.kind.is(Kind::ToOne) || mapping.is("SlugField")),
        FieldOption::Symmetrical => flag == column.is_recursive(),
        FieldOption::Unique => !flag || mapping.is("OneToOneField"),
        _ => matches!(key.row().syntax, Syntax::Switch(default) if default == flag),
    }
}

const fn write_value(w: &mut Writer<'_>, column: &Column, mapping: &Mapping, key: FieldOption, value: Value) {
    match (key, value) {
        (_, Value::OnDelete(OnDelete::Python, rule)) => value::plain(w, *rule),
        (_, Value::OnDelete(OnDelete::Set, replacement)) => {
            w.push("models.SET(");
            value::typed(w, column, *replacement);
            w.push(")");
        }
        (_, Value::OnDelete(rule, _)) => w.parts(&["models.", rule.name()]),
        (_, Value::Through(_)) => {
            if let Some(through) = column.through() {
                w.quoted(&[through.identity().dotted]);
            }
        }
        (_, Value::Names(names)) => {
            w.push("(");
            each!(name in names => {
                w.item();
                if let Some(through) = column.through()
                    && let Some(key) = Columns::find(through, name)
                {
                    w.quoted(&key.name());
                } else {
                    w.quoted(&[name]);
                }
            });
            w.push(")");
        }
        (_, Value::Mention(field)) => {
            w.push("\"");
            match column.owner {
                Some(model) => value::mention(w, model, field),
                None => w.push(field.name),
            }
            w.push("\"");
        }
        (FieldOption::Default, Value::List(items))
            if matches!(mapping.kind, Kind::Json | Kind::Array | Kind::ToMany) =>
        {
            // A default that can be changed must be made anew for each row.
            if items.is_empty() {
                return w.push("list");
            }
            w.push("functools.partial(copy.deepcopy, ");
            value::typed(w, column, value);
            w.push(")");
        }
        (FieldOption::Default, Value::Object(code)) if konst::equal(code, "{}") => w.push("dict"),
        (FieldOption::Default, Value::Object(code)) => {
            w.parts(&["functools.partial(copy.deepcopy, ", code, ")"])
        }
        // Django asks for a callable even where the value cannot be changed (fields.E010).
        (FieldOption::Default, Value::Bool(_) | Value::Int(_) | Value::Number(_) | Value::Text(_))
            if mapping.kind.is(Kind::Json) && column.custom_class().is_none() =>
        {
            w.push("functools.partial(copy.copy, ");
            value::plain(w, value);
            w.push(")");
        }
        (FieldOption::Default | FieldOption::DbDefault | FieldOption::Choices, _) => {
            value::typed(w, column, value)
        }
        _ => value::plain(w, value),
    }
}

/// A name's leading `_` is dropped, since Django would read `__` as a lookup.
const fn reverse_name(w: &mut Writer<'_>, column: &Column) {
    let model = match column.owner {
        Some(owner) if !owner.this.is_abstract() => owner.identity().lower,
        _ => "%(class)s",
    };
    let [name, suffix, _] = column.name();
    w.argument("related_name");
    w.quoted(&[model, "_", name.split_at(matches!(name.as_bytes(), [b'_', ..]) as usize).1, suffix, "_set"]);
}
