"""Which stored values a Rust type can read, and what it reads them as."""

import datetime
import struct
import uuid
from decimal import Decimal
from fractions import Fraction

from .schema import INTEGERS, JSON

CLASSES = {
    "bool": bool,
    "int": int,
    "float": float,
    "decimal": Decimal,
    "text": str,
    "uuid": uuid.UUID,
    "date": datetime.date,
    "time": datetime.time,
    "timestamp": datetime.datetime,
    "duration": datetime.timedelta,
    "bytes": bytes,
    "address": str,
    "flags": int,
    "array": list,
    "list": list,
    "map": dict,
    "record": dict,
}
PARSERS = {"uuid": uuid.UUID, "date": datetime.date.fromisoformat}
F32_MAX = 3.4028234663852886e38


class Misfit(Exception):
    """A value that a type cannot hold. `advice` is what a refusal has to mention."""

    def __init__(self, problem, advice=""):
        super().__init__(problem)
        self.advice = advice


def require(condition, value, problem):
    if not condition:
        raise Misfit(f"{value!r:.60} {problem}")


def bounds(ty):
    low, high = INTEGERS[ty.rust]
    # Of the options, only these two reach the database.
    low = 0 if ty.option == "ge = 0" else low
    return low, 100 if ty.option == "le = 100, constrained" else high


def check_scalar(ty, value):
    if ty.kind == "int":
        low, high = bounds(ty)
        require(low <= value <= high, value, "is out of range")
        require(value or "NonZero" not in ty.rust, value, "is zero")
    elif ty.rust == "f32":
        require(abs(value) <= F32_MAX, value, "is too large")
    elif ty.kind == "decimal":
        units = Fraction(value) * 10**ty.places
        require(units.denominator == 1, value, "has too many places")
        require(abs(units) < 10**ty.digits, value, "has too many digits")
    elif ty.kind == "text":
        require(len(value) <= (ty.limit() or len(value)), value, "is too long")
        require(value or ty.rust != "char", value, "is no character")


def check_class(ty, value):
    wanted = CLASSES.get(ty.kind, type(value))
    require(type(value) is wanted, value, f"is no {ty.kind}")


def read(schema, ty, value):
    """What Rust gets from a column, in a form that can be compared."""
    if value is None:
        require(ty.optional, value, "in a required field")
        return None
    if ty.kind in JSON:
        return read_json(schema, ty, value)
    check_class(ty, value)
    check_scalar(ty, value)
    if ty.kind == "array":
        return [read(schema, ty.item, item) for item in value]
    if ty.kind == "enum":
        return uid_with(schema[ty.of].stored(), value)
    if ty.kind == "flags":
        require(not value & ~sum(schema[ty.of].stored().values()), value, "has no flag")
    return rounded(ty, value)


def rounded(ty, value):
    return struct.unpack("f", struct.pack("f", value))[0] if ty.rust == "f32" else value


def uid_with(values, value):
    found = [uid for uid, v in values.items() if (type(v), v) == (type(value), value)]
    require(found, value, "is no variant")
    return found[0]


def read_json(schema, ty, value):
    """As serde_json would."""
    if value is None:
        require(ty.optional, value, "in a required place")
        return None
    if ty.kind == "enum":
        return uid_with(schema[ty.of].spelled(), value)
    if ty.kind in PARSERS:
        try:
            return PARSERS[ty.kind](value)
        except (AttributeError, TypeError, ValueError):
            raise Misfit(f"{value!r} is no {ty.kind}") from None
    if ty.kind == "float" and type(value) is int:
        value = float(value)
    check_class(ty, value)
    check_scalar(ty, value)
    if ty.kind == "list":
        return [read_json(schema, ty.item, item) for item in value]
    if ty.kind == "map":
        items = {key: read_json(schema, ty.item, item) for key, item in value.items()}
        if ty.of:
            names = schema[ty.of].spelled()
            return {uid_with(names, key): item for key, item in items.items()}
        return items
    if ty.kind == "record":
        return read_record(schema, schema[ty.of], value)
    return rounded(ty, value)


def read_record(schema, record, value):
    known = {key for member in record.members for key in member.keys}
    require(not record.denies_unknown or known >= set(value), value, "has unknown keys")
    members = {}
    for member in record.members:
        if keys := [key for key in member.keys if key in value]:
            require(len(keys) == 1, value, "has a key twice")
            members[member.uid] = read_json(schema, member.type, value[keys[0]])
        elif member.type.optional:
            members[member.uid] = None
        elif member.has_default:
            members[member.uid] = CLASSES[member.type.kind]()
        else:
            advice = "serde(default)" if known >= set(value) else "serde("
            raise Misfit(f"{value!r:.60} lacks {member.name}", advice)
    return members


def can_read(schema, ty, value):
    try:
        return read(schema, ty, value) == value
    except Misfit:
        return False


def to_json(schema, ty, value):
    """A column's value as an item of a JSON list."""
    if ty.kind == "enum" and value is not None:
        return schema[ty.of].spelled()[uid_with(schema[ty.of].stored(), value)]
    return str(value) if ty.kind in PARSERS and value is not None else value


def from_json(schema, ty, value):
    """An item of a JSON list as a column's value."""
    if ty.kind in JSON or value is None:
        return value
    meaning = read_json(schema, ty, value)
    return schema[ty.of].stored()[meaning] if ty.kind == "enum" else meaning
