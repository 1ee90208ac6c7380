"""Reads the fields of a class, and what else it holds."""

import dataclasses
import functools
import inspect
import sys
import typing
from collections.abc import Iterator
from typing import Any

from .. import one_line
from .shapes import MISSING, Slot, Unmapped

DECORATORS = {
    "validators": "validator",
    "field_validators": "validator",
    "root_validators": "validator",
    "model_validators": "validator",
    "field_serializers": "serializer",
    "model_serializers": "serializer",
    "computed_fields": "computed field",
}
METHODS = (property, classmethod, staticmethod, functools.cached_property)
LIBRARIES = (
    *("pydantic", "pydantic_settings", "sqlmodel", "sqlalchemy"),
    *("builtins", "typing", "abc", "enum"),
)


def paths(cls: type) -> list[str]:
    """The class and its bases, each after its package alone, since libraries move their classes."""
    return [
        f"{base.__module__.partition('.')[0]}.{base.__name__}" for base in cls.__mro__
    ]


def is_model(cls: type) -> bool:
    return "pydantic.BaseModel" in paths(cls) or dataclasses.is_dataclass(cls)


def is_typed_dict(cls: type) -> bool:
    return issubclass(cls, dict) and hasattr(cls, "__required_keys__")


def is_generic(cls: type) -> bool:
    generic = getattr(cls, "__pydantic_generic_metadata__", None)
    parameters = (
        generic["parameters"] if generic else getattr(cls, "__parameters__", ())
    )
    return bool(parameters)


def slots(cls: Any, scope: dict[str, Any]) -> list[Slot]:
    """All fields, inherited ones too. `scope` has names for forward references to other modules."""
    if hasattr(cls, "__config__") and not hasattr(cls, "model_fields"):
        raise Unmapped("this is a model of Pydantic 1; move it to Pydantic 2")
    try:
        if hasattr(cls, "model_fields"):
            if not cls.__pydantic_complete__:
                cls.model_rebuild(_types_namespace=_namespace(cls, scope))
            return [
                _from_info(cls, name, info) for name, info in cls.model_fields.items()
            ]
        if "__pydantic_fields__" in vars(cls):
            if not cls.__pydantic_complete__:
                rebuild = sys.modules["pydantic.dataclasses"].rebuild_dataclass
                rebuild(cls, _types_namespace=_namespace(cls, scope))
            return [
                _from_info(cls, name, info)
                for name, info in cls.__pydantic_fields__.items()
            ]
        hints = typing.get_type_hints(
            cls, localns=_namespace(cls, scope), include_extras=True
        )
    except NameError as error:
        raise Unmapped(
            f"`{error.name}` in an annotation is not defined; name its module in the command too"
        ) from None
    except (AttributeError, TypeError) as error:
        raise Unmapped(f"cannot read its fields ({one_line(error)})") from None
    if hasattr(cls, "__dataclass_fields__"):
        return [
            _from_field(cls, field, hints[field.name])
            for field in dataclasses.fields(cls)
        ]
    absent = getattr(cls, "__optional_keys__", ())
    return [
        Slot(name, f"{cls.__name__}.{name}", hint, may_be_absent=name in absent)
        for name, hint in hints.items()
    ]


def _lineage(cls: type) -> Iterator[type]:
    """The class and its bases. Those of a `TypedDict` are named only by `__orig_bases__`."""
    yield cls
    for base in getattr(cls, "__orig_bases__", ()):
        if isinstance(base := typing.get_origin(base) or base, type):
            yield from _lineage(base)


def own_config(cls: type) -> dict[str, Any] | None:
    for base in _lineage(cls):
        for name in ("model_config", "__pydantic_config__"):
            if (config := getattr(base, name, None)) is not None:
                return dict(config)
    return None


def openness(cls: type) -> dict[str, str]:
    """The `extra` setting that a `TypedDict` gets from `closed` or `extra_items`."""
    for base in _lineage(cls):
        items = getattr(base, "__extra_items__", None)
        if getattr(base, "__closed__", None) or getattr(items, "_name", "") == "Never":
            return {"extra": "forbid"}
        if items is not None and "NoExtraItems" not in repr(items):
            return {"extra": "allow"}
    return {}


