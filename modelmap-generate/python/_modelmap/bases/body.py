"""Joins what a struct declares with the body of a hand-written class."""

import dataclasses
from collections.abc import Mapping, Sequence
from typing import Any

from django.core.exceptions import ImproperlyConfigured
from django.db import models
from django.db.models.options import normalize_together

# Both sides may add to these options of `Meta`.
LISTS = {"constraints", "indexes", "permissions", "unique_together"}


@dataclasses.dataclass(frozen=True)
class InPython:
    """A field with `managed = false`: Python declares it, and Rust reads its column."""

    column: str | None = None
    null: bool = False


@dataclasses.dataclass(frozen=True)
class Declaration:
    """A struct's class statement, which has not become a class."""

    bases: Sequence[Any]
    members: Mapping[str, Any]
    meta: type


def declare(name: str, bases: Sequence[Any], body: dict[str, Any]) -> Declaration:
    """Takes the place of a metaclass."""
    bases, meta = body.pop("__orig_bases__", bases), body.pop("Meta", object)
    is_kept = {"__doc__", "__str__"}.__contains__
    members = {k: v for k, v in body.items() if is_kept(k) or not k.startswith("__")}
    return Declaration(bases, members, meta)


def join_members(
    label: str, written: Mapping[str, Any], declared: Mapping[str, Any]
) -> dict[str, Any]:
    """The fields come in the struct's order, and then those that only Python has."""
    body = {}
    for name, member in declared.items():
        if name not in written:
            body.update({} if isinstance(member, InPython) else {name: member})
        elif _is_column(member):
            raise ImproperlyConfigured(
                f"{label}.{name} is declared both in Python and in Rust. Remove it from "
                "the class, or give the struct's field `#[django(managed = false)]`."
            )
        else:
            body[name] = written[name]
    body.update(written)
    for member in body.values():
        # Django orders fields by when they were made, and `isinstance` would wake a lazy object.
        if issubclass(type(member), models.Field) and not member.auto_created:
            member.creation_counter = models.Field.creation_counter
            models.Field.creation_counter += 1
    return body


def _is_column(member: Any) -> bool:
    return isinstance(member, models.Field) and not isinstance(
        member, models.CompositePrimaryKey
    )


def join_meta(label: str, written: Any, inherited: Any, declared: type) -> Any:
    """The class's own `Meta` with the struct's options, if it has or needs one."""
    options = {key: getattr(declared, key) for key in dir(declared) if key[0] != "_"}
    # A child of an abstract model is not abstract.
    options["abstract"] = "abstract" in vars(declared)
    options.setdefault("proxy", False)
    changes = {}
    for key, value in options.items():
        default = False if key in ("abstract", "proxy") else None
        current = getattr(written or inherited, key, default)
        if key in LISTS:
            tidy: Any = normalize_together if key == "unique_together" else list
            current = list(tidy(current or ()))
            value = [*current, *(it for it in tidy(value) if it not in current)]
        elif written and key in vars(written) and current != value:
            raise ImproperlyConfigured(
                f"{label} has `Meta.{key} = {current!r}`, and its struct says {value!r}. "
                "Make the two agree."
            )
        if current != value:
            changes[key] = value
    if changes and not written:
        return type("Meta", (inherited,) if inherited else (), changes)
    for key, value in changes.items():
        setattr(written, key, value)
    return written
