"""Rust as data, in the form that `src/rust/mod.rs` reads and prints."""

import re
from collections.abc import Iterable
from typing import Any

Node = dict[str, Any]

KEYWORDS = frozenset(
    """abstract as async await become box break const continue do dyn else enum extern false
    final fn for gen if impl in let loop macro match mod move mut override priv pub ref return
    static struct trait true try type typeof unsafe unsized use virtual where while yield""".split()  # noqa: SIM905
)
NEVER_RAW = frozenset({"crate", "self", "Self", "super", "_"})


def text(value: str) -> Node:
    return {"text": str.__str__(value)}


def literal(value: bool | float) -> Node:
    return {"code": str(value).lower() if isinstance(value, bool) else repr(value)}


def code(source: str) -> Node:
    return {"code": source}


def sequence(items: Iterable[Node], *, is_tuple: bool = False) -> Node:
    return {"tuple" if is_tuple else "list": list(items)}


def python(source: str, imports: Iterable[str] = ()) -> Node:
    return {"python": {"code": source, "imports": sorted(imports)}}


def word(name: str) -> Node:
    return {"word": name}


def pair(name: str, value: Node) -> Node:
    return {"pair": [name, value]}


def flag(name: str, value: bool) -> Node:
    return word(name) if value else pair(name, literal(False))


def group(name: str, arguments: Iterable[Node]) -> Node:
    return {"group": [name, list(arguments)]}


def identifier(name: str) -> str:
    if name in NEVER_RAW:
        return f"{name}_"
    return f"r#{name}" if name in KEYWORDS else name


def words(name: str) -> list[str]:
    spaced = re.sub(r"(?<=[a-z0-9])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z])", " ", name)
    return re.findall(r"[^\W_]+", spaced)


def snake_case(name: str) -> str:
    return name if name == name.lower() else "_".join(words(name)).lower()


def camel_case(name: str) -> str:
    return "".join(part.capitalize() for part in words(name))


def unused(name: str, taken: set[str]) -> str:
    """The name, with a number after it if it is taken. The result is added to `taken`."""
    candidate, number = name, 1
    while candidate in taken:
        number += 1
        candidate = f"{name}{number}"
    taken.add(candidate)
    return candidate
