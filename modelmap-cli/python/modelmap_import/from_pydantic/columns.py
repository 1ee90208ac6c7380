"""The `#[django(...)]` keys of a model's field."""

import textwrap
from typing import Any

from .. import registry, rust
from . import annotations, scalars, values
from .scope import MARKUP, Scope
from .shapes import Named, Shape, Slot

BOUNDS = {"ge", "gt", "le", "lt"}
LENGTHS = {"min_length", "max_length"}
NUMBER = {*BOUNDS, "multiple_of", "choices"}
# The limits that each kind of column can hold.
ACCEPTS = {
    **dict.fromkeys(("integer", "float"), NUMBER),
    **dict.fromkeys(("date", "time", "datetime", "duration"), BOUNDS),
    **dict.fromkeys(("binary", "list", "set", "map"), LENGTHS),
    "bool": {"choices"},
    "decimal": {*NUMBER, "max_digits", "decimal_places"},
    "text": {
        *LENGTHS,
        "pattern",
        "email",
        "slug",
        "allow_unicode",
        "file",
        "image",
        "upload_to",
    },
}
DEFAULT_PLACES = 10
KEYLESS = (*values.JSON, "model", "bytes", "flags")


def keys(
    scope: Scope, owner: Named, slot: Slot, default: rust.Node | None
) -> list[rust.Node]:
    shape = slot.shape.required()
    extra = slot.info.pop("json_schema_extra", {})
    extra = dict(extra) if isinstance(extra, dict) else {"function": extra}
    if shape.kind == "text":
        annotations.text_class(shape.limits, extra)
    if shape.kind == "enum" or "choices" in shape.limits:
        extra.pop("choices", None)
    for key in extra:
        scope.notes.add(slot.place, f"`{key}` of json_schema_extra")

    found = _storage(scope, owner, slot) + _limits(scope, slot)
    if default:
        found.append(rust.pair("default", default))
    if default == rust.text("") and shape is slot.shape:
        found.append(rust.word("blank"))
    if slot.info.pop("frozen", False):
        found.append(rust.flag("editable", False))
    if title := slot.info.pop("title", None):
        found.append(rust.pair("title", rust.text(title)))
    if (description := slot.info.get("description")) and not doc(description):
        found.append(rust.pair("description", rust.text(slot.info.pop("description"))))
    return found


def doc(description: str) -> str:
    """The description as a doc comment, if modelmap reads that back as the same text."""
    text = "\n".join(
        textwrap.wrap(description, 88, break_long_words=False, break_on_hyphens=False)
    )
    is_same = (
        description.isprintable()
        and text.replace("\n", " ") == description.strip() == description
    )
    return text if is_same and not MARKUP.search(text) else ""


def name(scope: Scope, owner: Named, slot: Slot, wanted: str) -> str:
    """The field's name, unless that would mean something else to Django."""
    shape = slot.shape.required()
    keys = {
        f"{it.name}_id" for it in owner.slots if it.shape.required().kind == "model"
    }
    may_be_none = slot.shape.kind == "option" and shape.kind not in (
        "i32",
        "i64",
        "uuid",
    )
    if owner.kind == "model" and wanted in keys:
        reason = "a foreign key has its column"
    elif (
        owner.kind == "model"
        and wanted == "id"
        and (may_be_none or shape.kind in KEYLESS)
    ):
        reason = "it cannot be the primary key"
    else:
        return wanted
    scope.notes.add(
        slot.place, f"named `{wanted}_value` except in JSON, since {reason}"
    )
    return f"{wanted}_value"


def _storage(scope: Scope, owner: Named, slot: Slot) -> list[rust.Node]:
    """The keys that decide between a relation, JSON and a column."""
    shape = slot.shape.required()
    target = shape.items[0].named if shape.is_to_many() else shape.named
    if target and target.kind == "model":
        found = (
            [rust.flag("symmetrical", False)]
            if target is owner and shape.is_to_many()
            else []
        )
        # Django's own reverse name would clash with a field that leads back.
        model = scope.names[owner].lower()
        if {model, f"{model}_set"} & {rust.snake_case(it.name) for it in target.slots}:
            reverse = f"{model}_{'_'.join(rust.words(slot.name)).lower()}_set"
            found.append(rust.pair("related_name", rust.text(reverse)))
        return found
    if target and shape.kind == "flags":
        return [rust.pair("flags", rust.code(scope.names[target]))]
    if target and shape.kind == "enum" and isinstance(next(iter(target.values)), int):
        # A Python `int` is 32 bits wide, where modelmap would pick the smallest column.
        size = "Big" if scalars.integer(list(target.values)) == "i64" else ""
        return [rust.pair("field", rust.text(f"{size}IntegerField"))]
    return (
        [rust.word("json")]
        if any(part.kind == "model" for part in shape.walk())
        else []
    )


def _limits(scope: Scope, slot: Slot) -> list[rust.Node]:
    """Takes the limits that the column can hold out of its shape."""
    shape, found = slot.shape.required(), []
    kind = registry.kind(shape.kind) or shape.kind
    accepted = () if shape.is_to_many() else ACCEPTS.get(kind, ())
    if kind == "text" and shape.kind != "text":
        # The type chooses the class, so only its length is left to say.
        accepted = LENGTHS
    limits = shape.limits
    if (
        shape.kind == "decimal"
        and "decimal_places" not in limits
        and "max_digits" in limits
    ):
        limits["decimal_places"] = places = min(
            DEFAULT_PLACES, limits["max_digits"] // 2
        )
        scope.notes.add(
            slot.place, f"a column needs `decimal_places`, so it has {places}"
        )
    for key in [key for key in limits if key in accepted]:
        try:
            found.append(_limit(scope, shape, key, limits[key]))
        except values.Unspellable:
            continue
        del limits[key]
    return found


def _limit(scope: Scope, shape: Shape, key: str, value: Any) -> rust.Node:
    if key == "choices":
        entries = [
            (values.attribute(scope, shape, it), label) for it, label in value.items()
        ]
        listed = (
            rust.sequence([it, rust.text(label)], is_tuple=True) if label else it
            for it, label in entries
        )
        return rust.pair(key, rust.sequence(listed))
    if key in NUMBER:
        return rust.pair(key, values.attribute(scope, shape, value))
    if value is True:
        return rust.word(key)
    return rust.pair(
        key, rust.literal(value) if isinstance(value, int) else rust.text(str(value))
    )
