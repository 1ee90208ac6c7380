"""The Rust file: its enums and unions, and the structs."""

import re

from .. import rust
from . import scalars
from .scope import Scope, doc, variants
from .shapes import Named, Notes, Shape
from .structs import struct

WORDS = re.compile(r"([A-Z][a-z]+)+")
VARIANTS = {
    "i32": "Integer",
    "i64": "Integer",
    "f64": "Float",
    "datetime": "DateTime",
    "naive": "DateTime",
}


def file(named: list[Named], notes: Notes) -> rust.Node:
    structs = [it for it in named if it.kind in ("model", "record")]
    # A union that was merged into a larger one is not needed.
    parts = [part for it in structs for slot in it.slots for part in slot.shape.walk()]
    used = dict.fromkeys(
        part.named for part in parts if part.named and part.named not in structs
    )
    hashed = {part.items[0].named for part in parts if part.kind in ("set", "map")}
    scope = Scope([*used, *structs], notes)
    items = [
        _union(scope, it) if it.kind == "union" else _enum(scope, it, it in hashed)
        for it in used
    ]
    items += [struct(scope, it) for it in structs]
    return {
        "uses": sorted(scope.uses),
        "items": items,
        "functions": list(scope.functions.values()),
    }


def _enum(scope: Scope, named: Named, is_hashed: bool) -> rust.Node:
    names = variants(named)
    is_text = isinstance(next(iter(names)), str)
    is_snake = is_text and all(
        WORDS.fullmatch(name) and rust.snake_case(name) == value
        for value, name in names.items()
    )
    members = []
    for value, name in names.items():
        is_renamed = is_text and not is_snake and name != value
        label = named.values[value][1]
        has_label = label and label != " ".join(rust.words(name))
        attributes = [
            rust.group(
                "serde", [rust.pair("rename", rust.text(value))] if is_renamed else []
            ),
            rust.group(
                "django", [rust.pair("label", rust.text(label))] if has_label else []
            ),
        ]
        members.append(
            {
                "name": name,
                "attributes": attributes,
                "discriminant": None if is_text else value,
            }
        )

    derives = [
        "Clone",
        "Copy",
        "Debug",
        "PartialEq",
        "Eq",
        *(["Hash"] if is_hashed else []),
    ]
    if is_text:
        derives = scope.derives(*derives, modelmap="DjangoChoices")
        attributes = [
            rust.group(
                "serde",
                [rust.pair("rename_all", rust.text("snake_case"))] if is_snake else [],
            )
        ]
    else:
        # serde's own derives would write the variant's name, where Pydantic writes its number.
        is_flags = named.kind == "flags"
        paths = (
            []
            if is_flags
            else ["serde_repr::Serialize_repr", "serde_repr::Deserialize_repr"]
        )
        derives += map(scope.use, [*paths, "modelmap::DjangoChoices"])
        attributes = [
            rust.group("repr", [rust.word(scalars.integer(list(names)))]),
            rust.group("django", [rust.word("flags")] if is_flags else []),
        ]
    item = {"name": scope.names[named], "doc": doc(named.doc), "is_enum": True}
    return {**item, "derives": derives, "attributes": attributes, "members": members}


def _union(scope: Scope, named: Named) -> rust.Node:
    members, taken = [], set[str]()
    for shape in sorted(named.members, key=_greed):
        name = (
            scope.names[shape.named]
            if shape.named
            else VARIANTS.get(shape.kind, shape.kind.title())
        )
        members.append(
            {"name": rust.unused(name, taken), "type": scope.type(shape, named)}
        )
    return {
        "name": scope.names[named],
        "is_enum": True,
        "derives": scope.derives("Clone", "Debug", "PartialEq", modelmap="DjangoField"),
        "attributes": [rust.group("serde", [rust.word("untagged")])],
        "members": members,
    }


def _greed(shape: Shape) -> tuple[bool, bool, int]:
    """Pydantic takes the member that fits best and serde the first that fits, so the picky ones lead."""
    fields = len(shape.named.slots) if shape.named else 0
    return shape.kind == "decimal", shape.kind in ("f64", "text", "map"), -fields
