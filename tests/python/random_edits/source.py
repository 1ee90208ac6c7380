"""Writes a schema as Rust."""

import json

from .schema import APPS

HEAD = """\
use std::collections::BTreeMap;
use modelmap::{DjangoChoices, DjangoField, DjangoModel};
use serde::{Deserialize, Serialize};
"""
SERDE = "Serialize, Deserialize"


def source(schema):
    items = [
        *(enum_item(schema, enum) for enum in schema.enums),
        *(record_item(schema, record) for record in schema.records),
        *(model_item(schema, model) for model in schema.models),
    ]
    return "\n".join([HEAD, *items])


def quoted(text):
    return json.dumps(text, ensure_ascii=False)


def setting(key, text):
    return text and f"{key} = {quoted(text)}"


def attribute(tool, *options):
    given = ", ".join(option for option in options if option)
    return f"#[{tool}({given})] " if given else ""


def block(derives, attributes, head, lines):
    body = "".join(f"    {line},\n" for line in lines)
    return f"#[derive({derives})]\n{attributes}pub {head} {{\n{body}}}\n"


def enum_item(schema, enum):
    lines = []
    for variant in enum.variants:
        text, tail = "", ""
        if enum.style == "union":
            tail = f"(Box<{schema[variant.model].name}>)"
        elif enum.style == "text":
            text = setting("value", variant.value)
        elif enum.style == "flags" or variant.value is not None:
            tail = f" = {enum.stored()[variant.uid]}"
        renamed = setting("renamed_from", variant.renamed_from)
        lines.append(attribute("django", text, renamed) + variant.name + tail)
    if enum.style == "union":
        return block("DjangoField", "", f"enum {enum.name}", lines)
    attributes = {
        "text": attribute("django", setting("rename_all", enum.rename_all)),
        "integer": "#[repr(i64)] ",
        "flags": "#[django(flags)] #[repr(u32)] ",
    }[enum.style] + attribute("serde", setting("rename_all", enum.serde_rename_all))
    derives = f"DjangoChoices, {SERDE}, Clone, Copy, PartialEq, Eq, PartialOrd, Ord"
    text = block(derives, attributes, f"enum {enum.name}", lines)
    return f"#[enumflags2::bitflags]\n{text}" if enum.style == "flags" else text


def record_item(schema, record):
    lines = []
    for member in record.members:
        key, *aliases = member.keys
        options = attribute(
            "serde",
            key != member.name and setting("rename", key),
            *(setting("alias", alias) for alias in aliases),
            member.has_default and "default",
        )
        lines.append(f"{options}pub {member.name}: {rust_type(schema, member.type)}")
    attributes = attribute("serde", record.denies_unknown and "deny_unknown_fields")
    return block(f"DjangoField, {SERDE}", attributes, f"struct {record.name}", lines)


def rust_type(schema, ty):
    named = schema[ty.of].name if ty.of else "String"
    if ty.kind in ("key", "links"):
        target = schema.key_of(ty.of) if ty.rust == "plain" else f"Box<{named}>"
        text = target if ty.kind == "key" else f"Vec<{target}>"
    elif ty.kind == "flags":
        text = "i32" if ty.rust == "plain" else f"enumflags2::BitFlags<{named}>"
    elif ty.kind == "map":
        text = f"BTreeMap<{named}, {rust_type(schema, ty.item)}>"
    elif ty.item:
        text = f"Vec<{rust_type(schema, ty.item)}>"
    else:
        text = ty.rust or named
    return f"Option<{text}>" if ty.optional else text


def type_options(schema, field):
    ty = field.type
    if ty.kind == "array":
        yield "array"
        ty = ty.item
    yield ty.option
    yield ty.length and f"max_length = {ty.length}"
    yield ty.digits and f"max_digits = {ty.digits}, decimal_places = {ty.places}"
    yield ty.through and f"through = {schema[ty.through].name}"
    is_one_to_one = ty.kind == "key" and field.unique
    if ty.rust == "plain":
        keys = {"key": "foreign_key", "links": "many_to_many", "flags": "flags"}
        key = "one_to_one" if is_one_to_one else keys[ty.kind]
        yield f"{key} = {schema[ty.of].name}"
    elif is_one_to_one:
        yield "one_to_one"
    yield field.unique and not is_one_to_one and "unique"


def variant_path(schema, field, uid):
    enum = schema[field.type.of]
    return f"{enum.name}::" + next(v.name for v in enum.variants if v.uid == uid)


def literal(schema, field):
    if field.type.kind in ("enum", "flags"):
        return variant_path(schema, field, field.default)
    if field.type.rust == "char":
        return f"'{field.default}'"
    is_json = isinstance(field.default, (bool, int, float))
    return quoted(field.default if is_json else str(field.default))


def formula(model, field):
    origin, number = model.field(field.generated[0]), field.generated[1]
    if origin.type.kind == "text":
        return f"{origin.name}.len() + {number}"
    return f"{origin.name} % {number}"


def constraint_option(schema, model, constraint):
    fields = [model.field(uid) for uid in constraint.fields]
    first, last = fields[0].name, fields[-1].name
    if constraint.kind in ("index", "unique"):
        kind, rule = constraint.kind, f"fields = {quoted([f.name for f in fields])}"
    elif constraint.kind == "other_than":
        variant = variant_path(schema, fields[0], constraint.operand)
        kind, rule = "check", f"condition = {first} != {variant}"
    else:
        conditions = {
            "at_least": f"{first} >= {constraint.operand}",
            "ordered": f"{first} <= {last}",
            "filled": f"!{first}.is_empty()",
        }
        kind, rule = "check", f"condition = {conditions[constraint.kind]}"
    name = setting("name", constraint.name)
    return f"{kind}({rule}, {name})" if name else f"{kind}({rule})"


def model_item(schema, model):
    lines = [] if model.parent else [f"pub id: {model.key}"]
    for field in model.fields:
        options = attribute(
            "django",
            *type_options(schema, field),
            field.default is not None and f"default = {literal(schema, field)}",
            field.indexed and "db_index",
            field.generated and f"generated = {formula(model, field)}",
            setting("rename", field.rename),
            setting("db_column", field.db_column),
            setting("renamed_from", field.renamed_from),
        )
        lines.append(f"{options}pub {field.name}: {rust_type(schema, field.type)}")
    attributes = attribute(
        "django",
        model.app != APPS[0] and setting("app_label", model.app),
        model.parent and f"extends = {schema[model.parent].name}",
        setting("db_table", model.db_table),
        setting("renamed_from", model.renamed_from),
        *(constraint_option(schema, model, each) for each in model.constraints),
    )
    return block("DjangoModel", attributes, f"struct {model.name}", lines)
