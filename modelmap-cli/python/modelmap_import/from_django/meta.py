"""A model's `Meta`, as keys on its struct."""

from typing import Any

from django.db import models

from .. import rust
from .spelling import Speller, is_label

# Migrations act on none of these when it is false or empty.
ONLY_IF_SET = {"abstract", "proxy", "indexes", "constraints", "unique_together"}
KNOWN = ONLY_IF_SET | {
    *(
        "verbose_name",
        "verbose_name_plural",
        "db_table",
        "db_table_comment",
        "db_tablespace",
    ),
    *(
        "managed",
        "ordering",
        "get_latest_by",
        "order_with_respect_to",
        "permissions",
        "swappable",
    ),
    *(
        "default_permissions",
        "default_related_name",
        "base_manager_name",
        "default_manager_name",
    ),
    *("select_on_save", "required_db_features", "required_db_vendor"),
}
ENTRIES = {
    models.Index: "index",
    models.UniqueConstraint: "unique",
    models.CheckConstraint: "check",
}
# modelmap needs to read these, so they cannot be `python(...)`.
STRUCTURAL = {"proxy", "managed", "db_table"}
NAME_COLUMNS = {"unique_together", "order_with_respect_to"}


def keys(
    spell: Speller, model: Any, options: dict[str, Any], *, is_verbatim: bool
) -> list[rust.Node]:
    """`is_verbatim` leaves the values to Django, for a `Meta` that modelmap's checks refuse."""
    found = []
    for key, value in options.items():
        if key in ONLY_IF_SET and not value:
            continue
        if key not in KNOWN:
            spell.note(f"`Meta.{key}` is left out, since modelmap has no such option")
        elif key in ("indexes", "constraints"):
            found += _entries(spell, model, key, value, is_verbatim)
        else:
            value = sorted(value) if key == "unique_together" else value
            is_respelt = key in NAME_COLUMNS and _has_attname(model, value)
            if value is None or is_respelt or (is_verbatim and key not in STRUCTURAL):
                found.append(rust.pair(key, spell.python(value)))
            elif isinstance(value, bool):
                found.append(rust.flag(key, value))
            else:
                found.append(rust.pair(key, _value(spell, value)))
    return found


def _has_attname(model: Any, names: Any) -> bool:
    """Whether `author_id` stands for `author`. modelmap would write `author`, which is a migration."""
    if isinstance(names, list | tuple):
        return any(_has_attname(model, name) for name in names)
    return any(
        it.attname == str(names).lstrip("-") != it.name for it in model._meta.fields
    )


def _value(spell: Speller, value: Any) -> rust.Node:
    """Migrations tell a list from a tuple."""
    if type(value) in (list, tuple):
        return rust.sequence(
            (_value(spell, item) for item in value), is_tuple=type(value) is tuple
        )
    return spell.prose(value) if is_label(value) else spell.value(value)


def _entries(
    spell: Speller, model: Any, key: str, entries: list[Any], is_verbatim: bool
) -> list[rust.Node]:
    found: list[rust.Node] = []
    for entry in entries:
        columns = [getattr(entry, "fields", ()), getattr(entry, "include", ())]
        if is_verbatim or type(entry) not in ENTRIES or _has_attname(model, columns):
            # The rest goes into one list, which keeps the order.
            return [
                *found,
                rust.pair(key, rust.sequence(map(spell.python, entries[len(found) :]))),
            ]
        found.append(_entry(spell, model, entry))
    return found


def _entry(spell: Speller, model: Any, entry: Any) -> rust.Node:
    _, expressions, given = entry.deconstruct()
    if type(entry) is models.Index and given.keys() == {"name", "fields"}:
        unnamed = models.Index(fields=given["fields"])
        unnamed.set_name_with_model(model)
        if unnamed.name == entry.name:
            del given["name"]
    arguments = []
    for key in sorted(given, key=lambda key: (key != "name", key != "fields", key)):
        value = given[key]
        if key == "deferrable":
            value = value.value
        arguments.append(
            rust.pair(
                key,
                _value(spell, list(value) if key in ("fields", "include") else value),
            )
        )
    if expressions:
        arguments.append(
            rust.pair("expressions", rust.sequence(map(spell.python, expressions)))
        )
    return rust.group(ENTRIES[type(entry)], arguments)
