"""The base classes and markers that give Pydantic the layouts of serde."""

from __future__ import annotations

import enum
import functools
from collections.abc import Callable, Hashable, Iterator, Mapping
from contextvars import ContextVar
from typing import (
    TYPE_CHECKING,
    Annotated,
    Any,
    ClassVar,
    Literal,
    TypeVar,
    get_args,
    get_origin,
)

import pydantic
from pydantic_core import core_schema

S = TypeVar("S", bound="Schema")

# The contexts of values that are given by field name, and of JSON that a column stores.
BY_NAME = "modelmap: by name"
STORED = "modelmap: stored"
SPREADING: ContextVar[Any] = ContextVar("spreading", default=None)


class Unset(enum.Enum):
    """The value of a field that is left out, and whose default only Rust knows."""

    UNSET = "UNSET"

    def __bool__(self) -> bool:
        return False

    def __repr__(self) -> str:
        return "UNSET"


UNSET = Unset.UNSET


def unset() -> Any:
    return UNSET


def is_unset(value: Any) -> bool:
    return value is UNSET


def is_none(value: Any) -> bool:
    return value is None or value is UNSET


def is_empty(value: Any) -> bool:
    return not value


def choices(*pairs: tuple[Any, str]) -> dict[str, Any]:
    return {"choices": list(pairs)}


def flags(mask: int) -> pydantic.AfterValidator:
    def check(value: int) -> int:
        if value & ~mask:
            raise ValueError(f"expected no bits but those of {mask:#b}")
        return value

    return pydantic.AfterValidator(check)


def requires(key: str) -> pydantic.BeforeValidator:
    def check(data: Any) -> Any:
        if isinstance(data, Mapping) and key not in data:
            raise ValueError(f"expected the key {key!r}")
        return data

    return pydantic.BeforeValidator(check)


class Names:
    """A choice that is its stored value in Python, and has another name in JSON."""

    def __init__(self, written: dict[Any, Any], read: dict[Any, Any] | None = None):
        self.values = {**written, **(read or {})}
        self.names = {value: name for name, value in written.items()}

    def __get_pydantic_core_schema__(
        self, source: Any, handler: pydantic.GetCoreSchemaHandler
    ) -> core_schema.CoreSchema:
        return core_schema.with_info_before_validator_function(
            self.read,
            handler(source),
            json_schema_input_schema=core_schema.literal_schema(list(self.values)),
            serialization=core_schema.plain_serializer_function_ser_schema(
                self.names.__getitem__,
                return_schema=core_schema.literal_schema(list(self.names.values())),
                when_used="json",
            ),
        )

    def read(self, value: Any, info: core_schema.ValidationInfo) -> Any:
        if isinstance(value, Hashable) and not isinstance(value, tuple):
            if info.mode == "python" and value in self.names:
                return value
            if value in self.values:
                return self.values[value]
        raise ValueError(f"expected one of {', '.join(map(repr, self.values))}")


class Within:
    """A value that JSON holds at `key` of a list or an object, beside markers."""

    def __init__(self, key: int | str, around: Any):
        self.key, self.around = key, around

    def __get_pydantic_core_schema__(
        self, source: Any, handler: pydantic.GetCoreSchemaHandler
    ) -> core_schema.CoreSchema:
        inner = handler(source)
        return core_schema.with_info_before_validator_function(
            self.read,
            inner,
            json_schema_input_schema=handler.generate_schema(type(self.around)),
            serialization=core_schema.wrap_serializer_function_ser_schema(
                self.write, schema=inner, when_used="json"
            ),
        )

    def read(self, value: Any, info: core_schema.ValidationInfo) -> Any:
        if info.context != BY_NAME and isinstance(value, type(self.around)):
            try:
                return value[self.key]
            except LookupError:
                pass
        if info.mode == "json":
            raise ValueError(f"expected the form {self.around}")
        return value

    def write(self, value: Any, handler: Any) -> Any:
        around = self.around.copy()
        around[self.key] = handler(value)
        return around


class Root(pydantic.RootModel[Any]):
    """An enum, or a struct without field names."""

    model_config = pydantic.ConfigDict(strict=True, serialize_by_alias=True)

    # In a union of models, the end of the name of this variant's foreign key.
    __suffix__: ClassVar[str] = ""


class Schema(pydantic.BaseModel):
    """A struct. Data names its fields as serde does; the constructor takes both."""

    model_config = pydantic.ConfigDict(
        strict=True,
        serialize_by_alias=True,
        protected_namespaces=(),
        regex_engine="python-re",
    )

    __suffix__: ClassVar[str] = ""
    __flatten__: ClassVar[tuple[str, ...]] = ()
    __skip__: ClassVar[tuple[str, ...]] = ()

    if not TYPE_CHECKING:

        def __init__(self, /, **data):
            self.__pydantic_validator__.validate_python(
                data, self_instance=self, by_name=True, context=BY_NAME
            )

        # Otherwise Pydantic would pass all data through the constructor.
        __init__.__pydantic_base_init__ = True


def by_name(schema: type[S], values: dict[str, Any]) -> S:
    return schema.model_validate(values, by_alias=False, by_name=True, context=BY_NAME)


@functools.cache
def adapter(schema: type[Schema], name: str) -> pydantic.TypeAdapter[Any]:
    """Reads and writes one field alone."""
    field = schema.model_fields[name]
    hint: Any = field.annotation
    if field.metadata:
        hint = Annotated[(hint, *field.metadata)]
    return pydantic.TypeAdapter(list[hint], config=Root.model_config)


