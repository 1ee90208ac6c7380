"""The Python classes without parts, and the Rust types that hold them."""

import math
from typing import Any

from ..registry import SCALARS
from .classes import paths
from .shapes import Shape, Unmapped

NUMBERS = ("bool", "i16", "i32", "i64", "u64", "f64", "flags")
# How far the last value that a bound allows lies from the bound.
STEPS = {"ge": 0, "gt": 1, "le": 0, "lt": -1}
# What Django's `URLField` validates.
WEB_SCHEMES = {"http", "https", "ftp", "ftps"}
# The setting that names a type's JSON, and its default. `modelmap::pydantic` uses the same words.
ADAPTERS = {
    "bytes": ("ser_json_bytes", "utf8"),
    "duration": ("ser_json_timedelta", "iso8601"),
}


def scalar(cls: type, config: dict[str, Any]) -> tuple[Shape, bool] | None:
    """The shape of a class, and whether it says all that the class does."""
    lineage = paths(cls)
    kinds = {
        path: kind
        for kind, row in SCALARS.items()
        for path in row["classes"] + row["narrower"]
    }
    # Every class derives from `object`.
    known = next((path for path in lineage[:-1] or lineage if path in kinds), None)
    if known is None:
        return None
    kind = kinds[known]
    is_whole = lineage[0] in SCALARS[kind]["classes"]
    if known == "pydantic.EmailStr":
        return Shape(kind, limits={"email": True}), is_whole
    if known in ("pydantic.SecretStr", "pydantic.SecretBytes"):
        return Shape(kind, adapter="secret"), True
    if kind == "decimal":
        return Shape(kind, adapter="decimal"), is_whole
    if kind == "duration" and config.get("ser_json_temporal") == "seconds":
        return Shape(kind, adapter="float"), is_whole
    if kind in ADAPTERS:
        return Shape(kind, adapter=config.get(*ADAPTERS[kind])), is_whole
    if kind == "i32":
        # Only a column is narrower.
        return Shape("i64"), is_whole
    rules = getattr(cls, "_constraints", None) if kind == "url" else None
    if not WEB_SCHEMES.issuperset(getattr(rules, "allowed_schemes", None) or ()):
        return Shape("text"), False
    length = getattr(rules, "max_length", None)
    limits = {"max_length": length} if length else {}
    if rules and (
        config.get("url_preserve_empty_path")
        or getattr(rules, "preserve_empty_path", None)
    ):
        # `url::Url` would add a slash.
        return Shape("text", limits={**limits, "url": True}), is_whole
    return Shape(kind, limits=limits), is_whole


def fit_bounds(shape: Shape) -> None:
    """Makes the bounds of an integer whole, and drops those that no column reaches."""
    limits = shape.limits
    for key in limits.keys() & STEPS.keys():
        if math.isinf(limits[key]):
            del limits[key]
        else:
            limits[key] = (math.ceil if key in ("ge", "lt") else math.floor)(
                limits[key]
            )
    ends = _ends(limits)
    low = max(ends.get(key, -math.inf) for key in ("ge", "gt"))
    high = min(ends.get(key, math.inf) for key in ("le", "lt"))
    if 0 <= low < 2**63 <= high < 2**64:
        shape.kind = "u64"
    for key, end in ends.items():
        if end < -(2**63) if key in ("ge", "gt") else end >= 2**63:
            del limits[key]


def _ends(limits: dict[str, Any]) -> dict[str, int]:
    """The last value that each bound allows."""
    return {key: limits[key] + step for key, step in STEPS.items() if key in limits}


def narrowest(shape: Shape, default: Any = None) -> str:
    """The integer type that holds the bounds, the choices and the default."""
    limits = shape.limits
    values = [*_ends(limits).values(), limits.get("multiple_of", 0)]
    values += [*limits.get("choices", ()), default if isinstance(default, int) else 0]
    return integer(values)


def integer(values: list[int]) -> str:
    for bits in (32, 64):
        if all(-(2 ** (bits - 1)) <= value < 2 ** (bits - 1) for value in values):
            return f"i{bits}"
    raise Unmapped("no column holds an integer beyond 64 signed bits")
