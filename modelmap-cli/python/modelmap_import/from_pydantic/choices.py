"""The shapes of an `Enum` and of a `Literal`: one for each type among the values."""

import enum
from collections.abc import Iterable
from typing import Any

from .. import rust
from . import classes, scalars
from .shapes import Named, Shape, Slot, Unmapped
from .summary import Summary

KINDS = {str: "text", int: "i64", bool: "bool", float: "f64"}


class Choices:
    def __init__(self, summary: Summary) -> None:
        self._summary = summary
        self._known: dict[Any, Named] = {}

    def literal(self, arguments: Iterable[Any], slot: Slot) -> list[Shape]:
        values = [it.value if isinstance(it, enum.Enum) else it for it in arguments]
        extra = slot.info.get("json_schema_extra")
        pairs = extra.get("choices", ()) if isinstance(extra, dict) else ()
        labels = {
            it[0]: str(it[1])
            for it in pairs
            if isinstance(it, list | tuple) and len(it) == 2
        }
        shapes = []
        for kind, group in _by_kind(values, "").items():
            if kind == "text":
                names = {it: ("", labels.get(it, "")) for it in group}
                named = Named("enum", name_after(slot), values=names)
                named = self._known.setdefault((*names.items(),), named)
                shapes.append(Shape("enum", named=named))
            else:
                shapes.append(
                    Shape(
                        kind, limits={"choices": {it: labels.get(it) for it in group}}
                    )
                )
        return _with_none(shapes, values)

    def enum(self, cls: Any) -> list[Shape]:
        for text in classes.behaviour(cls):
            self._summary.note(cls.__name__, text)
        for name in cls.__members__.keys() - {it.name for it in cls}:
            self._summary.note(cls.__name__, f"the second name `{name}`")
        values = [it.value for it in cls]
        shapes = []
        for kind, group in _by_kind(values, cls.__name__).items():
            names = {
                it: (cls(it).name, str(getattr(cls(it), "label", ""))) for it in group
            }
            if kind not in ("text", "i64"):
                shapes.append(
                    Shape(kind, limits={"choices": {it: names[it][0] for it in group}})
                )
                continue
            if kind == "i64":
                scalars.integer(group)
            own = "flags" if issubclass(cls, enum.Flag) else "enum"
            if own == "flags":
                names = {bit: it for bit, it in names.items() if bit.bit_count() == 1}
            named = Named(own, cls.__name__, classes.doc(cls), values=names, cls=cls)
            shapes.append(Shape(own, named=self._known.setdefault((cls, kind), named)))
        return _with_none(shapes, values)


def name_after(slot: Slot) -> str:
    return "".join(word[0].upper() + word[1:] for word in rust.words(slot.place))


def _by_kind(values: list[Any], type_name: str) -> dict[str, list[Any]]:
    groups: dict[str, list[Any]] = {}
    for value in values:
        if type(value) in KINDS:
            groups.setdefault(KINDS[type(value)], []).append(value)
        elif value is not None:
            raise Unmapped(f"no column holds the choices {values!r}", type_name)
    return groups


def _with_none(shapes: list[Shape], values: list[Any]) -> list[Shape]:
    shapes = shapes or [Shape("json")]
    return [it.optional() for it in shapes] if None in values else shapes