def stored(schema: Schema, name: str) -> Any:
    """A field's JSON for a column, which keeps what a dump excludes."""
    values = [getattr(schema, name)]
    writer = adapter(type(schema), name)
    return writer.dump_python(values, mode="json", by_alias=True, context=STORED)[0]


def leaves(hint: Any, until: Callable[[Any], bool] = lambda _: False) -> Iterator[Any]:
    """The alternatives of a type, without the enums and annotations around them."""
    if until(hint) or get_origin(hint) in (list, dict, tuple, Literal):
        yield hint
    elif get_origin(hint) is Annotated:
        yield from leaves(get_args(hint)[0], until)
    elif get_args(hint):
        for member in get_args(hint):
            yield from leaves(member, until)
    elif isinstance(hint, type) and issubclass(hint, Root):
        yield from leaves(hint.model_fields["root"].annotation, until)
    else:
        yield hint


def is_same(one: Any, other: Any) -> bool:
    """Equality in which 1, 1.0 and True differ, and NaN is NaN."""
    if one is other or type(one) is not type(other):
        return one is other
    if isinstance(one, pydantic.BaseModel):
        return is_same(vars(one), vars(other))
    if isinstance(one, dict):
        return one.keys() == other.keys() and all(
            is_same(one[k], other[k]) for k in one
        )
    if isinstance(one, list | tuple):
        return len(one) == len(other) and all(map(is_same, one, other))
    return bool(one == other or (isinstance(one, float) and repr(one) == repr(other)))


@functools.cache
def own_keys(schema: type[Schema]) -> frozenset[str]:
    keys: set[Any] = set()
    for name, field in schema.model_fields.items():
        if name not in schema.__flatten__ + schema.__skip__:
            alias = field.validation_alias or name
            keys.update(getattr(alias, "choices", [alias]))
    return frozenset(keys)


@functools.cache
def claims(schema: type[Schema], name: str) -> tuple[set[str], set[str], bool]:
    """A flattened field's keys, its unit variants, and whether it takes other keys."""
    keys: set[str] = set()
    units: set[str] = set()
    is_open = False
    for leaf in leaves(schema.model_fields[name].annotation):
        if get_origin(leaf) is Literal:
            units.update(get_args(leaf))
        elif not get_origin(leaf) and leaf is not Any and issubclass(leaf, Schema):
            keys |= own_keys(leaf)
            for inner in leaf.__flatten__:
                more, more_units, takes_rest = claims(leaf, inner)
                keys |= more | more_units
                is_open |= takes_rest
        else:
            is_open |= leaf is not type(None)
    return keys, units, is_open


def gather(schema: type[Schema], name: str, rest: dict[str, Any]) -> Any:
    """Takes the keys of a flattened field out of `rest`."""
    keys, units, is_open = claims(schema, name)
    for unit in units & rest.keys():
        del rest[unit]
        return unit
    if is_open:
        return dict(rest)
    return {key: rest.pop(key) for key in keys & rest.keys()}


def spread(schema: Schema, handler: Any, info: pydantic.SerializationInfo) -> Any:
    # For a class that holds itself, Pydantic's handler comes back here with the same value.
    if SPREADING.get() is schema:
        return handler(schema)
    outer = SPREADING.set(schema)
    try:
        data = handler(schema)
    finally:
        SPREADING.reset(outer)
    for name, field in type(schema).model_fields.items():
        is_kept = info.context == STORED and name not in schema.__skip__
        if is_kept and field.exclude and getattr(schema, name) is not UNSET:
            data[field.serialization_alias or name] = stored(schema, name)
    flat: dict[str, Any] = {}
    for key, value in data.items():
        if key not in schema.__flatten__:
            flat[key] = value
        elif value is not None:
            flat.update({value: None} if isinstance(value, str) else value)
    return flat


class Reshaped(Schema):
    """A struct with fields that are flattened, skipped or excluded."""

    @pydantic.model_validator(mode="before")
    @classmethod
    def _gather(cls, data: Any, info: pydantic.ValidationInfo) -> Any:
        if not isinstance(data, Mapping):
            return data
        own = set(own_keys(cls))
        if info.context == BY_NAME:
            own.update(cls.model_fields)
        values = {key: value for key, value in data.items() if key in own}
        rest = {key: value for key, value in data.items() if key not in own}
        missing = [name for name in cls.__flatten__ if name not in values]
        # A map takes what the others leave.
        for name in sorted(missing, key=lambda name: claims(cls, name)[2]):
            values[name] = gather(cls, name, rest)
            if cls.model_fields[name].default is None:
                try:
                    adapter(cls, name).validate_python([values[name]])
                except pydantic.ValidationError:
                    values[name] = None
        if rest and cls.model_config.get("extra") == "forbid":
            raise ValueError(f"unknown keys: {', '.join(rest)}")
        return values

    # Pydantic would take the return annotation of `spread` for the JSON Schema.
    _spread = pydantic.model_serializer(mode="wrap")(
        lambda self, handler, info: spread(self, handler, info)
    )


def resolve(namespace: Mapping[str, Any]) -> None:
    """Completes the classes of a module that refer to later ones."""
    for value in list(namespace.values()):
        if isinstance(value, type) and issubclass(value, pydantic.BaseModel):
            value.model_rebuild()
