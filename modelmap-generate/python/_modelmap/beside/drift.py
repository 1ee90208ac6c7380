"""`manage.py check --database`: where the models differ from the real tables."""

import difflib
import re
from collections.abc import Iterator, Sequence
from typing import Any

from django.core import checks
from django.db import connections, models, router

from . import catalog
from .fields import has_real_length

# For a field's class, the types that it can stand on: on PostgreSQL, MySQL and SQLite.
# SQLite takes any words for a type, so there a part of the name is enough.
_TEXT = "char|text|clob|string"
_TYPES: Sequence[tuple[Any, str, str, str]] = (
    (models.BooleanField, "boolean", "tinyint|bit", "bool|int"),
    (models.IntegerField, "smallint|integer|bigint|oid", r"\w*int|year", "int"),
    (models.FloatField, "real|double precision", "float|double", "real|floa|doub|num"),
    (models.DecimalField, "numeric", "decimal", f"dec|num|real|doub|money|{_TEXT}"),
    (
        models.DateTimeField,
        "timestamp .*",
        "datetime|timestamp",
        "date|time|text|int|real",
    ),
    (models.DateField, "date", "date", f"date|{_TEXT}"),
    (models.TimeField, "time without time zone", "time", f"time|{_TEXT}"),
    (models.DurationField, "interval", "bigint|time", "int"),
    (models.UUIDField, "uuid", r"\w*binary|\w*char|uuid", f"uuid|blob|binary|{_TEXT}"),
    (models.BinaryField, "bytea", r"\w*binary|\w*blob", "blob|binary|bytea"),
    (models.JSONField, "jsonb?", r"json|\w*text|\w*blob", f"json|blob|{_TEXT}"),
    (models.GenericIPAddressField, "inet|cidr", r"\w*char|\w*text|inet.", _TEXT),
    (
        (models.CharField, models.TextField, models.FileField, models.FilePathField),
        "text|character|character varying|citext|name|bpchar",
        r"\w*char|\w*text|enum",
        f"{_TEXT}|enum|json|uuid|date|time",
    ),
)
_VENDORS = ("postgresql", "mysql", "sqlite")

# The ORMs read each of these from one type of PostgreSQL, and from no wider or narrower.
_EXACTLY = {
    "i16": "smallint",
    "i32": "integer",
    "i64": "bigint",
    "f32": "real",
    "f64": "double precision",
}

Finding = tuple[int, str, str]
_EITHER = "Change the struct, or migrate the table."


def check(owned: Sequence[Any], aliases: Sequence[str]) -> list[checks.Warning]:
    return [
        checks.Warning(message, hint, model, f"modelmap.W{number}")
        for alias in aliases
        if catalog.can_read(connections[alias])
        for model in owned
        if router.db_for_write(model) == alias
        or router.allow_migrate_model(alias, model)
        for number, message, hint in _of_table(model, connections[alias])
    ]


def _of_table(model: Any, connection: Any) -> Iterator[Finding]:
    name, fields = model._meta.db_table, model._meta.local_concrete_fields
    table = catalog.read(connection, name)
    if table is None:
        names = connection.introspection.table_names(include_views=True)
        close = difflib.get_close_matches(model._meta.model_name, names, 1)
        yield (
            101,
            f"The model has the table `{name}`, but the database has no such table.",
            (
                "Run Rust's migrations, or name the table with"
                f' `#[django(db_table = "{close[0] if close else "..."}")]`.'
            ),
        )
        return
    columns = {field: table.get(field.column) for field in fields}
    for field, column in columns.items():
        if column is None:
            yield (
                102,
                (
                    f"The model has the column `{name}.{field.column}`,"
                    f" {_reading(field, connection)}, but the database has no such column."
                ),
                "Migrate the table, or give the field `db_column` or `skip`.",
            )
            continue
        for number, real, own, hint in _of_column(field, column, table, connection):
            place = f"The column `{name}.{column.name}`"
            yield (
                number,
                f"{place} {real} in the database, but {own} in the model.",
                hint,
            )
    for column in (x for x in table.columns if x not in columns.values()):
        is_needed = not (column.null or column.is_filled)
        yield (
            103,
            (
                f"The database has the column `{name}.{column.name}`, `{column.type}`,"
                " but the model has no such column."
            ),
            "Add a field." + is_needed * " Until then Django can add no row.",
        )
    real_key = sorted(x.name.lower() for x in table.columns if x.is_key)
    own_key = sorted(x.column.lower() for x in model._meta.pk_fields)
    if real_key and real_key != own_key:
        yield (
            107,
            (
                f"The primary key of `{name}` is {_listed(real_key)} in the database,"
                f" but {_listed(own_key)} in the model."
            ),
            "Mark the table's key with `#[django(primary_key)]`.",
        )


