"""A field's default, once for Django's rows and once for JSON that omits the field."""

import datetime
import decimal
import dis
import enum
import sys
import uuid
from dataclasses import dataclass, field
from typing import Any

from .. import rust
from . import values
from .scope import Scope
from .shapes import MISSING, Named, Slot

# Calling these twice gives the same value.
PURE = (
    list,
    dict,
    set,
    frozenset,
    tuple,
    str,
    bytes,
    int,
    float,
    bool,
    decimal.Decimal,
    datetime.timedelta,
)
ZONES = {"datetime", "dt", "timezone", "utc", "UTC"}
NOW = rust.python("timezone.now", ["from django.utils import timezone"])
# By the field's kind and the name of a function: what Django and what Rust calls in its place.
FRESH = {
    ("uuid", "uuid4"): (
        rust.python("uuid.uuid4", ["import uuid"]),
        "uuid::Uuid",
        "new_v4()",
    ),
    ("datetime", "now"): (NOW, "chrono::Utc", "now()"),
    ("datetime", "utcnow"): (NOW, "chrono::Utc", "now()"),
    ("naive", "utcnow"): (NOW, "chrono::Utc", "now().naive_utc()"),
    ("date", "today"): (
        rust.python("datetime.date.today", ["import datetime"]),
        "chrono::Local",
        "now().date_naive()",
    ),
}
# The expressions that equal `Default::default()`.
ZEROS = {
    "None",
    "false",
    "0",
    "0.0",
    '"".to_owned()',
    "vec![]",
    "[].into()",
    'b"".to_vec()',
}


@dataclass
class Default:
    django: rust.Node | None = None
    serde: list[rust.Node] = field(default_factory=list)


def of(scope: Scope, owner: Named, slot: Slot) -> Default:
    value, shape = slot.default, slot.shape.required()
    if slot.factory:
        if not _is_constant(slot.factory):
            return _fresh(scope, owner, slot)
        value = slot.factory()
    if value is MISSING or (value is None and slot.shape.kind == "option"):
        # serde reads an absent `Option` as `None`.
        return Default()
    try:
        expression = values.expression(scope, slot.shape, value)
        django = None if shape.is_to_many() else values.attribute(scope, shape, value)
    except values.Unspellable:
        scope.notes.add(
            slot.place, f"the default, a {type(value).__name__} that has no literal"
        )
        return Default()
    if values.plain(value) not in shape.limits.get("choices", [values.plain(value)]):
        # Pydantic does not validate a default, and Django's forms would refuse this one.
        scope.notes.add(slot.place, "Django gets no default, since it is not a choice")
        django = None
    is_zero = expression in ZEROS or (shape.is_to_many() and not value)
    return Default(
        django,
        [rust.word("default")] if is_zero else _call(scope, owner, slot, expression),
    )


def _call(scope: Scope, owner: Named, slot: Slot, body: str) -> list[rust.Node]:
    name = "_".join(rust.words(f"default {scope.names[owner]} {slot.name}")).lower()
    name = scope.function(name, scope.type(slot.shape, owner), body)
    return [rust.pair("default", rust.text(name))]


def _fresh(scope: Scope, owner: Named, slot: Slot) -> Default:
    """For a factory that gives another value each time."""
    factory, kind = slot.factory, slot.shape.required().kind
    if known := FRESH.get((kind, _called(factory))):
        django, path, call = known
        body = f"{scope.use(path)}::{call}"
        body = f"Some({body})" if slot.shape.kind == "option" else body
        return Default(django, _call(scope, owner, slot, body))
    module, name = (
        getattr(factory, "__module__", None) or "",
        getattr(factory, "__name__", ""),
    )
    is_importable = getattr(sys.modules.get(module), name, None) is factory
    takes_data = getattr(getattr(factory, "__code__", None), "co_argcount", 0) > len(
        getattr(factory, "__defaults__", None) or ()
    )
    is_column = not slot.shape.required().named and not slot.shape.required().items
    if is_importable and is_column and not takes_data and owner.kind == "model":
        scope.notes.add(
            slot.place, f"the factory {module}.{name} runs in Django, and not in Rust"
        )
        return Default(rust.python(f"{module}.{name}", [f"import {module}"]))
    scope.notes.add(slot.place, f"the factory `{name or type(factory).__name__}`")
    return Default()


def _called(factory: Any) -> str:
    """The function of the standard library that the factory is, or that it only calls."""
    name = str(getattr(factory, "__name__", ""))
    if factory is uuid.uuid4 or getattr(factory, "__self__", None) in (
        datetime.datetime,
        datetime.date,
    ):
        return name
    code = getattr(factory, "__code__", None)
    if not code or code.co_argcount or code.co_freevars:
        return ""
    names = set(code.co_names) - ZONES - {"uuid", "date"}
    has_arithmetic = any(
        it.opname.startswith("BINARY") for it in dis.get_instructions(code)
    )
    return str(names.pop()) if len(names) == 1 and not has_arithmetic else ""


def _is_constant(factory: Any) -> bool:
    """Whether the factory gives the same value each time, as `lambda: ["a"]` does."""
    if factory in PURE:
        return True
    code = getattr(factory, "__code__", None)
    if not code or code.co_argcount or code.co_freevars:
        return False
    if any(hasattr(constant, "co_code") for constant in code.co_consts):
        return False
    space = {**factory.__builtins__, **factory.__globals__}
    enums = [
        space[name]
        for name in code.co_names
        if isinstance(space.get(name), enum.EnumMeta)
    ]
    members = {member for cls in enums for member in cls.__members__}
    return all(
        name in members or space.get(name) in (*PURE, *enums) for name in code.co_names
    )
