"""Python values as the values of attributes, and as Rust expressions."""

import datetime
import json
from typing import Any

from .. import registry, rust
from . import documents
from .documents import Unspellable, plain
from .scalars import NUMBERS
from .scope import Scope, variants
from .shapes import Shape

JSON = ("json", "list", "set", "map", "tuple", "union", "record", "model")


def attribute(scope: Scope, shape: Shape, value: Any) -> rust.Node:
    value = plain(value)
    if shape.kind == "enum":
        return rust.code(_variant(scope, shape, value))
    if shape.kind in JSON:
        return _json_attribute(documents.of(shape, value))
    if shape.kind == "bytes":
        return rust.code(_bytes(value))
    if shape.kind in NUMBERS:
        return rust.code(number(shape.kind, value))
    kind = "datetime" if shape.kind == "naive" else shape.kind
    return rust.text(documents.text(kind, value))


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
    if kind in NUMBERS:
        return number(kind, value)
    if kind in ("text", "path"):
        literal = string(documents.text(kind, value))
        return f"{literal}.{'to_owned' if kind == 'text' else 'into'}()"
    if kind == "bytes":
        return f"{_bytes(value)}.to_vec()"
    if kind == "duration" and isinstance(value, datetime.timedelta):
        count = value // datetime.timedelta(microseconds=1)
        unit, count = (
            ("microseconds", count) if count % 10**6 else ("seconds", count // 10**6)
        )
        return f"{registry.rust_type(kind, scope.use)}::{unit}({count})"
    if kind in registry.SCALARS and kind != "json":
        return f"{string(documents.text(kind, value))}.parse().unwrap()"
    document = documents.of(shape, value)
    # An item with an adapter is inside a newtype, which serde knows how to make.
    if not shape.items or (document and any(it.adapter for it in shape.walk())):
        reader = scope.use("serde_json::from_str")
        return f"{reader}({string(json.dumps(document))}).unwrap()"
    if kind == "map":
        pair = Shape("tuple", shape.items)
        entries = (expression(scope, pair, entry) for entry in value.items())
        return f"[{', '.join(entries)}].into()"
    items = ", ".join(expression(scope, *it) for it in documents.items(shape, value))
    comma = "," if len(value) == 1 else ""
    return {"list": f"vec![{items}]", "set": f"[{items}].into()"}.get(
        kind, f"({items}{comma})"
    )


def _variant(scope: Scope, shape: Shape, value: Any) -> str:
    assert shape.named
    return f"{scope.names[shape.named]}::{variants(shape.named)[documents.of(shape, value)]}"


def number(kind: str, value: Any) -> str:
    return repr(documents.number(kind, value)).lower()


def string(text: str) -> str:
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
