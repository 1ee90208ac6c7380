"""A field with its Python class named, which modelmap passes on without checking it."""

from typing import Any

from django.db.backends.utils import truncate_name
from django.utils.module_loading import import_string

from .. import rust
from . import options, relations, rows, types
from .call import Call, Form


def by_class(call: Call) -> Form | None:
    """With the class by its path. modelmap passes the arguments on, and adds a few."""
    arguments = dict(call.arguments)
    unknown = {
        key: arguments.pop(key)
        for key in call.arguments.keys() - {"to", *call.scope.project.arguments}
    }
    if (
        not call.has_usual_protocol()
        or not rust.NEVER_RAW.isdisjoint(unknown)
        or not _takes_implied(call)
    ):
        return None
    keys = []
    if call.is_relation:
        keys = relations.take(call.scope, call.spell, call.field, arguments)
    elif "to" in arguments:
        return None
    named = rust.text(call.path)
    if call.positional:
        code, imports = call.spell.call(call.positional, {})
        named = _python(
            call,
            f"functools.partial({call.path}, {code})",
            imports,
        )
    if call.kind == "array" and arguments.get("size") is None:
        arguments.pop("size", None)
    keys = [rust.pair("field", named), *_db_type(call), *keys]
    keys, doc = call.finish(keys, arguments)
    extra = (
        rust.pair(rust.identifier(key), call.spell.value(unknown[key]))
        for key in sorted(unknown)
    )
    return (
        types.of(call.scope, call.field),
        [*keys, rust.group("kwargs", extra)],
        doc,
    )


def _takes_implied(call: Call) -> bool:
    """Whether the class can be given what modelmap adds, which some classes set themselves."""
    implied: dict[str, Any] = (
        {"null": True} if call.field.null and not call.field.many_to_many else {}
    )
    implied.update({"blank": call.field.blank} if call.is_blank_implied() else {})
    implied.update({"primary_key": True} if call.field.primary_key else {})
    implied.update(
        {"on_delete": call.field.remote_field.on_delete} if call.is_key else {}
    )
    implied.update(
        {"to": call.field.related_model._meta.label} if call.is_relation else {}
    )
    try:
        # The path may name a function that makes the class.
        import_string(call.path)(*call.positional, **{**implied, **call.arguments})
    except (ImportError, TypeError, ValueError):
        return False
    return True


def verbatim(call: Call) -> Form:
    """As a migration has it. The other keys only inform modelmap."""
    code, imports = call.spell.call(call.positional, call.arguments)
    keys = [
        rust.pair(
            "field",
            _python(call, f"(lambda **ignored: {call.path}({code}))", imports),
        )
    ]
    keys += _db_type(call)
    if call.field.many_to_many and call.wants_rows:
        keys += relations.take(call.scope, call.spell, call.field, {})
    elif call.is_relation:
        keys += [
            relations.target(call.scope, call.spell, call.field),
            *relations.reverse_name(call.field),
        ]
    keys += [rust.word("primary_key")] if call.field.primary_key else []
    told = ("parent_link", "unique", "db_column", "related_name", "auto_created")
    facts = {key: call.arguments.get(key) for key in told}
    if call.wants_rows:
        facts.update(rows.facts(call.field))
    elif call.field.many_to_many and relations.join_table(call.field):
        # Django shortens a name that modelmap would refuse as too long.
        usual = relations.usual_join_table(call.field)
        table = truncate_name(call.arguments.get("db_table") or usual, rows.MAX_NAME)
        facts["db_table"] = table != usual and table
    for key, value in facts.items():
        if value:
            keys.append(options.option(call.spell, key, value, None))
    return types.of(call.scope, call.field), keys, ""


def generated(call: Call) -> Form:
    """With any output field. Rows must know that the database fills the column."""
    arguments = dict(call.arguments)
    keys = call.take_expression(arguments)
    code, imports = call.spell.code(arguments.pop("output_field"))
    keys.append(rust.pair("field", rust.python(f"(lambda **ignored: {code})", imports)))
    return types.of(call.scope, call.field), *call.finish(
        keys + _db_type(call), arguments
    )


def _db_type(call: Call) -> list[rust.Node]:
    sql = types.db_type(call.scope, call.field)
    return [rust.pair("db_type", rust.text(sql))] if sql else []


def _python(call: Call, code: str, imports: set[str]) -> rust.Node:
    return rust.python(code, {f"import {call.path.rpartition('.')[0]}", *imports})
