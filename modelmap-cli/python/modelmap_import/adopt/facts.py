"""What the running models are like, to compare before and after.

Migrations hold too little for that: not the order of the fields, nor an argument that
a field class leaves out of `deconstruct`, nor whether a label is translated.
"""

import decimal
import enum
import functools
import re
import types
from collections.abc import Mapping
from typing import Any

from django.apps import apps
from django.db import models
from django.db.models.options import Options
from django.utils import functional

from .. import Refusal

DEPTH = 6
# These say how a value was spelt, or when it was made.
INCIDENTAL = {"creation_counter", "_constructor_args", "to_fields", "swappable"}
ROUTINES = (types.FunctionType, types.BuiltinFunctionType, types.MethodType)
META = (
    *("db_table", "proxy", "managed", "verbose_name", "verbose_name_plural"),
    *("ordering", "get_latest_by", "unique_together", "default_related_name"),
)


def of_project(owners: Mapping[str, str]) -> dict[str, Any]:
    """`owners` has the label of the declaration in Rust that each model or field comes from."""
    found = {}
    for model in apps.get_models(include_auto_created=True, include_swapped=True):
        meta: Any = model._meta
        found[meta.label] = _of_model(model)
        for field in (*meta.local_fields, *meta.local_many_to_many):
            if (label := f"{meta.label}.{field.name}") in owners:
                found[label] = {
                    "class": _path(type(field)),
                    **_attributes(field, DEPTH),
                }
    return {"owners": owners, "found": found}


def differences(before: Mapping[str, Any]) -> dict[str, str]:
    owners, old = before["owners"], before["found"]
    new, changed = of_project(owners)["found"], {}
    for label in sorted(old.keys() | new.keys()):
        was, now = old.get(label, {}), new.get(label, {})
        keys = sorted(
            it for it in was.keys() | now.keys() if was.get(it) != now.get(it)
        )
        if keys and label not in owners:
            raise Refusal(f"with the generated bases, {label} has other {keys[0]}")
        if keys:
            changed[owners[label]] = (
                f"its `{keys[0].lstrip('_')}` would not be the same"
            )
    # A field that stays may put its models right too.
    fields = {label: why for label, why in changed.items() if label.count(".") == 2}
    return fields or changed


def _of_model(model: Any) -> dict[str, Any]:
    meta = model._meta
    fields = (*meta.fields, *meta.many_to_many, *meta.private_fields)
    ordered = sorted(
        it
        for it in fields
        if isinstance(it, models.Field) and it.editable and not it.auto_created
    )
    bases = (
        it for it in model.__mro__ if not it.__module__.endswith(".modelmap_bases")
    )
    return {
        "fields": [it.name for it in fields if it.concrete or it.many_to_many],
        "form fields": [it.name for it in ordered],
        "bases": [*map(_path, bases), _path(type(model))],
        "managers": [[it.name, _path(type(it))] for it in meta.managers],
        "indexes": [it.name for it in (*meta.indexes, *meta.constraints)],
        **{key: _describe(getattr(meta, key), DEPTH) for key in META},
    }


def _path(thing: Any) -> str:
    return f"{thing.__module__}.{getattr(thing, '__qualname__', '')}"


def _attributes(thing: Any, depth: int) -> dict[str, Any]:
    caches = (functional.cached_property, functools.cached_property)
    found = {
        key: _describe(value, depth - 1)
        for key, value in getattr(thing, "__dict__", {}).items()
        if key not in INCIDENTAL
        and not isinstance(getattr(type(thing), key, None), caches)
    }
    if isinstance(thing, models.Field):
        found["_unique"] = thing.unique
    return found


def _describe(value: Any, depth: int) -> Any:
    """The value as JSON, which is the same in another process."""
    # `isinstance` would wake a lazy object.
    kind = type(value)
    if issubclass(kind, enum.Enum):
        return f"{_path(kind)}.{value.name}"
    if issubclass(kind, functional.Promise):
        return [
            "lazy",
            str(value) if "gettext" in repr(value.__reduce__()[1][0]) else "",
        ]
    if kind in (int, float, decimal.Decimal):
        return f"{decimal.Decimal(str(value)).normalize():f}"
    if issubclass(kind, type) or kind in ROUTINES:
        return _path(value)
    if depth == 0 or issubclass(kind, functional.LazyObject):
        return _path(kind)
    if issubclass(kind, list | tuple):
        return [_describe(item, depth - 1) for item in value] or None
    if issubclass(kind, set | frozenset):
        return sorted(str(_describe(item, depth - 1)) for item in value) or None
    if issubclass(kind, dict):
        return {str(k): _describe(v, depth - 1) for k, v in value.items()} or None
    if issubclass(kind, models.Field) and hasattr(value, "model"):
        return f"{value.model._meta.label}.{value.name}"
    if issubclass(kind, Options):
        return value.label
    if kind is functools.partial:
        return _describe([value.func, value.args, value.keywords], depth)
    if hasattr(value, "__dict__") and not issubclass(kind, str):
        return [_path(kind), _attributes(value, depth)]
    return (
        None if value is None else [_path(kind), re.sub(r" at 0x\w+", "", repr(value))]
    )
