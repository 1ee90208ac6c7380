"""A field's default, once for Django's rows and once for JSON that omits the field."""

import collections
import datetime
import decimal
import dis
import enum
import sys
import typing
import uuid
from dataclasses import dataclass, field
from typing import Any

from .. import rust
from . import classes, losses, union_items, values
from .documents import Unspellable, plain
from .scope import Scope
from .shapes import MISSING, Named, Slot, Unmapped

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
    *(datetime.date, datetime.time, datetime.datetime, datetime.timedelta),
    uuid.UUID,
    collections.deque,
    collections.OrderedDict,
)
ZONES = {"datetime", "dt", "timezone", "utc", "UTC"}
NOW = rust.python("timezone.now", ["from django.utils import timezone"])
# By the field's kind and the name of a function: what Django and what Rust calls in its place.
FRESH: dict[tuple[str, str], tuple[rust.Node | None, str, str]] = {
    ("uuid", "uuid4"): (
        rust.python("uuid.uuid4", ["import uuid"]),
        "uuid::Uuid",
        "new_v4()",
    ),
    # Django would put the UUID itself into the attribute.
    ("text", "str uuid4"): (None, "uuid::Uuid", "new_v4().to_string()"),
    ("text", "hex uuid4"): (None, "uuid::Uuid", "new_v4().simple().to_string()"),
    ("datetime", "now"): (NOW, "chrono::Utc", "now()"),
    ("datetime", "utcnow"): (NOW, "chrono::Utc", "now()"),
    ("naive", "now"): (None, "chrono::Local", "now().naive_local()"),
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


def of(scope: Scope, owner: Named, slot: Slot, rust_type: str) -> Default:
    value, shape = slot.default, slot.shape.required()
    if slot.is_extra:
        return Default(rust.code("{}"))
    if slot.factory:
        if not _is_constant(slot.factory, ()):
            return _fresh(scope, owner, slot, rust_type)
        try:
            value = slot.factory()
        except (TypeError, ValueError):
            return _none(scope, slot, "a factory that fails")
    if value is MISSING or (value is None and slot.shape.kind == "option"):
        # serde reads an absent `Option` as `None`.
        return Default()
    try:
        expression = values.expression(scope, slot.shape, value)
        django = None if slot.target() else values.attribute(scope, shape, value)
    except Unspellable:
        return _none(
            scope, slot, f"the default, a `{type(value).__name__}` that has no literal"
        )
    if plain(value) not in shape.limits.get("choices", [plain(value)]):
        # Pydantic does not validate a default, and Django's forms would refuse this one.
        scope.summary.note(
            slot.place, "Django gets no default, since it is not a choice"
        )
        django = None
    if expression in ZEROS:
        return Default(django, [rust.word("default")])
    return Default(django, _call(scope, owner, slot, rust_type, expression))


def _none(scope: Scope, slot: Slot, note: str, cause: str = "") -> Default:
    scope.summary.note(slot.place, note, cause)
    scope.summary.lose(slot.place, losses.DEFAULT)
    return Default()


def _call(
    scope: Scope, owner: Named, slot: Slot, rust_type: str, body: str
) -> list[rust.Node]:
    name = "_".join(rust.words(f"default {scope.names[owner]} {slot.name}")).lower()
    return [rust.pair("default", rust.text(scope.function(name, rust_type, body)))]


def _fresh(scope: Scope, owner: Named, slot: Slot, rust_type: str) -> Default:
    """For a factory that gives another value each time."""
    factory, shape = slot.factory, slot.shape.required()
    forms = [("{}", shape)]
    if shape.named and shape.kind == "union":
        members = union_items.variants(scope, shape.named)
        forms = [
            (f"{scope.names[shape.named]}::{name}({{}})", it) for name, it in members
        ]
    for form, member in forms:
        if known := FRESH.get((member.kind, _called(factory))):
            django, path, call = known
            body = form.format(f"{scope.use(path)}::{call}")
            body = f"Some({body})" if slot.shape.kind == "option" else body
            django = django if member is shape else None
            if not django and owner.kind == "model":
                scope.summary.note(
                    slot.place, "the factory runs in Rust, and not in Django"
                )
            return Default(django, _call(scope, owner, slot, rust_type, body))
    module, name = (
        getattr(factory, "__module__", None) or "",
        getattr(factory, "__name__", ""),
    )
    is_importable = getattr(sys.modules.get(module), name, None) is factory
    takes_data = getattr(getattr(factory, "__code__", None), "co_argcount", 0) > len(
        getattr(factory, "__defaults__", None) or ()
    )
    is_column = not shape.named and not shape.items
    if is_importable and is_column and not takes_data and owner.kind == "model":
        text = f"the factory {module}.{name} runs in Django, and not in Rust"
        _none(scope, slot, text, cause="a factory that Django calls")
        return Default(rust.python(f"{module}.{name}", [f"import {module}"]))
    return _none(scope, slot, f"the factory `{name or type(factory).__name__}`")


def _called(factory: Any) -> str:
    """The function of the standard library that the factory is, or the names that it only calls."""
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
    return "" if has_arithmetic else " ".join(sorted(names))


def _is_constant(factory: Any, within: tuple[type, ...]) -> bool:
    """Whether the factory gives the same value each time, as `lambda: ["a"]` does."""
    if (typing.get_origin(factory) or factory) in PURE:
        return True
    if isinstance(factory, type):
        return _has_constant_defaults(factory, within)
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
        name in members
        or (
            isinstance(space.get(name), type)
            and (space[name] in enums or _is_constant(space[name], within))
        )
        for name in code.co_names
    )


def _has_constant_defaults(cls: type, within: tuple[type, ...]) -> bool:
    """Whether the class is a model or a `TypedDict` that makes the same value each time."""
    if cls in within or not (classes.is_model(cls) or classes.is_typed_dict(cls)):
        return False
    try:
        factories = [it.factory for it in classes.slots(cls, {}) if it.factory]
    except Unmapped:
        return False
    return all(_is_constant(it, (*within, cls)) for it in factories)
