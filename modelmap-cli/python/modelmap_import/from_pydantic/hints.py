"""The shape of an annotation."""

import collections
import enum
import types
import typing
from collections import abc
from collections.abc import Callable
from typing import Any

from .. import registry
from . import annotations, choices, classes, losses, scalars, unions
from .options import Options
from .selection import Selection, plain_name
from .shapes import Named, Shape, Slot, Unmapped
from .summary import Summary

ALIASES = ("TypeAliasType", "NewType")
WRAPPERS = ("Required", "NotRequired", "ReadOnly", "Final")
RESHAPERS = ("PlainSerializer", "WrapSerializer", "the annotation `Json`")
# Rust has no `Debug` or `PartialEq` for a longer one.
LONGEST_TUPLE = 12

Info = dict[str, Any]


class Hints:
    def __init__(
        self,
        struct: Callable[[type, dict[str, Any]], Shape],
        selection: Selection,
        options: Options,
        summary: Summary,
    ) -> None:
        self._struct, self._selection = struct, selection
        self._options, self._summary = options, summary
        self._choices = choices.Choices(summary)
        self._unions = [Named("union", "Timestamp", members=unions.TIMESTAMP)]
        # The aliases being expanded, of which one may refer to itself.
        self._expanding: list[Any] = []

    def shape(self, hint: Any, slot: Slot, info: Info) -> Shape:
        """`info` gets what the annotations say about the field as a whole."""
        origin, arguments = typing.get_origin(hint), typing.get_args(hint)
        if origin is typing.Annotated:
            return self._annotated(arguments[0], arguments[1:], slot, info)
        if getattr(origin, "_name", None) in WRAPPERS:
            if getattr(origin, "_name", "").endswith("Required"):
                slot.may_be_absent = getattr(origin, "_name", "") == "NotRequired"
            return self.shape(arguments[0], slot, info)
        if origin in (typing.Union, types.UnionType):
            return self._union(arguments, slot, info)
        if _is_literal(hint):
            return self._join(self._choices.literal(arguments, slot), slot, {})
        if self._selection.excludes(origin or hint):
            return self._any(slot, f"the excluded `{plain_name(origin or hint)}`")
        if type(origin or hint).__name__ in ALIASES:
            return self._alias(origin or hint, arguments, slot, info)
        if hint is typing.Any:
            return Shape("json")
        if hint in (None, types.NoneType):
            return Shape("json").optional()
        if isinstance(hint, typing.TypeVar):
            return self._any(slot, f"the type parameter `{hint.__name__}`")
        if isinstance(origin or hint, type):
            return self._class(origin or hint, arguments, slot, info)
        if isinstance(hint, str | typing.ForwardRef) and self._expanding:
            return self._any(slot, "a type that refers to itself")
        return _unknown(origin or hint, slot)

    def _annotated(self, inner: Any, metadata: Any, slot: Slot, info: Info) -> Shape:
        limits: dict[str, Any] = {}
        own: Info = {}
        for text in annotations.read(metadata, limits, own):
            self._summary.note(slot.place, text)
            if text.startswith(RESHAPERS):
                self._summary.lose(slot.place, losses.RESHAPED)
        # The labels of a `Literal` are needed while it is read, and the outer `Field` has the last word.
        info.update(own)
        shape = self.shape(inner, slot, info)
        info.update(own)
        for key in annotations.CHOOSERS:
            info.pop(key, None)
        shape.required().limits.update(limits)
        return shape

    def _any(self, slot: Slot, what: str) -> Shape:
        self._summary.note(slot.place, f"{what} is kept as any JSON")
        return Shape("json")

    def _alias(
        self, alias: Any, arguments: tuple[Any, ...], slot: Slot, info: Info
    ) -> Shape:
        if alias.__name__ == "JsonValue" and alias.__module__.startswith("pydantic"):
            return Shape("json")
        value = (
            alias.__supertype__ if hasattr(alias, "__supertype__") else alias.__value__
        )
        if arguments:
            given = dict(zip(alias.__type_params__, arguments, strict=False))
            used = tuple(
                given.get(it, it) for it in getattr(value, "__parameters__", ())
            )
            value = value[used] if used else given.get(value, value)
        return self._expand((alias, arguments), value, slot, info)

    def _expand(self, key: Any, value: Any, slot: Slot, info: Info) -> Shape:
        if key in self._expanding:
            return self._any(slot, "a type that refers to itself")
        self._expanding.append(key)
        try:
            return self.shape(value, slot, info)
        finally:
            self._expanding.pop()

    def _class(
        self, cls: Any, arguments: tuple[Any, ...], slot: Slot, info: Info
    ) -> Shape:
        path = classes.paths(cls)[0]
        if "pydantic.RootModel" in classes.paths(cls):
            return self._root(cls, slot, info)
        if path in ("pydantic.BaseModel", "pydantic.Json", "collections.Hashable"):
            return self._any(slot, f"a bare `{cls.__name__}`")
        if classes.is_model(cls) or classes.is_typed_dict(cls):
            return self._struct(cls, slot.config)
        if issubclass(cls, enum.Enum):
            return self._join(self._choices.enum(cls), slot, {})
        if found := scalars.scalar(cls, slot.config):
            shape, is_whole = found
            if not is_whole:
                text = f"the rules of `{cls.__name__}`; only its values are kept"
                self._summary.note(slot.place, text)
            if shape.kind == "datetime" and path != "pydantic.AwareDatetime":
                return Shape("union", named=self._unions[0])
            return shape
        if issubclass(cls, tuple) and hasattr(cls, "_fields"):
            text = f"the names in `{cls.__name__}`, which becomes a tuple"
            self._summary.note(slot.place, text)
            hints = typing.get_type_hints(cls, include_extras=True)
            parts = [
                self._expand(cls, hints.get(name, Any), slot, {})
                for name in cls._fields
            ]
            return self._tuple(parts, slot)
        if not issubclass(cls, abc.Collection) and cls is not abc.Iterable:
            return _unknown(cls, slot)
        if cls.__module__ not in ("builtins", "collections", "collections.abc"):
            return _unknown(cls, slot)
        return self._collection(cls, arguments, slot)

    def _root(self, cls: Any, slot: Slot, info: Info) -> Shape:
        """The value of a `RootModel`, which is spelt by that model's own settings."""
        for text in classes.behaviour(cls):
            self._summary.note(cls.__name__, text)
        if classes.decorated(cls, "field_serializers", "model_serializers"):
            self._summary.lose(slot.place, losses.RESHAPED)
        root = classes.slots(cls, self._selection.scope)[0]
        config, slot.config = slot.config, dict(cls.model_config)
        try:
            return self._expand(cls, root.annotation, slot, info)
        finally:
            slot.config = config

    def _collection(self, cls: type, arguments: tuple[Any, ...], slot: Slot) -> Shape:
        items = [self.shape(it, slot, {}) for it in arguments if it is not Ellipsis]
        if issubclass(cls, abc.Mapping):
            key, value = (
                [*items, Shape("i64")][:2] if items else [Shape("text"), Shape("json")]
            )
            # As text, a key stays as it was written.
            if key.kind in ("json", "union", "option", "f64") or key.adapter:
                key = Shape("text")
            if not _is_key(key):
                raise Unmapped("JSON has no such key for a dict")
            if cls is collections.OrderedDict:
                self._summary.lose(slot.place, losses.KEY_ORDER)
            return Shape("map", [key, value])
        if cls is tuple and items and Ellipsis not in arguments:
            return self._tuple(items, slot)
        item = items[0] if items else Shape("json")
        if issubclass(cls, abc.Set) and not _is_key(item) and item.kind != "model":
            text = "Rust cannot hash these items, so the set becomes a list"
            self._summary.note(slot.place, text)
        return Shape(
            "set" if issubclass(cls, abc.Set) and _is_key(item) else "list", [item]
        )

    def _tuple(self, items: list[Shape], slot: Slot) -> Shape:
        if 0 < len(items) <= LONGEST_TUPLE:
            return Shape("tuple", items)
        return Shape(
            "list", [self._any(slot, f"each item of a tuple of `{len(items)}`")]
        )

    def _union(self, arguments: tuple[Any, ...], slot: Slot, info: Info) -> Shape:
        # Pydantic's `MISSING` stands for a key that is left out.
        hints = [it for it in arguments if type(it).__name__.lower() != "sentinel"]
        slot.may_be_absent |= len(hints) < len(arguments)
        is_optional = types.NoneType in hints
        hints = [it for it in hints if it is not types.NoneType] or [types.NoneType]
        if all(map(_is_literal, hints)):
            values = [value for it in hints for value in it.__args__]
            shapes = self._choices.literal(values, slot)
        else:
            own = info if len(hints) == 1 else None
            shapes = [self.shape(it, slot, {} if own is None else own) for it in hints]
        chooser = {key: info[key] for key in annotations.CHOOSERS if key in info}
        if chooser.get("union_mode") == "smart":
            del chooser["union_mode"]
        shape = self._join(shapes, slot, chooser)
        return shape.optional() if is_optional else shape

    def _join(self, shapes: list[Shape], slot: Slot, chooser: Info) -> Shape:
        """The one shape that holds what any of these does."""
        if len(shapes) == 1:
            return shapes[0]
        members: list[Shape] = []
        for shape in map(Shape.required, shapes):
            inner = shape.named if shape.kind == "union" else None
            is_merged = inner and (
                inner.members == unions.TIMESTAMP
                or inner.config.get("union_mode") == chooser.get("union_mode")
            )
            if inner and callable(inner.config.get("discriminator")):
                self._summary.lose(slot.place, losses.CHOICE)
            parts = inner.members if inner and is_merged else [shape]
            members += [part for part in parts if part not in members]
        result = members[0]
        if any(member.kind == "json" for member in members):
            result = Shape("json")
        elif (
            len(members) > 1
            and unions.is_all_text(members)
            and not self._options.keep()
        ):
            result = Shape("text")
        elif len(members) > 1:
            same = (
                it
                for it in self._unions
                if (it.members, it.config) == (members, chooser)
            )
            named = next(same, None)
            if not named:
                named = Named(
                    "union", choices.name_after(slot), "", chooser, members=members
                )
                self._unions.append(named)
            result = Shape("union", named=named)
        return (
            result.optional() if any(it.kind == "option" for it in shapes) else result
        )


def _is_literal(hint: Any) -> bool:
    return getattr(typing.get_origin(hint), "_name", None) == "Literal"


def _is_key(shape: Shape) -> bool:
    """Whether Rust can hash the type, and JSON can hold it as the key of an object."""
    unfit = (None, "float", "json")
    is_fit = shape.kind == "enum" or registry.kind(shape.kind) not in unfit
    return is_fit and not shape.adapter


def _unknown(hint: Any, slot: Slot) -> Shape:
    """The reading goes on, so that one run finds every such type."""
    name, module = plain_name(hint), getattr(hint, "__module__", "builtins")
    # The project may have a class of the same name.
    is_plain = not name or module in ("builtins", "typing", "collections.abc")
    reason = f"the type `{name or repr(hint)}` has no mapping"
    slot.problems.append(Unmapped(reason, name if is_plain else f"{module}.{name}"))
    return Shape("json")
