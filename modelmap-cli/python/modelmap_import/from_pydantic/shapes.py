"""What was read from Python, before it has any name in Rust."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from typing import Any

MISSING: Any = object()
KEYLESS = ("json", "union", "record", "model", "bytes", "flags")


class Unmapped(Exception):
    """Why a type has no form in Rust."""

    def __init__(self, reason: str, type_name: str = "") -> None:
        super().__init__(reason)
        # The name by which `--exclude` knows the type, if it has one.
        self.type_name = type_name


@dataclass
class Shape:
    # A key of `registry.SCALARS`, or `option`, `list`, `set`, `map`, `tuple`, or a `Named`'s kind.
    kind: str
    items: list["Shape"] = field(default_factory=list)
    named: "Named | None" = None
    # Constraints and hints, under the names of `#[django(...)]`.
    limits: dict[str, Any] = field(default_factory=dict)
    # The module of `modelmap::pydantic` that reads and writes the value, if serde's own way differs.
    adapter: str = ""

    def required(self) -> "Shape":
        return self.items[0] if self.kind == "option" else self

    def walk(self) -> Iterator["Shape"]:
        yield self
        members = self.named.members if self.named else []
        for item in self.items + members:
            yield from item.walk()

    def is_list_of_models(self) -> bool:
        return self.kind in ("list", "set") and self.items[0].kind == "model"

    def optional(self) -> "Shape":
        return self if self.kind == "option" else Shape("option", [self])

    def reach(self) -> list["Shape"]:
        """All that a value holds, inside its structs too."""
        found, seen = list(self.walk()), set()
        for shape in found:
            if shape.named and shape.named not in seen:
                seen.add(shape.named)
                found += [it for slot in shape.named.slots for it in slot.shape.walk()]
        return found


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
    # The settings of its class.
    config: dict[str, Any] = field(default_factory=dict)
    # The key that Pydantic writes by alias, and those that Rust reads.
    written: str = ""
    read: list[str] = field(default_factory=list)
    # Whether it tells a null from an absent key.
    keeps_null: bool = False
    # Whether it holds the keys that no field has.
    is_extra: bool = False
    # Whether the models in it are copied into JSON, and are no relation.
    is_json: bool = True
    # Django's class, where the Rust type would give another.
    field_class: str = ""
    # SQLAlchemy's column, in a table of SQLModel.
    column: Any = None
    problems: list[Unmapped] = field(default_factory=list)

    def is_required(self) -> bool:
        is_optional = self.may_be_absent or self.is_extra or self.factory is not None
        return self.default is MISSING and not is_optional

    def is_key(self) -> bool:
        """Whether the field of a model is its primary key."""
        if self.column is not None:
            return bool(self.column.primary_key)
        return self.name.strip("_").lower() == "id" and self.can_be_key()

    def can_be_key(self) -> bool:
        shape = self.shape.required()
        if self.shape.kind == "option":
            return (
                shape.kind in ("i32", "i64", "uuid") and "choices" not in shape.limits
            )
        return not shape.items and shape.kind not in KEYLESS

    def is_to_many(self) -> bool:
        return not self.is_json and self.shape.required().is_list_of_models()

    def target(self) -> "Named | None":
        """The model that it has a relation to."""
        shape = self.shape.required()
        shape = shape.items[0] if self.is_to_many() else shape
        return shape.named if shape.kind == "model" and not self.is_json else None


@dataclass(eq=False)
class Named:
    """A type that becomes an item."""

    # `model`, `record` (a struct stored as JSON), `enum`, `flags` or `union`.
    kind: str
    name: str
    doc: str = ""
    # The settings of a class. For a union, its `union_mode` or `discriminator`.
    config: dict[str, Any] = field(default_factory=dict)
    slots: list[Slot] = field(default_factory=list)
    members: list[Shape] = field(default_factory=list)
    # The Python name and the label of each of an enum's values. Either may be empty.
    values: dict[Any, tuple[str, str]] = field(default_factory=dict)
    # The class, unless this is a union or a `Literal`.
    cls: Any = None
    # SQLAlchemy's table, for a table of SQLModel.
    table: Any = None
    # Whether a column holds the names of an enum's members, as SQLAlchemy's does.
    stores_names: bool = False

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
