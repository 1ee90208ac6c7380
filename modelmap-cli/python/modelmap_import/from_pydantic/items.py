"""The Rust file: its newtypes, enums, unions and structs."""

import re

from .. import rust
from . import scalars, union_items
from .options import Options
from .scope import Scope, doc, variants
from .shapes import Named, Shape
from .structs import struct
from .summary import Summary
from .unions import STRUCTS

WORDS = re.compile(r"([A-Z][a-z]+)+")


def file(structs: list[Named], options: Options, summary: Summary) -> rust.Node:
    parts = [part for it in structs for slot in it.slots for part in slot.shape.walk()]
    used = dict.fromkeys(
        part.named for part in parts if part.named and part.kind not in STRUCTS
    )
    hashed = {part.items[0].named for part in parts if part.kind in ("set", "map")}
    scope = Scope([*used, *structs], options, summary)
    items = [
        union_items.item(scope, it)
        if it.kind == "union"
        else _enum(scope, it, it in hashed)
        for it in used
    ]
    items += [struct(scope, it) for it in structs]
    items[:0] = [_newtype(scope, name, *key) for key, name in scope.newtypes.items()]
    return {
        "uses": sorted(scope.uses),
        "items": items,
        "functions": list(scope.functions.values()),
    }


def _newtype(scope: Scope, name: str, kind: str, adapter: str) -> rust.Node:
    value = {
        "name": "value",
        "type": scope.type(Shape(kind), None),
        "attributes": [rust.group("serde", [scope.adapter(adapter)])],
    }
    return {
        "name": name,
        "derives": scope.derives("Clone", "Debug", "PartialEq", modelmap="DjangoField"),
        "attributes": [rust.group("serde", [rust.word("transparent")])],
        "members": [value],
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
        member, label = named.values[value]
        django = [rust.pair("value", rust.text(member))] if named.stores_names else []
        if label and label != " ".join(rust.words(name)):
            django.append(rust.pair("label", rust.text(label)))
        attributes = [
            rust.group(
                "serde", [rust.pair("rename", rust.text(value))] if is_renamed else []
            ),
            rust.group("django", django),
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
