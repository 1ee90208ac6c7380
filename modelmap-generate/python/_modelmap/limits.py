"""What a column would round, cut or refuse, found before any row is written."""

from __future__ import annotations

import datetime as dt
import decimal
import json
import math
import re
from collections.abc import Callable, Iterator
from typing import Any

import pydantic
from django.core.exceptions import ValidationError
from django.db import DataError, models
from django.db.models.expressions import Col

from .values import UTC, aware

# No database refuses JSON that is less deep than this.
SAFE_DEPTH = 31
BITS_64 = range(-(2**63), 2**63)
NO_NUL = "PostgreSQL stores no NUL character; remove it"


class UnstorableError(DataError, ValueError):
    """A value that would not come back from the database as it was given."""

    def __init__(self, field: str, reason: str):
        super().__init__(field, reason)
        # As `app.Model.field`.
        self.field = field

    def __str__(self) -> str:
        return ": ".join(self.args)


def unstorable(model: Any, field: Any, reason: str) -> UnstorableError:
    return UnstorableError(f"{model._meta.label}.{field.name}", reason)


def within(value: Any) -> Iterator[tuple[Any, int]]:
    """A value and all that it holds, keys included, each with its depth."""
    pending = [(value, 0)]
    for held, depth in pending:
        yield held, depth
        if isinstance(held, pydantic.BaseModel):
            pending.extend((part, depth + 1) for part in vars(held).values())
        elif isinstance(held, dict):
            pending.extend((part, depth + 1) for part in (*held, *held.values()))
        elif isinstance(held, list | tuple | set | frozenset):
            pending.extend((part, depth + 1) for part in held)


def refuse_lost_in_json(value: Any) -> None:
    """Pydantic would write these as `null` and as asterisks."""
    for part, _ in within(value):
        if isinstance(part, float) and not math.isfinite(part):
            raise ValueError(f"JSON has no {part}; use a finite number, or None")
        if hasattr(part, "get_secret_value"):
            raise ValueError("JSON would hold a mask; give its `get_secret_value()`")


def problem(field: Any, value: Any, connection: Any) -> str | None:
    """Why the column would not give the value back. A message never holds a text."""
    if value is None or hasattr(value, "resolve_expression"):
        return None
    if field.is_relation or hasattr(field, "base_field"):
        inner = field.target_field if field.is_relation else field.base_field
        items = value if isinstance(value, list) else [value]
        reasons = (problem(inner, item, connection) for item in items)
        return next(filter(None, reasons), None)
    rule = RULES.get(field.get_internal_type())
    # A class with a column type of its own has limits that only the database knows.
    if field.db_type(connection) != models.Field.db_type(field, connection):
        rule = None
    try:
        # modelmap's own classes convert to what the plain field of their column takes.
        if hasattr(field, "plain"):
            return (
                problem(field.plain, field.stored(value), connection) if rule else None
            )
        reason = rule(field, value, connection) if rule else None
        if not reason:
            field.get_db_prep_save(value, connection)
    except ValidationError as error:
        return " ".join(error.messages)
    except (ArithmeticError, TypeError, ValueError) as error:
        return str(error)
    return reason


def _text(field: Any, value: Any, connection: Any) -> str | None:
    text = str(field.get_prep_value(value) or "")
    if connection.vendor == "postgresql" and "\0" in text:
        return NO_NUL
    size = re.fullmatch(r"varchar\((\d+)\)", field.db_type(connection))
    if size and len(text) > int(size[1]) and connection.vendor != "sqlite":
        return f"{len(text)} characters do not fit {size[1]}; raise `max_length`"
    return None


def _integer(field: Any, value: Any, connection: Any) -> str | None:
    low, high = connection.ops.integer_field_range(field.get_internal_type())
    number = field.get_prep_value(value)
    if isinstance(value, float) and number != value:
        return f"{value} is not a whole number; round it"
    if not low <= number <= high:
        return f"{number} is outside {low} to {high}; widen the column"
    return None


def _float(field: Any, value: Any, connection: Any) -> str | None:
    number = field.get_prep_value(value)
    is_kept = connection.vendor == "postgresql" or (
        connection.vendor == "sqlite" and math.isinf(number)
    )
    if not (math.isfinite(number) or is_kept):
        return f"{connection.display_name} has no {number}; use a finite number"
    return None


def _decimal(field: Any, value: Any, connection: Any) -> str | None:
    number = field.get_prep_value(str(value) if isinstance(value, float) else value)
    digits, places = field.max_digits, field.decimal_places
    if digits is not None:
        exact = decimal.Context(
            digits, traps=[decimal.Inexact, decimal.InvalidOperation]
        )
        try:
            number.quantize(decimal.Decimal(1).scaleb(-places), context=exact)
        except ArithmeticError:
            return (
                f"{number} does not fit {digits} digits with {places} places; "
                "round it, or widen the column"
            )
    if (
        connection.vendor == "sqlite"
        and _from_sqlite(field, number, connection) != number
    ):
        return f"SQLite keeps only 15 digits of {number}; round it"
    return None


def _from_sqlite(field: Any, number: decimal.Decimal, connection: Any) -> Any:
    """SQLite reads a decimal as an integer or a float, and keeps a whole float as an integer."""
    held = int(number) if str(number).lstrip("-").isdigit() else float(number)
    held = int(held) if held % 1 == 0 and int(held) in BITS_64 else float(held)
    column = Col("", field)
    return connection.ops.get_decimalfield_converter(column)(held, column, connection)


def _timestamp(field: Any, value: Any, connection: Any) -> str | None:
    try:
        aware(field.to_python(value)).astimezone(UTC)
    except OverflowError:
        return f"in UTC, {value} is outside the years 1 to 9999"
    return None


def _time(field: Any, value: Any, connection: Any) -> str | None:
    if getattr(value, "tzinfo", None):
        return f"the column has no place for the zone of {value}; remove it"
    return None


def _duration(field: Any, value: Any, connection: Any) -> str | None:
    if connection.features.has_native_duration_field:
        return None
    if field.to_python(value) // dt.timedelta(microseconds=1) not in BITS_64:
        return f"{value} does not fit 64 bits of microseconds"
    return None


def _address(field: Any, value: Any, connection: Any) -> str | None:
    if "%" in str(value):
        return f"the column has no place for the scope of {value}; remove it"
    return None


def _json(field: Any, value: Any, connection: Any) -> str | None:
    parts = list(within(value))
    if connection.vendor == "postgresql":
        has_nul = any(isinstance(part, str) and "\0" in part for part, _ in parts)
        return NO_NUL if has_nul else None
    if parts[-1][1] >= SAFE_DEPTH:
        with connection.cursor() as cursor:
            text = json.dumps(value, cls=getattr(field, "encoder", None))
            cursor.execute("SELECT JSON_VALID(%s)", [text])
            if not cursor.fetchone()[0]:
                return f"its JSON is nested too deeply for {connection.display_name}"
    return None


TEXTS = ("Char", "Text", "Slug", "File", "FilePath")
SIZES = ("Small", "", "Big")
INTEGERS = ("{}Integer", "Positive{}Integer", "{}Auto")
RULES: dict[str, Callable[[Any, Any, Any], str | None]] = {
    **{f"{name}Field": _text for name in TEXTS},
    **{f"{name.format(size)}Field": _integer for name in INTEGERS for size in SIZES},
    "FloatField": _float,
    "DecimalField": _decimal,
    "DateTimeField": _timestamp,
    "TimeField": _time,
    "DurationField": _duration,
    "GenericIPAddressField": _address,
    "JSONField": _json,
}
