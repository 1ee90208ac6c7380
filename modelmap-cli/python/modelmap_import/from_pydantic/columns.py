"""The `#[django(...)]` keys of a model's field."""

import textwrap
from collections.abc import Iterator
from typing import Any

from .. import registry, rust
from . import scalars, sql_options, tables, values
from .documents import Unspellable
from .scope import MARKUP, Scope
from .shapes import Named, Shape, Slot

BOUNDS = {"ge", "gt", "le", "lt"}
LENGTHS = {"min_length", "max_length"}
NUMBER = {*BOUNDS, "multiple_of", "choices"}
# The limits that each kind of column can hold.
ACCEPTS = {
    **dict.fromkeys(("integer", "positive", "float"), NUMBER),
    **dict.fromkeys(("date", "time", "datetime", "duration"), BOUNDS),
    **dict.fromkeys(("binary", "list", "set", "map"), LENGTHS),
    "bool": {"choices"},
    "decimal": {*NUMBER, "max_digits", "decimal_places"},
    "text": {
        *LENGTHS,
        "pattern",
        "email",
        "url",
        "slug",
        "allow_unicode",
        "file",
        "image",
        "upload_to",
    },
}
# A field keeps its values without these. Pydantic allows more in them than Django or a database does.
SPARE = {
    *ACCEPTS["decimal"] - {"choices"},
    *LENGTHS,
    *("pattern", "default", "title", "description"),
}
DEFAULT_PLACES = 10


def keys(
    scope: Scope, owner: Named, slot: Slot, name: str, default: rust.Node | None
) -> list[rust.Node]:
    shape = slot.shape.required()
    extra = slot.info.pop("json_schema_extra", {})
    extra = dict(extra) if isinstance(extra, dict) else {"function": extra}
    if shape.kind == "enum" or "choices" in shape.limits:
        extra.pop("choices", None)
    for key in extra:
        scope.summary.note(slot.place, f"`{key}` of json_schema_extra")

    if slot.column is None:
        found = tables.field_keys(scope, owner, slot, name)
    else:
        found = list(sql_options.field_keys(scope, owner, slot, name))
    if target := slot.target() or sql_options.target(scope, slot):
        found += _relation(scope, owner, slot, target, found)
    else:
        found += _storage(scope, slot) + _limits(scope, slot)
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


def fallbacks(
    name: str, keys: list[rust.Node]
) -> Iterator[tuple[list[rust.Node], str]]:
    """Plainer keys to try if modelmap refuses these, each with a note of what it gives up."""
    names = [it["pair"][0] if "pair" in it else it.get("word") for it in keys]
    spare = [it for it in names if it in SPARE]
    renamed = [rust.pair("rename", rust.text(f"{name}_value"))]

    def without(dropped: list[Any]) -> tuple[list[rust.Node], str]:
        kept = [key for key, it in zip(keys, names, strict=True) if it not in dropped]
        listed = ", ".join(f"`{it}`" for it in dropped)
        return kept, f"{listed}, which Django cannot take as it is"

    yield from (without([it]) for it in spare)
    yield renamed + keys, f"its name, so Django has `{name}_value`"
    if len(spare) > 1:
        yield without(spare)
    # If none helps, the objection is to the field as it was.
    yield keys, ""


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
    if owner.kind != "model" or owner.table is not None:
        return wanted
    keys = (it for it in owner.slots if it.target() and not it.is_to_many())
    if any(wanted == f"{rust.snake_case(it.name)}_id" for it in keys):
        reason = "a foreign key has its column"
    elif wanted == "id" and not slot.can_be_key():
        reason = "it cannot be the primary key"
    else:
        return wanted
    scope.summary.note(
        slot.place, f"named `{wanted}_value` except in JSON, since {reason}"
    )
    return f"{wanted}_value"


def _relation(
    scope: Scope, owner: Named, slot: Slot, target: Named, given: list[rust.Node]
) -> list[rust.Node]:
    found = (
        [rust.flag("symmetrical", False)]
        if target is owner and slot.is_to_many()
        else []
    )
    if any(it.get("pair", [""])[0] == "related_name" for it in given):
        return found
    # Django's own reverse name would clash with a field that leads back.
    model = tables.class_name(scope, owner).lower()
    names = {
        rust.snake_case(it.name).removesuffix(
            "_id" if sql_options.target(scope, it) else ""
        )
        for it in target.slots
    }
    if {model, f"{model}_set"} & names:
        reverse = f"{model}_{'_'.join(rust.words(slot.name)).lower()}_set"
        found.append(rust.pair("related_name", rust.text(reverse)))
    return found


def _storage(scope: Scope, slot: Slot) -> list[rust.Node]:
    """The keys that choose the column, where the type alone would choose another."""
    shape = slot.shape.required()
    target = shape.named
    if slot.field_class:
        return [rust.pair("field", rust.text(slot.field_class))]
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
    accepted = ACCEPTS.get(kind, set())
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
        scope.summary.note(
            slot.place, f"a column needs `decimal_places`, so it has `{places}`"
        )
    for key in [key for key in limits if key in accepted]:
        try:
            found.append(_limit(scope, shape, key, limits[key]))
        except Unspellable:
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
    # An exclusive bound may lie just outside the integer's type.
    if key in NUMBER and not (key in BOUNDS and registry.kind(shape.kind) == "integer"):
        return rust.pair(key, values.attribute(scope, shape, value))
    if value is True:
        return rust.word(key)
    return rust.pair(
        key, rust.literal(value) if isinstance(value, int) else rust.text(str(value))
    )
