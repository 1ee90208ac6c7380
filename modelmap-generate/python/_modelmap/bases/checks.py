"""Holds what stays in Python to what the struct says of it."""

import sys
from collections.abc import Iterator
from typing import Any

from django.core import checks
from django.db import connection, models
from django.db.backends.utils import truncate_name

from .base import Base
from .body import InPython


def compare(base: Base) -> Iterator[checks.CheckMessage]:
    meta = base.model._meta
    shortened = truncate_name(base.table, connection.ops.max_name_length())
    if base.table and meta.db_table not in (base.table, shortened):
        yield checks.Error(
            f"The table is `{meta.db_table}`, but the struct's is `{base.table}`.",
            hint="Give the struct the same `db_table`.",
            obj=base.model,
            id="modelmap.E001",
        )
    fields = {it.name: it for it in (*meta.local_fields, *meta.local_many_to_many)}
    for name, said in base.declaration.members.items():
        if not isinstance(said, InPython):
            yield from _stale_choices(base, fields.get(name))
            continue
        if (field := fields.get(name)) is None:
            yield checks.Error(
                f"The struct leaves the field `{name}` to Python, which does not declare it.",
                hint="Remove its `managed = false` for Rust to declare it, or remove the field.",
                obj=base.model,
                id="modelmap.E002",
            )
        elif (
            field.column
            and said.column
            and (field.column, field.null) != (said.column, said.null)
        ):
            yield checks.Error(
                f"The field is {_column(field.column, field.null)}, "
                f"but the struct reads {_column(said.column, said.null)}.",
                hint="Give the struct's field the same `db_column`, and an `Option` if it can be NULL.",
                obj=field,
                id="modelmap.E003",
            )


def _stale_choices(base: Base, field: Any) -> Iterator[checks.CheckMessage]:
    """A hand-written choices class that an enum has taken the place of."""
    generated = vars(sys.modules[base.function.__module__]).values()
    scope = {**vars(sys.modules.get(base.model.__module__, object)), **vars(base.model)}
    for enum in filter(_is_choices, generated):
        if getattr(field, "choices", None) != enum.choices:
            continue
        names = (enum.__name__.removeprefix(base.name), enum.__name__)
        written: Any = next(filter(_is_choices, map(scope.get, names)), enum)
        if set(written.values) != set(enum.values):
            yield checks.Warning(
                f"The enum has the values {enum.values}, but `{written.__qualname__}` has {written.values}.",
                hint="Give the hand-written class the same values.",
                obj=field,
                id="modelmap.W002",
            )


def _is_choices(thing: Any) -> bool:
    # `isinstance` would wake a lazy object.
    return issubclass(type(thing), type(models.Choices))


def _column(name: str, null: bool) -> str:
    return f"the {'nullable' if null else 'required'} column `{name}`"
