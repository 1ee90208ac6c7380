//! The call that makes a field.

use super::{Writer, validators, value};
use crate::column::{Column, Columns, Target};
use crate::konst;
use crate::registry::{Kind, Scalar, Unit};
use crate::schema::{Boundary, Choices, Key, Keys, OnDelete, Value};

pub const fn write(w: &mut Writer<'_>, column: &Column) {
    let (Some(Value::Template(expression)), Some(model)) = (column.value(Key::Generated), column.owner)
    else {
        return call(w, column, Key::ARGUMENTS);
    };
    w.push("models.GeneratedField(expression=");
    value::template(w, expression, model, model);
    w.argument("output_field");
    call(w, column, Key::ARGUMENTS & !(Key::OUTER | Key::Null.bit()));
    w.argument("db_persist");
    value::plain(w, Value::Bool(!matches!(column.flag(Key::DbPersist), Some(false))));
    // Django sets `blank` and `editable` on a generated field itself, and a type's default cannot apply.
    let settled =
        const { Key::set(&[Key::DbPersist, Key::Blank, Key::Editable, Key::Default, Key::DbDefault]) };
    arguments(w, column, column.unit(), Key::OUTER & !settled);
    w.push(")");
}

const fn call(w: &mut Writer<'_>, column: &Column, mut wanted: Keys) {
    let unit = column.unit();
    if let Some(class) = column.custom_class() {
        w.parts(&[class, "("]);
    } else if let (Kind::Array, Some(element)) = (unit.kind, column.element()) {
        w.push("ArrayField(");
        call(w, &element, Key::ARGUMENTS & !(Key::OUTER & !Key::Blank.bit()));
        wanted &= Key::OUTER | Key::Null.bit() | Key::Validators.bit();
    } else if let (Some(choices), None) = (column.choices(), column.target()) {
        wanted &= !enum_class(w, column, unit, choices);
    } else {
        w.parts(&["models.", unit.class, "("]);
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
    arguments(w, column, unit, wanted);
    w.push(")");
}

/// Opens the call for an enum's field, and gives the arguments that the class works out itself.
const fn enum_class(w: &mut Writer<'_>, column: &Column, unit: &Unit, choices: &Choices) -> Keys {
    if column.is(Key::EnumField) {
        w.parts(&["EnumField(", choices.name]);
        each!(key in &[Key::Strict, Key::Coerce, Key::Constrained] => {
            if let Some(flag) = column.flag(*key) {
                w.argument(key.name());
                value::plain(w, Value::Bool(flag));
            }
        });
        return Key::Choices.bit()
            | (const { Key::set(&[Key::MaxLength, Key::MaxDigits, Key::DecimalPlaces]) } & !column.keys);
    }
    // Without a CHECK, only the field itself can keep a promise of `strict`.
    let must_refuse = column.is(Key::Strict) && column.guard(unit).is_none();
    let is_wide = unit.kind.is(Kind::WideInt);
    // A member survives neither a change of time zone nor SQLite's binding of decimals.
    let must_convert =
        is_wide || matches!(unit.kind, Kind::DateTime | Kind::Decimal) || column.is(Key::Coerce);
    if !(column.is_flag_set() || must_convert || must_refuse || !column.is_strict()) {
        w.parts(&["models.", unit.class, "("]);
        return 0;
    }
    let helper = if column.is_flag_set() { "flags_field" } else { "choices_field" };
    w.parts(&[helper, "(models.", unit.class, ", ", choices.name]);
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
    w.push(if column.is(Key::Coerce) { ", coerce=True" } else { "" });
    if column.is_flag_set() { Key::Choices.bit() } else { 0 }
}

/// The arguments that can be needed although nobody gave them.
const fn implied(column: &Column, unit: &Unit) -> Keys {
    const ALWAYS: Keys = Key::set(&[Key::Null, Key::Blank]);
    let mut keys = ALWAYS;
    if column.keys & (Key::VALIDATED | Key::MaxLength.bit()) != 0 {
        keys |= Key::Validators.bit();
    }
    if !column.field.stem.is_empty() && column.member.is_none() && !unit.kind.is(Kind::ToMany) {
        keys |= Key::DbColumn.bit();
    }
    if column.needs_reverse_name {
        keys |= Key::RelatedName.bit();
    }
    if column.choices().is_some() && column.target().is_none() {
        keys |= Key::Choices.bit() | Key::Default.bit();
    }
    keys | match unit.kind {
        Kind::ToOne => Key::OnDelete.bit(),
        _ if column.custom_class().is_some() => 0,
        Kind::Text => Key::MaxLength.bit(),
        Kind::Decimal => Key::MaxDigits.bit() | Key::DecimalPlaces.bit(),
        Kind::Ip => Key::Protocol.bit(),
        Kind::Uuid => Key::Default.bit(),
        _ => 0,
    }
}

const fn arguments(w: &mut Writer<'_>, column: &Column, unit: &Unit, wanted: Keys) {
    let accepted = if column.custom_class().is_some() { !0 } else { unit.accepts | column.own };
    let mut keys = ((column.keys & accepted) | implied(column, unit)) & wanted & Key::ARGUMENTS;
    while let Some(key) = Key::first(keys) {
        keys &= keys - 1;
        match (key, argument_value(column, unit, key)) {
            (Key::Validators, given) => validators::write(w, column, unit, given),
            (Key::Kwargs, Some(Value::Code(code))) => {
                w.item();
                w.push(code);
            }
            (Key::RelatedName, None) if !column.has(key) => reverse_name(w, column),
            (Key::DbColumn, None) => {
                if let Some(name) = column.column() {
                    w.argument(key.name());
                    w.quoted(&name);
                }
            }
            (_, Some(value)) => {
                w.argument(key.name());
                write_value(w, column, unit, key, value);
            }
            (_, None) => {}
        }
    }
}

/// The value to pass, or `None` if Django's default is right.
const fn argument_value(column: &Column, unit: &Unit, key: Key) -> Option<Value> {
    let is_custom = column.custom_class().is_some();
    let value = match (key, column.value(key)) {
        (Key::Null, _) => return if column.nullable() { Some(Value::Bool(true)) } else { None },
        (Key::Blank, None) => return if is_blank(column, unit) { Some(Value::Bool(true)) } else { None },
        (Key::OnDelete, None) => match column.on_delete() {
            Some(rule) => Value::OnDelete(rule, &Value::None),
            None => return None,
        },
        (Key::MaxLength, given) if !is_custom || given.is_none() => match column.max_length(unit) {
            Some(length) if length != unit.max_length && !unit.kind.is(Kind::Json) => {
                Value::Int(length as i128)
            }
            _ => return None,
        },
        (Key::MaxDigits, None) => Value::Int(column.precision().0 as i128),
        (Key::DecimalPlaces, None) => Value::Int(column.precision().1 as i128),
        (Key::Protocol, None) => match column.scalar() {
            Some(Scalar::Ipv4Addr) => Value::Name("IPv4"),
            Some(Scalar::Ipv6Addr) => Value::Name("IPv6"),
            _ => return None,
        },
        (Key::Choices, None) => match column.choices() {
            Some(choices) if !column.is_flag_set() => Value::Code(choices.argument),
            _ => return None,
        },
        (Key::Default, None) if column.is_random_key() => Value::Code("uuid.uuid4"),
        (Key::Default, None) if column.is_flag_set() && !column.nullable() && !column.has(Key::DbDefault) => {
            Value::Int(0)
        }
        (Key::HelpText, Some(Value::Prose(text))) if konst::equal(text, "\"\"") => return None,
        // `related_name = None` only keeps modelmap from choosing one.
        (Key::RelatedName, Some(Value::None)) | (_, None) => return None,
        (_, Some(value)) => value,
    };
    match value {
        Value::Bool(flag) if !is_custom && is_djangos_default(column, unit, key, flag) => None,
        value => Some(value),
    }
}

const fn is_blank(column: &Column, unit: &Unit) -> bool {
    let may_be_empty = match unit.kind {
        Kind::ToMany => true,
        Kind::Json | Kind::Array => {
            column.ty.is_collection()
                && (unit.kind.is(Kind::Array) || !matches!(column.count(Key::MinLength), Some(1..)))
        }
        _ => column.is_flag_set(),
    };
    may_be_empty || column.nullable()
}

const fn is_djangos_default(column: &Column, unit: &Unit, key: Key, flag: bool) -> bool {
    match key {
        Key::Default | Key::DbDefault => false,
        Key::Editable if column.is(Key::AutoNow) || column.is(Key::AutoNowAdd) => true,
        Key::Editable => flag != unit.kind.is(Kind::Binary),
        Key::DbIndex => flag == (unit.kind.is(Kind::ToOne) || unit.is("SlugField")),
        Key::Symmetrical => flag == column.is_recursive(),
        Key::Unique => !flag || unit.is("OneToOneField"),
        Key::Serialize | Key::DbConstraint | Key::Swappable | Key::AllowFiles => flag,
        _ => !flag,
    }
}

const fn write_value(w: &mut Writer<'_>, column: &Column, unit: &Unit, key: Key, value: Value) {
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
        (Key::Default, Value::List(items))
            if matches!(unit.kind, Kind::Json | Kind::Array | Kind::ToMany) =>
        {
            // A default that can be changed must be made anew for each row.
            if items.is_empty() {
                return w.push("list");
            }
            w.push("functools.partial(copy.deepcopy, ");
            value::typed(w, column, value);
            w.push(")");
        }
        (Key::Default, Value::Object(code)) if konst::equal(code, "{}") => w.push("dict"),
        (Key::Default, Value::Object(code)) => w.parts(&["functools.partial(copy.deepcopy, ", code, ")"]),
        // Django asks for a callable even where the value cannot be changed (fields.E010).
        (Key::Default, Value::Bool(_) | Value::Int(_) | Value::Number(_) | Value::Text(_))
            if unit.kind.is(Kind::Json) && column.custom_class().is_none() =>
        {
            w.push("functools.partial(copy.copy, ");
            value::plain(w, value);
            w.push(")");
        }
        (Key::Default | Key::DbDefault | Key::Choices, _) => value::typed(w, column, value),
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
