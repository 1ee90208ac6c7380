"""A field's arguments as the keys of `#[django(...)]`."""

import datetime
import decimal
import re
from typing import Any

from .. import rust
from . import choices
from .spelling import Speller, literal, path_of, plain
from .types import is_integer

PATHS = {"storage", "encoder", "decoder"}
PROSE = {"verbose_name", "help_text"}
# In the order that modelmap writes them, ahead of all other validators.
CONSTRAINTS = {
    "ge": "MinValueValidator",
    "le": "MaxValueValidator",
    "multiple_of": "StepValueValidator",
    "min_length": "MinLengthValidator",
    "pattern": "RegexValidator",
}
# modelmap takes some patterns of this form for a slug.
SLUG_LIKE = re.compile(r"\^\[[^]]*\]\+.*")


def value_type(kind: str | None) -> type | None:
    """The Python type of the values that a plain Rust literal stands for."""
    return (
        int
        if is_integer(kind)
        else {"text": str, "bool": bool, "float": float}.get(kind or "")
    )


def typed(value: Any, kind: str | None) -> rust.Node | None:
    """The literal that modelmap turns into this value on a field of this kind."""
    value = plain(value)
    if type(value) is value_type(kind) or (
        type(value) is int and kind in ("float", "decimal")
    ):
        return literal(value)
    if kind == "decimal" and type(value) is decimal.Decimal and value.is_finite():
        return rust.text(f"{value:f}")
    if (kind, type(value)) in (("date", datetime.date), ("time", datetime.time)):
        return None if getattr(value, "tzinfo", None) else rust.text(value.isoformat())
    if kind == "duration" and type(value) is datetime.timedelta:
        return rust.text(_iso_duration(value))
    if kind in ("json", "array") and value is list:
        return rust.sequence([])
    return rust.code("{}") if kind == "json" and value is dict else None


def _iso_duration(value: datetime.timedelta) -> str:
    length = abs(value)
    minutes, seconds = divmod(length.seconds, 60)
    fraction = f".{length.microseconds:06}".rstrip("0.")
    amounts = {"H": minutes // 60, "M": minutes % 60, "S": f"{seconds}{fraction}"}
    clock = "".join(f"{it}{unit}" for unit, it in amounts.items() if str(it) != "0")
    days = f"{length.days}D" if length.days or not clock else ""
    return f"{'-' if value < length else ''}P{days}{'T' if clock else ''}{clock}"


def take_constraints(
    arguments: dict[str, Any], kind: str, accepts: list[str]
) -> dict[str, rust.Node]:
    """Takes the leading validators that have a key of their own out of `arguments`."""
    rest, found = list(arguments.pop("validators", [])), {}
    for key, validator in CONSTRAINTS.items():
        first: Any = rest[0] if rest else None
        if (
            path_of(type(first)) != f"django.core.validators.{validator}"
            or key not in accepts
        ):
            continue
        _, given, keywords = first.deconstruct()
        if len(given) != 1 or keywords:
            break
        of_limit = {"min_length": "integer", "pattern": "text"}.get(key, kind)
        limit = typed(given[0], of_limit)
        # On a positive field `ge = 0` gives no validator.
        is_implied = key == "ge" and kind == "positive" and given[0] == 0
        if (
            not limit
            or is_implied
            or (key == "pattern" and SLUG_LIKE.fullmatch(given[0]))
        ):
            break
        found[key] = limit
        rest.pop(0)
    if rest:
        arguments["validators"] = rest
    return found


def option(spell: Speller, key: str, value: Any, kind: str | None) -> rust.Node:
    if key in ("default", "db_default"):
        spelt = (
            literal(None) if value is None and key == "default" else typed(value, kind)
        )
        return rust.pair(key, spelt or spell.python(value))
    if value is None:
        return rust.pair(key, spell.python(value))
    if key == "to_field":
        # It may come from a setting, and modelmap must know the field.
        return rust.pair(key, rust.text(value))
    if key == "choices":
        return rust.pair(key, choices.listed(spell, value, value_type(kind)))
    if key == "validators":
        return rust.pair(key, rust.sequence(map(spell.reference, value)))
    if key in PATHS:
        return rust.pair(key, spell.reference(value))
    if key in PROSE:
        return rust.pair(key, spell.prose(value))
    if key in ("error_messages", "limit_choices_to"):
        if not (type(value) is dict and value and all(map(is_key, value))):
            return rust.pair(key, spell.python(value))
        item = spell.prose if key == "error_messages" else spell.value
        return rust.group(
            key, (rust.pair(name, item(entry)) for name, entry in value.items())
        )
    if isinstance(value, bool):
        return rust.flag(key, value)
    return rust.pair(key, spell.value(value))


def is_key(name: Any) -> bool:
    return (
        isinstance(name, str) and name.isidentifier() and rust.identifier(name) == name
    )
