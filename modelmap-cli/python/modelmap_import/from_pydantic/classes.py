"""Finds the classes of a module, and reads their fields and what else they hold."""

import dataclasses
import functools
import importlib
import inspect
import sys
import typing
from collections.abc import Iterator
from typing import Any

from .. import Refusal, one_line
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
LIBRARIES = ("pydantic", "pydantic_settings", "builtins", "typing", "abc", "enum")


def paths(cls: type) -> list[str]:
    """The class and its bases, each after its package alone, since libraries move their classes."""
    return [
        f"{base.__module__.partition('.')[0]}.{base.__name__}" for base in cls.__mro__
    ]


def is_model(cls: type) -> bool:
    return "pydantic.BaseModel" in paths(cls) or dataclasses.is_dataclass(cls)


def is_typed_dict(cls: type) -> bool:
    return issubclass(cls, dict) and hasattr(cls, "__required_keys__")


def is_template(cls: type) -> bool:
    """Whether the class is only there to be derived from or given arguments."""
    generic = getattr(cls, "__pydantic_generic_metadata__", None)
    parameters = (
        generic["parameters"] if generic else getattr(cls, "__parameters__", ())
    )
    return bool(parameters) or inspect.isabstract(cls)


def defined_in(names: list[str]) -> list[type]:
    """The models of these modules. A package counts those of its own that it exports."""
    found: list[type] = []
    for name in names:
        things = vars(_load(name)).values()
        own = [
            thing
            for thing in things
            if isinstance(thing, type)
            and f"{thing.__module__}.".startswith(f"{name}.")
            # Pydantic puts a generic model with its arguments into the module that uses it.
            and thing.__name__.isidentifier()
            and is_model(thing)
        ]
        if not own:
            raise Refusal(
                f"`{name}` defines no Pydantic model or dataclass; name the module that does"
            )
        found += own
    return list(dict.fromkeys(found))


def _load(name: str) -> Any:
    if not all(part.isidentifier() for part in name.split(".")) or name.endswith(".py"):
        raise Refusal(
            f"`{name}` is not a module's name; write it as in `import shop.schemas`"
        )
    try:
        return importlib.import_module(name)
    except (Exception, SystemExit) as error:  # noqa: BLE001 - the project may raise anything
        missing = error.name if isinstance(error, ModuleNotFoundError) else None
        if missing and f"{name}.".startswith(f"{missing}."):
            problem = (
                f"cannot find the module `{name}`; run this in the folder that holds it"
            )
        elif missing:
            problem = (
                f"`{name}` needs `{missing}`, which is not installed for {sys.executable}; "
                "name the project's interpreter with --python"
            )
        else:
            problem = f"cannot load `{name}` ({one_line(error)}); make `import {name}` pass first"
        raise Refusal(problem) from None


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
    yield from (
        f"class variable `{name}`"
        for name in sorted(getattr(cls, "__class_vars__", ()))
    )
    for name, field in getattr(cls, "__dataclass_fields__", {}).items():
        if field not in dataclasses.fields(cls):
            yield f"class or init variable `{name}`"
    for base in cls.__mro__:
        if base.__module__.partition(".")[0] in LIBRARIES:
            continue
        for name, member in vars(base).items():
            if name not in seen and _is_written(member):
                seen.add(name)
                is_property = isinstance(member, property | functools.cached_property)
                yield f"{'property' if is_property else 'method'} `{name}`"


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
