"""SQLite's binary JSON, which Diesel writes for `Jsonb` on any version of SQLite.

An element is a header and a payload. The low half of the first byte is its type. The
high half is the payload's size, or from 12 on says that 1, 2, 4 or 8 bytes give it.
"""

import json
from collections.abc import Iterator
from typing import Any

INTEGER, FLOAT, TEXT, ESCAPED, RAW, ARRAY, OBJECT = 3, 5, 7, 8, 10, 11, 12
WORDS = ("null", "true", "false")


def to_text(data: bytes) -> str:
    return ",".join(_elements(data))


def _elements(data: bytes) -> Iterator[str]:
    at = 0
    while at < len(data):
        kind, size, at = data[at] & 15, data[at] >> 4, at + 1
        if size >= 12:
            width = 1 << (size - 12)
            size, at = int.from_bytes(data[at : at + width], "big"), at + width
        yield _text(kind, data[at : at + size])
        at += size


def _text(kind: int, payload: bytes) -> str:
    if kind == ARRAY:
        return f"[{to_text(payload)}]"
    if kind == OBJECT:
        parts = _elements(payload)
        pairs = zip(parts, parts, strict=False)
        return "{" + ",".join(f"{key}:{value}" for key, value in pairs) + "}"
    if kind < INTEGER:
        return WORDS[kind]
    text = payload.decode(errors="replace")
    if kind in (TEXT, RAW):
        return json.dumps(text)
    return text if kind < TEXT else f'"{text}"'


def encode(value: Any) -> bytes:
    if isinstance(value, dict):
        kind, payload = OBJECT, b"".join(encode(x) for kv in value.items() for x in kv)
    elif isinstance(value, list):
        kind, payload = ARRAY, b"".join(map(encode, value))
    elif isinstance(value, str):
        escaped = json.dumps(value, ensure_ascii=False)[1:-1]
        kind, payload = TEXT if escaped == value else ESCAPED, escaped.encode()
    elif value is None or isinstance(value, bool):
        kind, payload = WORDS.index(json.dumps(value)), b""
    else:
        kind, payload = (
            INTEGER if isinstance(value, int) else FLOAT,
            repr(value).encode(),
        )
    if len(payload) < 12:
        return bytes([len(payload) << 4 | kind]) + payload
    return bytes([14 << 4 | kind]) + len(payload).to_bytes(4, "big") + payload
