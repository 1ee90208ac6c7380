"""Follows annotations from the models of the named modules to all that they reach."""

import enum
import types
import typing
from collections import abc
from typing import Any

from .. import registry, rust
from . import annotations, classes, scalars
from .shapes import Named, Notes, Shape, Slot, Unmapped

ALIASES = ("TypeAliasType", "NewType")
WRAPPERS = ("Required", "NotRequired", "ReadOnly", "Final")


class Reader:
    def __init__(self) -> None:
        self.named: dict[Any, Named] = {}
        self.notes = Notes()
        self.errors: list[str] = []
        self._scope: dict[str, Any] = {}
        self._pending: list[tuple[Any, Named]] = []
        # The aliases being expanded, of which one may refer to itself.
        self._expanding: list[Any] = []

    def read(self, roots: list[type]) -> None:
        self._scope = {cls.__name__: cls for cls in roots}
        for cls in roots:
            has_fields = getattr(cls, "model_fields", None) or getattr(
                cls, "__dataclass_fields__", None
            )
            is_base = bool(cls.__subclasses__()) and not has_fields
            if (
                classes.is_template(cls)
                or is_base
                or "pydantic.RootModel" in classes.paths(cls)
            ):
                self.notes.add(
                    cls.__name__,
                    "no table of its own; it is written out where it is used",
                )
            else:
                self._struct(cls)
        while self._pending:
            self._fill(*self._pending.pop(0))

    def _struct(self, cls: type) -> Shape:
        if cls not in self.named:
            kind = "model" if classes.is_model(cls) else "record"
            config = getattr(cls, "model_config", None) or getattr(
                cls, "__pydantic_config__", {}
            )
            self.named[cls] = Named(kind, cls.__name__, classes.doc(cls), dict(config))
            self._pending.append((cls, self.named[cls]))
        return Shape(self.named[cls].kind, named=self.named[cls])

    def _fill(self, cls: type, named: Named) -> None:
        self._note_behaviour(cls)
        try:
            named.slots = classes.slots(cls, self._scope)
        except Unmapped as reason:
            self.errors.append(f"{cls.__module__}.{cls.__name__}: {reason}")
        for slot in named.slots:
            try:
                slot.shape = self._shape(slot.annotation, slot, slot.info)
                if slot.may_be_absent or slot.default is None:
                    slot.shape = _optional(slot.shape)
                scalars.widen(slot.shape.required(), slot.default)
                for part in slot.shape.walk():
                    scalars.widen(part)
            except Unmapped as reason:
                self.errors.append(f"{cls.__module__}.{slot.place}: {reason}")

    def _note_behaviour(self, cls: type) -> None:
        for text in classes.behaviour(cls):
            self.notes.add(cls.__name__, text)

    def _shape(self, hint: Any, slot: Slot, info: dict[str, Any]) -> Shape:
        """`info` gets what the annotations say about the field as a whole."""
        origin, arguments = typing.get_origin(hint), typing.get_args(hint)
        if origin is typing.Annotated:
            return self._annotated(arguments[0], arguments[1:], slot, info)
        if getattr(origin, "_name", None) in WRAPPERS:
            slot.may_be_absent |= getattr(origin, "_name", None) == "NotRequired"
            return self._shape(arguments[0], slot, info)
        if origin in (typing.Union, types.UnionType):
            return self._union(arguments, slot, info)
        if getattr(origin, "_name", None) == "Literal":
            return self._literal(arguments, slot)
        if type(origin or hint).__name__ in ALIASES:
            return self._alias(origin or hint, arguments, slot, info)
        if hint is typing.Any:
            return Shape("json")
        if isinstance(origin or hint, type):
            return self._class(origin or hint, arguments, slot, info)
        if isinstance(hint, str | typing.ForwardRef) and self._expanding:
            return self._any(slot, "a type that refers to itself")
        raise _unmapped(hint)

    def _annotated(
        self, inner: Any, metadata: Any, slot: Slot, info: dict[str, Any]
    ) -> Shape:
        limits: dict[str, Any] = {}
        own: dict[str, Any] = {}
        for text in annotations.read(metadata, limits, own):
            self.notes.add(slot.place, text)
        # The labels of a `Literal` are needed while it is read, and the outer `Field` has the last word.
        info.update(own)
        shape = self._shape(inner, slot, info)
        info.update(own)
        shape.required().limits.update(limits)
        return shape

    def _any(self, slot: Slot, what: str) -> Shape:
        self.notes.add(slot.place, f"{what} is kept as any JSON")
        return Shape("json")

    def _alias(
        self, alias: Any, arguments: tuple[Any, ...], slot: Slot, info: dict[str, Any]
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

    def _expand(self, key: Any, value: Any, slot: Slot, info: dict[str, Any]) -> Shape:
        if key in self._expanding:
            return self._any(slot, "a type that refers to itself")
        self._expanding.append(key)
        try:
            return self._shape(value, slot, info)
        finally:
            self._expanding.pop()

    def _class(
        self, cls: Any, arguments: tuple[Any, ...], slot: Slot, info: dict[str, Any]
    ) -> Shape:
        if "pydantic.RootModel" in classes.paths(cls):
            self._note_behaviour(cls)
            return self._expand(
                cls, classes.slots(cls, self._scope)[0].annotation, slot, info
            )
        if classes.is_model(cls) or classes.is_typed_dict(cls):
            if "pydantic.BaseModel" == classes.paths(cls)[0]:
                return self._any(slot, "a bare BaseModel")
            return self._struct(cls)
        if issubclass(cls, enum.Enum):
            return self._enum(cls)
        if found := scalars.scalar(cls):
            if not found[1]:
                self.notes.add(
                    slot.place, f"the rules of {cls.__name__}; only its values are kept"
                )
            return found[0]
        if issubclass(cls, tuple) and hasattr(cls, "_fields"):
            self.notes.add(
                slot.place, f"the names in {cls.__name__}, which becomes a tuple"
            )
            hints = typing.get_type_hints(cls, include_extras=True)
            parts = [
                self._expand(cls, hints.get(name, Any), slot, {})
                for name in cls._fields
            ]
            return Shape("tuple", parts)
        if not issubclass(cls, abc.Collection) and cls is not abc.Iterable:
            raise _unmapped(cls)
        if cls.__module__ not in ("builtins", "collections", "collections.abc"):
            raise _unmapped(cls)
        return self._collection(cls, arguments, slot)

    def _collection(self, cls: type, arguments: tuple[Any, ...], slot: Slot) -> Shape:
        items = [self._shape(it, slot, {}) for it in arguments if it is not Ellipsis]
        if issubclass(cls, abc.Mapping):
            key, value = (
                [*items, Shape("i32")][:2] if items else [Shape("text"), Shape("json")]
            )
            if key.kind in ("json", "union"):
                key = Shape("text")
            if not _is_key(key):
                raise Unmapped(
                    "JSON has no such key for a dict; use str, int, an enum or a UUID"
                )
            return Shape("map", [key, value])
        if cls is tuple and items and Ellipsis not in arguments:
            return Shape("tuple", items)
        item = items[0] if items else Shape("json")
        if issubclass(cls, abc.Set) and not _is_key(item) and item.kind != "model":
            self.notes.add(
                slot.place, "Rust cannot hash these items, so the set becomes a list"
            )
        return Shape(
            "set" if issubclass(cls, abc.Set) and _is_key(item) else "list", [item]
        )

    def _union(
        self, arguments: tuple[Any, ...], slot: Slot, info: dict[str, Any]
    ) -> Shape:
        hints = [hint for hint in arguments if hint is not types.NoneType]
        if all(
            getattr(typing.get_origin(it), "_name", None) == "Literal" for it in hints
        ):
            shapes = [
                self._literal([value for it in hints for value in it.__args__], slot)
            ]
        else:
            shapes = [
                self._shape(it, slot, info if len(hints) == 1 else {}) for it in hints
            ]
        members: list[Shape] = []
        for shape in map(Shape.required, shapes):
            parts = (
                shape.named.members
                if shape.named and shape.kind == "union"
                else [shape]
            )
            members += [part for part in parts if part not in members]
        result = members[0]
        if any(member.kind == "json" for member in members):
            result = Shape("json")
        elif len(members) > 1:
            same = (it for it in self.named.values() if it.members == members)
            named = next(same, None) or Named(
                "union", _name_after(slot), members=members
            )
            self.named[named] = named
            result = Shape("union", named=named)
        is_optional = len(hints) < len(arguments) or any(
            it.kind == "option" for it in shapes
        )
        return _optional(result) if is_optional else result

    def _literal(self, arguments: Any, slot: Slot) -> Shape:
        values = [
            it.value if isinstance(it, enum.Enum) else it
            for it in arguments
            if it is not None
        ]
        extra = slot.info.get("json_schema_extra")
        pairs = extra.get("choices", ()) if isinstance(extra, dict) else ()
        labels = {
            it[0]: str(it[1])
            for it in pairs
            if isinstance(it, list | tuple) and len(it) == 2
        }
        if _kind_of(values) == "text":
            named = Named(
                "enum",
                _name_after(slot),
                values={it: ("", labels.get(it, "")) for it in values},
            )
            shape = Shape(
                "enum", named=self.named.setdefault((*named.values.items(),), named)
            )
        else:
            shape = Shape(
                _kind_of(values),
                limits={"choices": {it: labels.get(it) for it in values}},
            )
        return _optional(shape) if len(values) < len(arguments) else shape

    def _enum(self, cls: Any) -> Shape:
        self._note_behaviour(cls)
        values = {it.value: (it.name, str(getattr(it, "label", ""))) for it in cls}
        for name in cls.__members__.keys() - {name for name, _ in values.values()}:
            self.notes.add(cls.__name__, f"the second name `{name}`")
        kind = _kind_of(list(values))
        if kind not in ("text", "i32"):
            return Shape(
                kind, limits={"choices": {it: name for it, (name, _) in values.items()}}
            )
        if kind == "i32":
            scalars.integer(list(values))
        kind = "flags" if issubclass(cls, enum.Flag) else "enum"
        if kind == "flags":
            values = {
                bit: names for bit, names in values.items() if bit.bit_count() == 1
            }
        named = Named(kind, cls.__name__, classes.doc(cls), values=values)
        return Shape(kind, named=self.named.setdefault(cls, named))


def _is_key(shape: Shape) -> bool:
    """Whether Rust can hash the type, and JSON can hold it as the key of an object."""
    unfit = (None, "float", "binary", "duration", "json")
    return shape.kind == "enum" or registry.kind(shape.kind) not in unfit


def _kind_of(values: list[Any]) -> str:
    kinds = {str: "text", int: "i32", bool: "bool", float: "f64"}
    found = {kinds.get(type(value), "") for value in values}
    if len(found) != 1 or "" in found:
        raise Unmapped(
            f"no column holds the choices {values!r}; make them all str, int, float or bool"
        )
    return found.pop()


def _optional(shape: Shape) -> Shape:
    return shape if shape.kind == "option" else Shape("option", [shape])


def _name_after(slot: Slot) -> str:
    return "".join(word[0].upper() + word[1:] for word in rust.words(slot.place))


def _unmapped(hint: Any) -> Unmapped:
    name = getattr(hint, "__name__", None) or repr(hint)
    return Unmapped(
        f"the type `{name}` has no mapping; use one that JSON can hold, or Any"
    )
