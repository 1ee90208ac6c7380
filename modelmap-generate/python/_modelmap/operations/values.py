"""Carries one stored value from an old type to a new one.

A type is a dict. Its "family" says what the column holds, and its other keys give the
limits, the variants of an enum, the type of a list's "item" and the "shape" of JSON.
"""

import contextlib
import datetime
import ipaddress
import math
import struct
import uuid
from collections.abc import Callable, Mapping
from decimal import Decimal
from typing import Any

from django.utils import dateparse

from ..shapes import Unfit, carrier, checker

Type = Mapping[str, Any]
Carry = Callable[[Any], Any]

NUMBERS = ("integer", "float", "decimal")
# The families that have one right spelling as text, with the function that reads it.
SPELT: Mapping[str, Carry] = {
    "integer": int,
    "uuid": uuid.UUID,
    "ip": lambda text: str(ipaddress.ip_address(text)),
}
FROM_JSON: Mapping[str, Carry] = {
    "uuid": uuid.UUID,
    "decimal": lambda number: Decimal(str(number)),
    "date": dateparse.parse_date,
    "time": dateparse.parse_time,
    "datetime": dateparse.parse_datetime,
}
# All that a double keeps of any decimal. SQLite stores a decimal as a double.
DOUBLE_DIGITS = 15


def successors(old: Type, new: Type) -> dict[str, str]:
    """The variant of `new` that each variant of `old` becomes, by their Rust names."""
    before, after, spent = old["variants"], new["variants"], old.get("renamed", {})
    found = {
        former: name
        for name, former in new.get("renamed", {}).items()
        if former in before and spent.get(name) != former
    }
    unclaimed = after.keys() - found.values()
    found |= {name: name for name in before if name in unclaimed and name not in found}
    # Equal text was written on purpose. An equal number may be only the same position.
    unclaimed -= set(found.values())
    spare = {after[name]: name for name in unclaimed if type(after[name]) is not int}
    for name, value in before.items():
        if name not in found and value in spare:
            found[name] = spare[value]
    return found


def stored(kind: Type, value: Any) -> Any:
    """A variant's value as its column holds it."""
    if "bytes" not in kind:
        return value
    return value.to_bytes(kind["bytes"], "big", signed=_is_signed(kind))


def _is_signed(kind: Type) -> bool:
    return bool(min(kind["variants"].values()) < 0)


def is_list(kind: Type) -> bool:
    return "item" in kind


def converter(old: Type, new: Type, vendor: str) -> Carry:
    """Gives the new value of an old one that is not NULL, or raises `Unfit`."""
    if old["family"] == new["family"] == "json" and not (
        old.get("wrap") or new.get("wrap")
    ):
        carry = carrier(old["shape"], new["shape"]) if "shape" in old else _same
        return _checked(carry, new)
    if not (is_list(old) or is_list(new)):
        return _scalar(old, new, vendor)
    source, target = ({**kind.get("item", kind), "wrap": False} for kind in (old, new))
    item = converter(source, target, vendor)
    read = _from_json(source) if is_list(old) and old["family"] == "json" else _same
    write = _to_json(target) if is_list(new) and new["family"] == "json" else _same

    def carry_item(value: Any) -> Any:
        if value is not None:
            return write(item(read(value)))
        if not target.get("null"):
            raise Unfit("an item is null")
        return None

    def carry_list(value: Any) -> Any:
        if is_list(old) and not isinstance(value, list):
            raise Unfit("it is not a list")
        items = [carry_item(each) for each in (value if is_list(old) else [value])]
        if is_list(new):
            return items
        if len(items) > 1 or not (items or new.get("null")):
            raise Unfit(f"the list has {len(items)} items, and the field holds one")
        return items[0] if items else None

    return _checked(carry_list, new) if new["family"] == "json" else carry_list


def _same(value: Any) -> Any:
    return value


def _checked(carry: Carry, kind: Type) -> Carry:
    if "shape" not in kind:
        return carry
    check = checker(kind["shape"])

    def carry_and_check(value: Any) -> Any:
        value = carry(value)
        if problem := check(value):
            raise Unfit(problem)
        return value

    return carry_and_check


def _from_json(kind: Type) -> Carry:
    spellings = [
        (spelling, stored(kind, kind["variants"][name]))
        for name, spelling in kind.get("json", {}).items()
    ]
    parse = FROM_JSON.get(kind["family"], _same)
    plain = {"integer": (int,), "float": (int, float), "bool": (bool,)}
    types = plain.get(kind["family"], (str,))

    def read(value: Any) -> Any:
        if kind["family"] == "json":
            return value
        for spelling, variant in spellings:
            if spelling == value:
                return variant
        if not spellings and type(value) in types:
            with contextlib.suppress(ArithmeticError, ValueError):
                if (parsed := parse(value)) is not None:
                    return parsed
        raise Unfit(f"the item {value!r} is not of the list's type")

    return read


