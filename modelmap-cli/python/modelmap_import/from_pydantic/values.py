"""Python values as the values of attributes, and as Rust expressions."""

import datetime
import enum
import json
import math
from typing import Any

from .. import registry, rust
from .scope import Scope, variants
from .shapes import Shape

JSON = ("json", "list", "set", "map", "tuple", "union", "record")


class Unspellable(Exception):
    """A value that has no literal, such as an instance of a model."""


def plain(value: Any) -> Any:
    """The value inside an enum's member, a secret or a `RootModel`."""
    if isinstance(value, enum.Enum):
        return value.value
    if hasattr(value, "get_secret_value"):
        # The Rust file is no place for it.
        raise Unspellable
    return (
        plain(value.root)
        if hasattr(value, "__pydantic_root_model__") and hasattr(value, "root")
        else value
    )


def attribute(scope: Scope, shape: Shape, value: Any) -> rust.Node:
    value = plain(value)
    if shape.kind == "enum":
        return rust.code(_variant(scope, shape, value))
    if shape.kind in JSON:
        return _json_attribute(_json(value))
    if shape.kind == "bytes":
        return rust.code(_bytes(value))
    if shape.kind in ("bool", "i32", "i64", "f64", "flags"):
        return rust.code(_number(shape.kind, value))
    if shape.kind == "duration":
        span = _span(value)
        seconds = (
            f"{abs(span) // datetime.timedelta(seconds=1)}.{abs(span).microseconds:06}"
        )
        return rust.text(
            f"{'-' if span.days < 0 else ''}PT{seconds.rstrip('0').rstrip('.')}S"
        )
    return rust.text(_text("datetime" if shape.kind == "naive" else shape.kind, value))


def expression(scope: Scope, shape: Shape, value: Any) -> str:
    value, kind = plain(value), shape.kind
    if kind == "option":
        return (
            "None"
            if value is None
            else f"Some({expression(scope, shape.items[0], value)})"
        )
    if kind == "enum":
        return _variant(scope, shape, value)
    if kind in ("bool", "i32", "i64", "f64", "flags"):
        return _number(kind, value)
    if kind in ("text", "path"):
        return f"{_string(_text(kind, value))}.{'to_owned' if kind == 'text' else 'into'}()"
    if kind == "bytes":
        return f"{_bytes(value)}.to_vec()"
    if kind == "duration":
        count = _span(value) // datetime.timedelta(microseconds=1)
        unit, count = (
            ("microseconds", count) if count % 10**6 else ("seconds", count // 10**6)
        )
        return f"{registry.rust_type(kind, scope.use)}::{unit}({count})"
    if kind in ("list", "set", "tuple") and isinstance(
        value, list | tuple | set | frozenset
    ):
        ordered = (
            sorted(value, key=repr) if isinstance(value, set | frozenset) else value
        )
        shapes = shape.items if kind == "tuple" else shape.items * len(value)
        if len(shapes) != len(value):
            raise Unspellable
        items = ", ".join(
            expression(scope, *pair) for pair in zip(shapes, ordered, strict=True)
        )
        comma = "," if len(value) == 1 else ""
        return {"list": f"vec![{items}]", "set": f"[{items}].into()"}.get(
            kind, f"({items}{comma})"
        )
    if kind == "map" and isinstance(value, dict):
        entries = (
            expression(scope, Shape("tuple", shape.items), entry)
            for entry in value.items()
        )
        return f"[{', '.join(entries)}].into()"
    if kind in ("json", "union", "record"):
        scope.uses.add("serde_json::from_str")
        return f"from_str({_string(json.dumps(_json(value)))}).unwrap()"
    if kind in registry.SCALARS:
        return f"{_string(_text(kind, value))}.parse().unwrap()"
    raise Unspellable


def _variant(scope: Scope, shape: Shape, value: Any) -> str:
    if (
        not shape.named
        or not isinstance(value, str | int)
        or value not in shape.named.values
    ):
        raise Unspellable
    return f"{scope.names[shape.named]}::{variants(shape.named)[value]}"


def _number(kind: str, value: Any) -> str:
    try:
        if not math.isfinite(value) or (kind != "f64" and value != int(value)):
            raise Unspellable
    except TypeError:
        raise Unspellable from None
    if kind == "bool":
        return str(bool(value)).lower()
    return repr(float(value) if kind == "f64" else int(value))


def _span(value: Any) -> datetime.timedelta:
    if not isinstance(value, datetime.timedelta):
        raise Unspellable
    return value


def _text(kind: str, value: Any) -> str:
    if value is None or kind == "model":
        raise Unspellable
    if isinstance(value, datetime.datetime):
        utc = value.astimezone(datetime.timezone.utc) if value.tzinfo else value
        return utc.replace(tzinfo=None).isoformat() + ("" if kind == "naive" else "Z")
    return str(value)


def _string(text: str) -> str:
    if text.isprintable() and '"' in text and '"#' not in text:
        return f'r#"{text}"#'
    escaped = (
        f"\\{c}" if c in '"\\' else c if c.isprintable() else f"\\u{{{ord(c):x}}}"
        for c in text
    )
    return f'"{"".join(escaped)}"'


def _bytes(value: Any) -> str:
    if not isinstance(value, bytes | bytearray):
        raise Unspellable
    escaped = (
        chr(b) if 32 <= b < 127 and b not in b'"\\' else f"\\x{b:02x}" for b in value
    )
    return f'b"{"".join(escaped)}"'


def _json(value: Any) -> Any:
    value = plain(value)
    if isinstance(value, dict):
        return {str(plain(key)): _json(item) for key, item in value.items()}
    if isinstance(value, list | tuple | set | frozenset):
        items = [_json(item) for item in value]
        return sorted(items, key=repr) if isinstance(value, set | frozenset) else items
    if (
        value is None
        or isinstance(value, str | int)
        or isinstance(value, float)
        and math.isfinite(value)
    ):
        return value
    raise Unspellable


def _json_attribute(value: Any) -> rust.Node:
    if value == {}:
        return rust.code("{}")
    if isinstance(value, list) and all(
        isinstance(item, str | int | float) for item in value
    ):
        return rust.sequence(map(_json_attribute, value))
    if isinstance(value, str):
        return rust.text(value)
    if isinstance(value, int | float):
        return rust.literal(value)
    # Each row needs its own copy, and a migration cannot hold a lambda.
    code = f"functools.partial(json.loads, {json.dumps(value)!r})"
    return rust.python(code, ["import functools", "import json"])
