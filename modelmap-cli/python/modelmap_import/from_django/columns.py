"""The column that a field class makes with a `db_type` of its own."""

import re
from typing import Any
from unittest import mock

from django.db import DEFAULT_DB_ALIAS, connections, models

# The first word of an SQL type, by the class of Django's that has such a column.
WORDS = {
    "BigIntegerField": "bigint int8 bigserial serial8",
    "IntegerField": "integer int int4 mediumint serial serial4",
    "SmallIntegerField": "smallint int2 tinyint smallserial serial2",
    "BooleanField": "bool boolean",
    "FloatField": "real double float float4 float8",
    "DecimalField": "numeric decimal",
    "TextField": "char character nchar varchar nvarchar text tinytext mediumtext longtext enum set",
    "BinaryField": "bytea blob tinyblob mediumblob longblob binary varbinary",
    "UUIDField": "uuid",
    "DateField": "date",
    "TimeField": "time",
    "DateTimeField": "timestamp timestamptz datetime",
    "DurationField": "interval",
    "JSONField": "json jsonb",
}
CLASSES = {word: name for name, words in WORDS.items() for word in words.split()}
# A type with its arguments and its brackets, without what may follow, such as `COLLATE`.
TYPE = re.compile(r"[\w.]+( varying| precision)?( ?\([\w, ]*\))?(\[\])*")


def vendor() -> str:
    return connections[DEFAULT_DB_ALIAS].vendor


def own_type(field: Any) -> str | None:
    """The SQL type, unless it is the one that Django gives the field's internal type."""
    author = next(base for base in type(field).__mro__ if "db_type" in vars(base))
    # Migrations make the column with the class that they hold.
    paths = author.__module__, field.deconstruct()[1]
    if any(path.startswith("django.db.") for path in paths):
        return None
    connection = connections[DEFAULT_DB_ALIAS]
    with mock.patch.object(connection, "ensure_connection", side_effect=OSError):
        sql = _answer(type(field), field, connection)
        is_usual = sql == _answer(models.Field, field, connection)
    return None if is_usual else sql


def _answer(field_class: Any, field: Any, connection: Any) -> str | None:
    try:
        sql = field_class.db_type(field, connection)
    except Exception:  # noqa: BLE001
        # The class wants to ask the server, or wants another backend.
        return None
    return re.sub(r"\[\d+\]", "[]", " ".join(sql.lower().split())) if sql else None


def django_class(sql: str) -> str | None:
    """The class of Django's whose Rust type holds the column."""
    if "[]" in sql or re.match(r"time\b.* with time zone", sql):
        return None
    name = CLASSES.get(re.split(r"\W", sql)[0])
    if name in ("IntegerField", "SmallIntegerField") and (
        "unsigned" in sql or vendor() == "sqlite"
    ):
        # SQLite has 64 bits in every integer column.
        return "BigIntegerField"
    return name


def cast(sql: str) -> str | None:
    """The type as a cast names it."""
    if re.match(r"time\b.* with time zone", sql):
        return "timetz"
    found = TYPE.match(sql.replace('"', ""))
    return found[0] if found else None
