"""What the other modules share: the parts of a shape, and the form of a problem."""

from __future__ import annotations

import json
from collections.abc import Callable, Iterable
from typing import Any

Node = dict[str, Any]
Test = Callable[[Any], Any]
Carry = Callable[[Any], Any]
# A reason, and then the steps to the value, innermost first.
Problem = list[str]
Check = Callable[[Any], Problem | None]

ANY: Node = {"is": "any"}
UNIT: Node = {"is": "unit"}
NAMELESS: Node = {"name": "", "writes": ""}
# Where a value is: in a column, in JSON, or in JSON that serde copies before it
# knows the type, as it does for `flatten` and for untagged or internal tags.
COLUMN, JSON, BUFFERED = range(3)
MAX_DEPTH = 127
TOO_DEEP = f"Rust reads JSON that is nested at most {MAX_DEPTH} deep"


class Unfit(ValueError):
    """A value that would not keep its meaning."""


def explain(problem: Problem) -> str:
    path = "".join(reversed(problem[1:])).removeprefix(".")
    reason = f"at {path}: {problem[0]}" if path else problem[0]
    return reason.encode(errors="backslashreplace").decode()


def path_step(key: str | int) -> str:
    is_name = isinstance(key, str) and key.isidentifier()
    return f".{key}" if is_name else f"[{json.dumps(key)}]"


def list_text(values: Iterable[Any]) -> str:
    words = [json.dumps(value, ensure_ascii=False) for value in values]
    return ", ".join(words[:12] + ["..."] * (len(words) > 12))


def names_read(part: Node) -> list[Any]:
    names: list[Any] = part.get("reads", [part["writes"]])
    return names


class Refusal(Exception):
    def __init__(self, reason: str, *steps: str):
        self.problem = [reason, *steps]


def within(key: str | int, carry: Carry, value: Any) -> Any:
    try:
        return carry(value)
    except Refusal as refusal:
        refusal.problem.append(path_step(key))
        raise
