"""A field of one of Django's own classes, as a person would write it in Rust."""

import uuid
from typing import Any

from django.db import models

from .. import rust
from . import choices, options, relations, types
from .call import DECIMAL_DIGITS, Call, Form
from .spelling import plain

SIZES = {"max_length", "max_digits", "decimal_places"}


def form(call: Call) -> Form | None:
    """With one of Django's own classes, which follows from the type where it can."""
    field, arguments, keys = call.field, dict(call.arguments), []
    if type(field) is models.GeneratedField:
        keys += call.take_expression(arguments)
        field = arguments.pop("output_field")
    elif call.path == "django.contrib.postgres.fields.ArrayField":
        keys.append(rust.word("array"))
        field = arguments.pop("base_field")
    _, path, positional, inner = field.deconstruct()
    name = path.removeprefix("django.db.models.")
    row = call.scope.project.classes.get(name)
    if not row or positional or not call.has_usual_protocol():
        return None
    if field is not call.field:
        may_have = SIZES | ({"null", "blank"} if call.kind == "array" else set())
        if (
            inner.keys() - may_have
            or field.null != field.blank
            or "validators" in arguments
        ):
            return None
        arguments.update({key: inner[key] for key in SIZES & inner.keys()})
    if arguments.keys() - {"to", *call.scope.project.arguments}:
        return None
    if name == "CharField" and "max_length" not in arguments:
        return None

    rust_type, natural = types.of(call.scope, call.field), name
    if call.is_relation:
        keys += relations.take(call.scope, call.spell, field, arguments)
        natural = relations.natural_class(field)
    elif enum := _enum(call, field, row, arguments):
        rust_type, natural = enum.name, enum.natural_class()
        if name == "CharField" and arguments["max_length"] == max(
            map(len, enum.variants)
        ):
            del arguments["max_length"]
        if (default := plain(arguments.get("default"))) is not None:
            del arguments["default"]
            keys.append(
                rust.pair(
                    "default", rust.code(f"{enum.name}::{enum.variants[default]}")
                )
            )
    else:
        natural = _scalar(call, name, row, arguments, keys)
    if call.given and not call.is_json:
        # Another type must not bring another column, nor a CHECK.
        natural = ""
        keys += [] if call.kind == "auto" else [rust.flag("constrained", False)]
    if call.wants_rows and call.kind == "auto" and not field.auto_created:
        # With its class named, the key 0 has the database number a new row.
        natural = ""
    if natural != name:
        keys.insert(0, rust.pair("field", rust.text(name)))
    return rust_type, *call.finish(keys, arguments)


def _enum(
    call: Call, field: Any, row: dict[str, Any], arguments: dict[str, Any]
) -> choices.Enum | None:
    if (
        field is not call.field
        or field in call.scope.project.wishes.types
        or row["hint"] not in (None, "max_length")
        or "db_default" in arguments
    ):
        return None
    enum = choices.enum(
        call.scope, field, arguments.get("choices"), options.value_type(call.kind)
    )
    if enum:
        del arguments["choices"]
    return enum


def _scalar(
    call: Call,
    name: str,
    row: dict[str, Any],
    arguments: dict[str, Any],
    keys: list[rust.Node],
) -> str:
    """Adds the keys that lead to the class, and gives the class that they do lead to."""
    kind, is_key = row["kind"], call.field.primary_key
    if row["hint"] and row["hint"] not in call.scope.project.arguments:
        keys.append(rust.word(row["hint"]))
    implied = {
        "max_length": row["max_length"],
        "size": None,
        "upload_to": "",
        "max_digits": DECIMAL_DIGITS,
        "decimal_places": 10,
    }
    if is_key and kind == "uuid":
        implied["default"] = uuid.uuid4
    has_default = bool({"default", "db_default"} & arguments.keys())
    for key, value in implied.items():
        if key in arguments and arguments[key] == value:
            del arguments[key]
    arguments.pop("protocol", None)

    limits = options.take_constraints(arguments, kind, row["accepts"])
    if kind == "positive":
        limits = {"ge": rust.literal(0), **limits}
    keys += [rust.pair(key, value) for key, value in limits.items()]

    if types.is_integer(kind):
        is_numbered = (
            is_key
            and call.field.name.lower() == "id"
            and not has_default
            and "choices" not in arguments
        )
        is_positive = "ge" in limits and not limits["ge"]["code"].startswith("-")
        family = "auto" if is_numbered else "positive" if is_positive else "integer"
        return name if kind == family else ""
    if name == "TextField" and {"max_length", "choices"} & arguments.keys():
        return "CharField"
    # Naming the class keeps modelmap from adding `uuid.uuid4`.
    return "" if kind == "uuid" and is_key and not has_default else name
