"""The Python classes without parts, and the Rust types that hold them."""

import math
from typing import Any

from .classes import paths
from .shapes import Shape, Unmapped

RUST = {
    "bool": "bool",
    "i32": "i32",
    "i64": "i64",
    "f64": "f64",
    "text": "std::string::String",
    "bytes": "std::vec::Vec",
    "decimal": "rust_decimal::Decimal",
    "date": "chrono::NaiveDate",
    "time": "chrono::NaiveTime",
    "datetime": "chrono::DateTime",
    "naive": "chrono::NaiveDateTime",
    "duration": "chrono::TimeDelta",
    "uuid": "uuid::Uuid",
    "url": "url::Url",
    "path": "std::path::PathBuf",
    "ip": "std::net::IpAddr",
    "ipv4": "std::net::Ipv4Addr",
    "ipv6": "std::net::Ipv6Addr",
    "json": "serde_json::Value",
}

# The classes that each kind holds in full. A subclass is held too, less its own rules.
CLASSES = {
    "bool": ["builtins.bool"],
    "i32": ["builtins.int"],
    "f64": ["builtins.float"],
    "text": ["builtins.str"],
    "email": ["pydantic.EmailStr"],
    "bytes": ["builtins.bytes", "builtins.bytearray"],
    "decimal": ["decimal.Decimal"],
    "date": ["datetime.date"],
    "time": ["datetime.time"],
    "datetime": ["datetime.datetime", "pydantic.AwareDatetime"],
    "naive": ["pydantic.NaiveDatetime"],
    "duration": ["datetime.timedelta"],
    "uuid": ["uuid.UUID"],
    "url": [
        "pydantic.AnyUrl",
        "pydantic.AnyHttpUrl",
        "pydantic.HttpUrl",
        "pydantic_core.Url",
    ],
    "path": ["pathlib.Path", "pathlib.PurePath"],
    "ip": ["pydantic.IPvAnyAddress"],
    "ipv4": ["ipaddress.IPv4Address"],
    "ipv6": ["ipaddress.IPv6Address"],
    "json": ["builtins.object"],
}
# The classes whose values a kind holds, while it also holds others.
NARROWER = {
    "text": [
        *("pydantic.SecretStr", "pydantic.NameEmail"),
        *("pydantic._BaseMultiHostUrl", "pydantic_core.MultiHostUrl"),
        *(
            "pydantic.IPvAnyInterface",
            "ipaddress.IPv4Interface",
            "ipaddress.IPv6Interface",
        ),
        *("pydantic.IPvAnyNetwork", "ipaddress.IPv4Network", "ipaddress.IPv6Network"),
    ],
    "bytes": ["pydantic.SecretBytes"],
    "date": ["pydantic.PastDate", "pydantic.FutureDate"],
    "datetime": ["pydantic.PastDatetime", "pydantic.FutureDatetime"],
}
KINDS = {
    path: kind
    for table in (CLASSES, NARROWER)
    for kind in table
    for path in table[kind]
}
# What Django's `URLField` validates.
WEB_SCHEMES = {"http", "https", "ftp", "ftps"}


def scalar(cls: type) -> tuple[Shape, bool] | None:
    """The shape of a class, and whether it says all that the class does."""
    lineage = paths(cls)
    # Every class derives from `object`.
    kind = next(
        (KINDS[path] for path in lineage[:-1] or lineage if path in KINDS), None
    )
    if kind is None:
        return None
    is_whole = lineage[0] in CLASSES[kind]
    if kind == "email":
        return Shape("text", limits={"email": True}), is_whole
    rules = getattr(cls, "_constraints", None) if kind == "url" else None
    if not WEB_SCHEMES.issuperset(getattr(rules, "allowed_schemes", None) or ()):
        return Shape("text"), False
    length = getattr(rules, "max_length", None)
    return Shape(kind, limits={"max_length": length} if length else {}), is_whole


def widen(shape: Shape, default: Any = None) -> None:
    """Makes an integer an `i64` if a bound, a choice or the default needs it."""
    if shape.kind != "i32":
        return
    limits = shape.limits
    for key, whole in (
        ("ge", math.ceil),
        ("gt", math.floor),
        ("le", math.floor),
        ("lt", math.ceil),
    ):
        if key in limits and math.isinf(limits[key]):
            del limits[key]
        elif key in limits:
            limits[key] = whole(limits[key])
    steps = {"ge": 0, "gt": 1, "le": 0, "lt": -1, "multiple_of": 0}
    values = [limits[key] + step for key, step in steps.items() if key in limits]
    values += [*limits.get("choices", ()), default if isinstance(default, int) else 0]
    shape.kind = integer(values)


def integer(values: list[int]) -> str:
    for bits in (32, 64):
        if all(-(2 ** (bits - 1)) <= value < 2 ** (bits - 1) for value in values):
            return f"i{bits}"
    raise Unmapped(
        "no column holds an integer beyond 64 signed bits; narrow it, or make it a Decimal"
    )
