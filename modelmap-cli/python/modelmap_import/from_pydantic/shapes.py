"""What was read from Python, before it has any name in Rust."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from typing import Any

MISSING: Any = object()


class Unmapped(Exception):
    """Why a type has no form in Rust, and what to do about it."""


class Notes:
    """What is not carried over, by the model or field that it belongs to."""

    def __init__(self) -> None:
        self._texts: dict[str, dict[str, None]] = {}

    def add(self, place: str, text: str) -> None:
        self._texts.setdefault(place, {})[text] = None

    def lines(self) -> list[str]:
        places = sorted(self._texts.items())
        return [f"{place}: {text}" for place, texts in places for text in texts]


@dataclass
class Shape:
    # A key of `registry.SCALARS`, or `option`, `list`, `set`, `map`, `tuple`, or a `Named`'s kind.
    kind: str
    items: list["Shape"] = field(default_factory=list)
    named: "Named | None" = None
    # Constraints and hints, under the names of `#[django(...)]`.
    limits: dict[str, Any] = field(default_factory=dict)

    def required(self) -> "Shape":
        return self.items[0] if self.kind == "option" else self

    def walk(self) -> Iterator["Shape"]:
        yield self
        members = self.named.members if self.named else []
        for item in self.items + members:
            yield from item.walk()

    def is_to_many(self) -> bool:
        return self.kind in ("list", "set") and self.items[0].kind == "model"


@dataclass
class Slot:
    """A field of a model, a dataclass or a `TypedDict`."""

    name: str
    place: str
    annotation: Any
    default: Any = MISSING
    factory: Callable[..., Any] | None = None
    # The attributes of Pydantic's `FieldInfo` that are set.
    info: dict[str, Any] = field(default_factory=dict)
    may_be_absent: bool = False
    shape: Shape = field(default_factory=lambda: Shape("json"))


@dataclass(eq=False)
class Named:
    """A type that becomes an item."""

    # `model`, `record` (a struct stored as JSON), `enum`, `flags` or `union`.
    kind: str
    name: str
    doc: str = ""
    config: dict[str, Any] = field(default_factory=dict)
    slots: list[Slot] = field(default_factory=list)
    members: list[Shape] = field(default_factory=list)
    # The Python name and the label of each of an enum's values. Either may be empty.
    values: dict[Any, tuple[str, str]] = field(default_factory=dict)

    def contains(self, other: "Named") -> bool:
        """Whether a value holds an `other` with no list or map between, which takes a `Box`."""
        pending, seen = [self], set()
        while pending:
            named = pending.pop()
            if named is other:
                return True
            if named not in seen:
                seen.add(named)
                for shape in [slot.shape for slot in named.slots] + named.members:
                    pending += _inline(shape)
        return False


def _inline(shape: Shape) -> list[Named]:
    if shape.kind in ("option", "tuple"):
        return [named for item in shape.items for named in _inline(item)]
    return [shape.named] if shape.named else []