def decorated(cls: type, *tables: str) -> set[str]:
    """The fields that these kinds of decorator apply to. `*` stands for all."""
    decorators = getattr(cls, "__pydantic_decorators__", None)
    return {
        name
        for table in tables
        for decorator in getattr(decorators, table, {}).values()
        for name in getattr(decorator.info, "fields", "*")
    }


def _namespace(cls: type, scope: dict[str, Any]) -> dict[str, Any]:
    """What a class's own modules define comes first."""
    modules = [sys.modules.get(base.__module__) for base in cls.__mro__]
    own = {name for module in modules if module for name in vars(module)}
    return {name: thing for name, thing in scope.items() if name not in own}


def _from_info(cls: type, name: str, info: Any) -> Slot:
    annotated: Any = typing.Annotated
    slot = Slot(name, f"{cls.__name__}.{name}", annotated[info.annotation, info])
    slot.factory = info.default_factory
    slot.default = MISSING if info.is_required() or slot.factory else info.default
    return slot


def _from_field(cls: type, field: dataclasses.Field[Any], hint: Any) -> Slot:
    if "pydantic.FieldInfo" in paths(type(field.default)):
        annotated: Any = typing.Annotated
        slot = _from_info(cls, field.name, field.default)
        slot.annotation = annotated[hint, field.default]
        return slot
    slot = Slot(field.name, f"{cls.__name__}.{field.name}", hint)
    slot.default = MISSING if field.default is dataclasses.MISSING else field.default
    slot.factory = (
        None if field.default_factory is dataclasses.MISSING else field.default_factory
    )
    slot.info = {"metadata": dict(field.metadata)} if field.metadata else {}
    return slot


def doc(cls: type) -> str:
    text = inspect.cleandoc(vars(cls).get("__doc__") or "")
    # `dataclass` and `Enum` make one up.
    return (
        "" if text.startswith(f"{cls.__name__}(") or text == "An enumeration." else text
    )


def behaviour(cls: Any) -> Iterator[str]:
    """All that the class holds besides its fields."""
    decorators, seen = getattr(cls, "__pydantic_decorators__", None), set()
    for table, what in DECORATORS.items():
        for name in getattr(decorators, table, ()):
            seen.add(name)
            yield f"{what} `{name}`"
    yield from (
        f"private attribute `{name}`"
        for name in getattr(cls, "__private_attributes__", ())
    )
    libraries = [it for it in cls.__mro__ if is_of_a_library(it)]
    yield from (
        f"class variable `{name}`"
        for name in sorted(getattr(cls, "__class_vars__", ()))
        if not any(name in getattr(it, "__class_vars__", ()) for it in libraries)
    )
    for name, field in getattr(cls, "__dataclass_fields__", {}).items():
        if field not in dataclasses.fields(cls):
            yield f"class or init variable `{name}`"
    for base in cls.__mro__:
        if base in libraries:
            continue
        for name, member in vars(base).items():
            if name not in seen and _is_written(member):
                seen.add(name)
                is_property = isinstance(member, property | functools.cached_property)
                yield f"{'property' if is_property else 'method'} `{name}`"


def is_of_a_library(cls: type) -> bool:
    return cls.__module__.partition(".")[0] in LIBRARIES


def _is_written(member: Any) -> bool:
    """Whether it is a method that the project wrote, and not `dataclass`, `Enum` or Pydantic."""
    if not isinstance(member, METHODS) and not inspect.isfunction(member):
        return False
    parts = (getattr(member, part, None) for part in ("fget", "__func__", "func"))
    wrapped: Any = next((part for part in parts if part), member)
    function = inspect.unwrap(wrapped)
    code, module = (
        getattr(function, "__code__", None),
        getattr(function, "__module__", None) or "",
    )
    is_library = module.partition(".")[0] in (*LIBRARIES, "dataclasses")
    is_made = (
        code is None
        or code.co_filename.startswith("<")
        or code.co_name == "__annotate__"
    )
    return not is_library and not is_made
