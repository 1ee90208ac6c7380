"""An enum whose JSON does not name its variant, so that the data has to decide."""

from __future__ import annotations

import functools
import json
import re
from collections.abc import Iterator
from typing import Annotated, Any, NamedTuple, get_args, get_origin

import pydantic

from .types import BY_NAME, STORED, Root, is_same

# Rust and Python write one instant with fractions of different lengths.
FRACTION = re.compile(r"(?<=\d\d:\d\d:\d\d)(?:\.(\d{1,6})\d*)?")


class Change(NamedTuple):
    """How many keys a variant drops from its input, and how much else it alters."""

    lost: int = 0
    altered: int = 0


def change(given: Any, written: Any) -> Change:
    lost = altered = 0
    pending = [(given, written)]
    for one, other in pending:
        if isinstance(one, dict) and isinstance(other, dict):
            lost += len(one.keys() - other.keys())
            altered += len(other.keys() - one.keys())
            pending.extend((one[key], other[key]) for key in one.keys() & other.keys())
        elif isinstance(one, list | tuple) and isinstance(other, list | tuple):
            pending.extend(zip(one, other, strict=False))
        elif isinstance(one, str) and isinstance(other, str):
            altered += one != other and instant(one) != instant(other)
        elif not isinstance(one, pydantic.BaseModel):
            altered += not is_same(one, other)
    return Change(lost, altered)


def instant(text: str) -> str:
    text = FRACTION.sub(lambda found: "." + (found[1] or "").ljust(6, "0"), text)
    return text.replace("+00:00", "Z")


@functools.cache
def members(union: type[Root]) -> list[pydantic.TypeAdapter[Any]]:
    found = []
    for hint in get_args(union.model_fields["root"].annotation):
        bare = get_args(hint)[0] if get_origin(hint) is Annotated else hint
        is_class = not get_origin(bare) and issubclass(bare, pydantic.BaseModel)
        config = None if is_class else Root.model_config
        found.append(pydantic.TypeAdapter(hint, config=config))
    return found


def member_of(union: type[Root], value: Any) -> pydantic.TypeAdapter[Any]:
    """Pydantic would give the value to the first serializer that does not fail on it."""
    for member in members(union):
        try:
            if is_same(member.validate_python(value, context=BY_NAME), value):
                return member
        except pydantic.ValidationError:
            continue
    raise ValueError(f"no variant of {union.__name__} holds a {type(value).__name__}")


def measure(
    member: pydantic.TypeAdapter[Any], value: Any, data: Any, info: Any
) -> Change:
    """Python's data may be in any of the forms that a dump has."""
    forms: list[tuple[Any, bool]] = [("json", True)]
    forms += [("python", True)] if info.mode == "python" else []
    forms += [("python", False)] if info.context == BY_NAME else []
    dump = functools.partial(member.dump_python, value, context=STORED)
    return min(change(data, dump(mode=mode, by_alias=alias)) for mode, alias in forms)


def readings(
    later: list[pydantic.TypeAdapter[Any]], data: Any, info: Any
) -> Iterator[tuple[pydantic.TypeAdapter[Any], Any]]:
    options = {"context": info.context, "by_name": info.context == BY_NAME or None}
    for member in later:
        try:
            if info.mode == "json":
                yield member, member.validate_json(json.dumps(data), **options)
            else:
                yield member, member.validate_python(data, **options)
        except pydantic.ValidationError:
            continue


def choose(union: type[Root], first: Any, data: Any, info: Any) -> Any:
    """The first variant that fits, unless a later one keeps more of the data."""
    writer = member_of(union, first)
    best, least = first, measure(writer, first, data, info)
    later = members(union)[members(union).index(writer) + 1 :]
    for member, value in readings(later if any(least) else [], data, info):
        found = measure(member, value, data, info)
        # A map holds any object as it is, and must not win over a struct's defaults.
        is_idle = isinstance(value, dict) and isinstance(best, pydantic.BaseModel)
        if found.lost or found >= least or (is_idle and not least.lost):
            continue
        if measure(member_of(union, value), value, data, info) > found:
            raise ValueError(f"Python cannot tell this from another {union.__name__}")
        best, least = value, found
        if not any(least):
            break
    return best


def write(union: Root, value: Any, handler: Any, info: Any) -> Any:
    names = "include exclude by_alias context round_trip"
    names += " exclude_unset exclude_defaults exclude_none"
    options = {name: getattr(info, name) for name in names.split()}
    return member_of(type(union), value).dump_python(value, mode="json", **options)


class Untagged(Root):
    """An enum with a variant that has no tag."""

    @pydantic.field_validator("root", mode="wrap")
    @classmethod
    def _choose(cls, data: Any, handler: Any, info: pydantic.ValidationInfo) -> Any:
        first = handler(data)
        is_kept = first is data and not isinstance(data, str)
        return first if is_kept else choose(cls, first, data, info)

    # Pydantic would take the return annotation of `write` for the JSON Schema.
    _write = pydantic.field_serializer("root", mode="wrap", when_used="json")(
        lambda self, value, handler, info: write(self, value, handler, info)
    )