def _to_json(kind: Type) -> Carry:
    if "json" in kind:
        spellings = {
            stored(kind, kind["variants"][name]): spelling
            for name, spelling in kind["json"].items()
        }
        return lambda value: spellings.get(value, value)

    def write(value: Any) -> Any:
        if isinstance(value, (datetime.date, datetime.time)):
            return value.isoformat().replace("+00:00", "Z")
        if isinstance(value, Decimal):
            return f"{value:f}"
        if isinstance(value, (bytes, memoryview)):
            return list(bytes(value))
        if isinstance(value, datetime.timedelta):
            seconds = value.days * 86400 + value.seconds
            return {"secs": seconds, "nanos": value.microseconds * 1000}
        if isinstance(value, float) and not math.isfinite(value):
            raise Unfit(f"JSON cannot hold {value}")
        return str(value) if isinstance(value, uuid.UUID) else value

    return write


def is_comparable(old: Type, new: Type) -> bool:
    """Whether a value of the one scalar type can mean the same in the other."""
    families = {old["family"], new["family"]}
    if "variants" in old and "variants" in new:
        return True
    if "variants" in old or "variants" in new:
        return len(families) == 1
    return (
        len(families) == 1
        or families.issubset(NUMBERS)
        or any(families == {"text", family} for family in SPELT)
    )


def _scalar(old: Type, new: Type, vendor: str) -> Carry:
    source, target = old["family"], new["family"]
    if "variants" in new and is_comparable(old, new):
        return _variant(old, new)

    def carry(value: Any) -> Any:
        if not is_comparable(old, new):
            raise Unfit(f"{value!r} is not of the new type")
        if source != target and "text" in (source, target):
            value = str(value) if target == "text" else _parsed(value, SPELT[target])
        elif target == "decimal" or (source != target and target in NUMBERS):
            value = _number(value, new, source != target and vendor == "sqlite")
        if _is_f32(new) and not _is_f32(old) and not _fits_f32(value):
            raise Unfit(f"{value} would be rounded to an f32")
        if target == "uuid" and vendor == "mysql" and _is_reserved(value):
            raise Unfit(f"MariaDB does not take {value} for a UUID")
        if target == "text" and len(value) > new.get("max_length", math.inf):
            raise Unfit(f"it is longer than {new['max_length']} characters")
        low, high = new.get("range", (value, value))
        if "range" in new and not low <= value <= high:
            raise Unfit(f"{value} is not between {low} and {high}")
        return value

    return _checked(carry, new)


def _is_f32(kind: Type) -> bool:
    return bool(kind.get("shape", {}).get("rust") == "f32")


def _fits_f32(value: float) -> bool:
    with contextlib.suppress(OverflowError):
        return math.isnan(value) or struct.unpack("f", struct.pack("f", value)) == (
            value,
        )
    return False


def _is_reserved(value: uuid.UUID) -> bool:
    return value.bytes[6] >= 0x80 and 0 < value.bytes[8] <= 0x80


def _parsed(text: str, parse: Carry) -> Any:
    with contextlib.suppress(ValueError):
        if str(value := parse(text)) == text:
            return value
    raise Unfit(f"{text!r} is not how a value of the new type is written")


def _number(value: Any, new: Type, is_double: bool) -> Any:
    exact = Decimal(repr(value) if isinstance(value, float) else value)
    if not exact.is_finite():
        raise Unfit(f"the new type has no {value}")
    whole, _, fraction = f"{exact.copy_abs():f}".partition(".")
    whole, fraction = whole.lstrip("0"), fraction.rstrip("0")
    is_short = len((whole + fraction).strip("0")) <= DOUBLE_DIGITS
    if new["family"] == "integer" and not fraction:
        return int(value)
    if new["family"] == "float" and (
        float(value) == value if isinstance(value, int) else is_short
    ):
        return float(value)
    if new["family"] == "decimal" and (
        is_short or not (is_double or isinstance(value, float))
    ):
        places = new.get("decimal_places", math.inf)
        if "max_digits" in new and len(whole) > new["max_digits"] - places:
            raise Unfit(f"{value} has too many digits before the point")
        if len(fraction) <= places:
            return exact
    raise Unfit(f"{value} would be rounded")


def _variant(old: Type, new: Type) -> Carry:
    if "variants" in old:
        names = successors(old, new).items()
        values = {old["variants"][was]: new["variants"][now] for was, now in names}
    else:
        values = {value: value for value in new["variants"].values()}

    def carry(value: Any) -> Any:
        if isinstance(value, (bytes, memoryview)):
            signed = _is_signed(old if "variants" in old else new)
            value = int.from_bytes(value, "big", signed=signed)
        if new.get("flags") and (old.get("flags") or "variants" not in old):
            if not value & ~sum(values):
                return stored(new, sum(values[bit] for bit in values if value & bit))
        elif value in values:
            return stored(new, values[value])
        raise Unfit(f"the new type has no variant for {value!r}")

    return carry
