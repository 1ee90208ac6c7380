"""A Python value as the JSON that the struct reads."""

import base64
import collections
import datetime
import enum
import ipaddress
import math
import re
import uuid
from collections import abc
from decimal import Decimal
from typing import Any

from . import classes, scalars
from .scalars import NUMBERS
from .shapes import MISSING, Named, Shape

SEQUENCES = (list, tuple, set, frozenset, collections.deque)
ENCODINGS: dict[str, abc.Callable[[bytes], str]] = {
    "utf8": bytes.decode,
    "base64": lambda value: base64.urlsafe_b64encode(value).decode(),
    "hex": bytes.hex,
}
# Pydantic does not validate a default, so it may be any text.
PARSERS: dict[str, abc.Callable[[str], Any]] = {
    "uuid": uuid.UUID,
    "ip": ipaddress.ip_address,
    "ipv4": ipaddress.IPv4Address,
    "ipv6": ipaddress.IPv6Address,
    "date": datetime.date.fromisoformat,
    "time": datetime.time.fromisoformat,
    "datetime": datetime.datetime.fromisoformat,
    "naive": datetime.datetime.fromisoformat,
}


class Unspellable(Exception):
    """A value that has no literal, such as a secret."""


def plain(value: Any) -> Any:
    """The value inside an enum's member or a `RootModel`."""
    if isinstance(value, enum.Enum):
        return value.value
    if hasattr(value, "get_secret_value"):
        # The Rust file is no place for it.
        raise Unspellable
    is_root = hasattr(value, "__pydantic_root_model__") and hasattr(value, "root")
    return plain(value.root) if is_root and value.__pydantic_root_model__ else value


def of(shape: Shape, value: Any) -> Any:
    value, kind = plain(value), shape.kind
    if kind == "option":
        return None if value is None else of(shape.items[0], value)
    if shape.named and kind == "union":
        return of(_member(shape.named, value), value)
    if shape.named and kind in ("model", "record"):
        return _struct(shape.named, value)
    if kind == "map" and isinstance(value, abc.Mapping):
        keys = (of(shape.items[0], key) for key in value)
        names = (
            str(key).lower() if isinstance(key, bool) else str(key) for key in keys
        )
        return {
            name: of(shape.items[1], it)
            for name, it in zip(names, value.values(), strict=True)
        }
    if kind in ("list", "set", "tuple"):
        return [of(*pair) for pair in items(shape, value)]
    if kind == "json":
        return _any(value)
    if kind == "enum" and shape.named:
        if not isinstance(value, str | int) or value not in shape.named.values:
            raise Unspellable
        return value
    if kind in NUMBERS:
        return number(kind, value)
    if kind == "bytes":
        try:
            return ENCODINGS[shape.adapter](value)
        except (KeyError, TypeError, ValueError):
            raise Unspellable from None
    if kind == "map":
        raise Unspellable
    return text(kind, value)


def items(shape: Shape, value: Any) -> list[tuple[Shape, Any]]:
    """Each item of a list, a set or a tuple, with its shape."""
    if not isinstance(value, SEQUENCES):
        raise Unspellable
    shapes = shape.items if shape.kind == "tuple" else shape.items * len(value)
    if len(shapes) != len(value):
        raise Unspellable
    ordered = sorted(value, key=repr) if isinstance(value, abc.Set) else value
    return list(zip(shapes, ordered, strict=True))


def number(kind: str, value: Any) -> Any:
    try:
        if not math.isfinite(value) or (kind != "f64" and value != int(value)):
            raise Unspellable
    except TypeError:
        raise Unspellable from None
    if kind[0] in "iu":
        count = 2 ** int(kind[1:])
        low = 0 if kind[0] == "u" else -count // 2
        if not low <= value < low + count:
            raise Unspellable
    return {"bool": bool, "f64": float}.get(kind, int)(value)


def _decimal(value: Any) -> str:
    """Without an exponent, and only if `rust_decimal` holds it."""
    try:
        digits = f"{Decimal(str(value)):f}"
    except ArithmeticError:
        raise Unspellable from None
    if not 0 < sum(map(str.isdigit, digits.lstrip("-0") or "0")) <= 28:
        raise Unspellable
    return digits


def text(kind: str, value: Any) -> str:
    if value is None or (kind == "duration") != isinstance(value, datetime.timedelta):
        raise Unspellable
    if kind == "decimal":
        return _decimal(value)
    if isinstance(value, int | float) or (
        kind == "time" and getattr(value, "tzinfo", None)
    ):
        raise Unspellable
    if isinstance(value, str) and kind in PARSERS:
        try:
            value = PARSERS[kind](value)
        except ValueError:
            raise Unspellable from None
    if kind == "url" and not re.match(
        r"[a-z][-+.a-z0-9]*:\S+$", str(value), re.IGNORECASE
    ):
        raise Unspellable
    if isinstance(value, datetime.timedelta):
        size = abs(value)
        seconds = f"{size // datetime.timedelta(seconds=1)}.{size.microseconds:06}"
        return f"{'-' if value.days < 0 else ''}PT{seconds.rstrip('0').rstrip('.')}S"
    if isinstance(value, datetime.datetime):
        utc = value.astimezone(datetime.timezone.utc) if value.tzinfo else value
        return utc.replace(tzinfo=None).isoformat() + ("" if kind == "naive" else "Z")
    return str(getattr(value, "pattern", value))


def _struct(named: Named, value: Any) -> dict[str, Any]:
    if classes.is_model(named.cls) and isinstance(value, named.cls):
        given = {slot.name: getattr(value, slot.name, MISSING) for slot in named.slots}
        rest = getattr(value, "__pydantic_extra__", None) or {}
    elif isinstance(value, dict):
        given = value
        known = {slot.name for slot in named.slots if not slot.is_extra}
        rest = {key: it for key, it in value.items() if key not in known}
    else:
        raise Unspellable
    found = {}
    for slot in named.slots:
        if slot.is_extra:
            found.update(_any(rest))
        elif given.get(slot.name, MISSING) is not MISSING:
            found[slot.written] = of(slot.shape, given[slot.name])
        elif slot.is_required():
            raise Unspellable
    return found


def _member(union: Named, value: Any) -> Shape:
    """The member that is of the value's type."""
    if value is None:
        raise Unspellable
    if isinstance(value, str | int | float):
        return Shape("json")
    kinds = (
        {"list", "set", "tuple"} if isinstance(value, SEQUENCES) else {"map", "record"}
    )
    if isinstance(value, datetime.datetime):
        kinds = {"datetime" if value.tzinfo else "naive"}
    elif scalar := scalars.scalar(type(value), {}):
        kinds = {scalar[0].kind}
    members = [it for it in union.members if it.named and it.named.cls is type(value)]
    for member in members or [it for it in union.members if it.kind in kinds]:
        try:
            of(member, value)
        except Unspellable:
            continue
        return member
    raise Unspellable


def _any(value: Any) -> Any:
    value = plain(value)
    if isinstance(value, dict):
        return {str(plain(key)): _any(item) for key, item in value.items()}
    if isinstance(value, SEQUENCES):
        found = [_any(item) for item in value]
        return sorted(found, key=repr) if isinstance(value, abc.Set) else found
    if value is None or isinstance(value, str | int):
        return value
    if isinstance(value, float) and math.isfinite(value):
        return value
    raise Unspellable