def _listed(names: Any) -> str:
    return ", ".join(f"`{name}`" for name in names)


def _of_column(
    field: Any, column: catalog.Column, table: catalog.Table, connection: Any
) -> Iterator[tuple[int, str, str, str]]:
    if not _suits(field, column, connection):
        yield 104, f"is `{column.type}`", _reading(field, connection), _EITHER
    # No database knows whether a view's column can be NULL.
    if column.null != field.null and not (table.is_view or column.is_computed):
        real = "allows NULL" if column.null else "is NOT NULL"
        yield 105, real, "is an `Option`" if field.null else "is no `Option`", _EITHER
    own = [
        str(value) for value, _ in _values_of(field).flatchoices if value is not None
    ]
    if own and column.labels is not None and set(own) != set(column.labels):
        real = f"has the labels {_listed(column.labels)}"
        yield 106, real, f"has {_listed(own)}", _EITHER
    if isinstance(field, models.AutoField) and not (column.is_filled or table.is_view):
        hint = 'Let a person give the key, with `#[django(field = "BigIntegerField")]`.'
        yield 108, "has no automatic value", "has one", hint


def _values_of(field: Any) -> Any:
    """The field that says what one value in the column is."""
    while field.is_relation or hasattr(field, "base_field") or field.generated:
        inner = getattr(field, "base_field", None) or getattr(
            field, "output_field", None
        )
        field = inner or field.target_field
    return field


def _reading(field: Any, connection: Any) -> str:
    values, facts = _values_of(field), field.model._modelmap_facts
    words = facts.rust.get(field.name) or values.db_type(connection)
    if isinstance(values, models.DecimalField):
        words += f" ({values.max_digits}, {values.decimal_places})"
    elif isinstance(values, models.CharField) and field.name in facts.rust:
        words += f" ({values.max_length})"
    is_list = hasattr(field, "base_field")
    return f"{'an array of ' * is_list}`{words}` in Django's `{type(field).__name__}`"


def _suits(field: Any, column: catalog.Column, connection: Any) -> bool:
    values, facts = _values_of(field), field.model._modelmap_facts
    row = next((row for row in _TYPES if isinstance(values, row[0])), None)
    # Nothing is known of another package's class, or of a column without a type.
    is_custom = not type(values).__module__.startswith("django.") and not values.choices
    if row is None or is_custom or not column.type:
        return True
    pattern, real = row[1 + _VENDORS.index(connection.vendor)], column.type.lower()
    if connection.vendor == "sqlite":
        # A name that SQLite does not know, such as an enum's, holds text too.
        is_known = any(re.search(other[3], real) for other in _TYPES)
        return bool(re.search(pattern, real)) or not is_known
    if real.endswith("[]") != hasattr(field, "base_field"):
        return False
    if column.is_enum:
        return isinstance(values, models.CharField | models.TextField)
    real = re.sub(r"\(.*\)|\[\]| unsigned| zerofill", "", real)
    if not re.fullmatch(pattern, real):
        return False
    length = None if has_real_length(field) else column.length
    if isinstance(values, models.CharField) and length and values.max_length:
        is_implied = values.choices or field.name not in facts.rust
        return (
            length >= values.max_length if is_implied else length == values.max_length
        )
    if connection.vendor != "postgresql":
        return True
    if isinstance(values, models.DateTimeField) and field.name in facts.rust:
        has_zone, is_naive = "with time" in real, field.name in facts.naive
        # Diesel and Django also read a timestamp with a zone as one without.
        return has_zone != is_naive or (has_zone and facts.orm in ("", "diesel"))
    return _EXACTLY.get(facts.rust.get(field.name), real) == real
