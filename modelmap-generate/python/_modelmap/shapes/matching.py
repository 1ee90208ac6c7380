"""Matches the fields and variants of an old shape with those of a new one."""

from __future__ import annotations

from typing import Any

from .nodes import COLUMN, JSON, NAMELESS, Carry, Node, names_read, within
from .reading import is_untagged
from .scalars import unchanged


def holds_data(value: Any) -> bool:
    return value is not None and value not in ("", [], {})


def namesakes(old: list[Node], new: list[Node]) -> tuple[dict[str, Node], list[Node]]:
    """The new part for each old name, and the new parts that have no old one."""
    before = {one["name"]: one for one in old}
    # A former name that the old shape gave too is of an earlier change.
    heirs = {
        one["was"]: one
        for one in new
        if one.get("was") in before
        and before.get(one["name"], {}).get("was") != one["was"]
    }
    taken = {id(one) for one in heirs.values()}
    for one in new:
        if id(one) not in taken and one["name"] in before.keys() - heirs.keys():
            heirs[one["name"]] = one
            taken.add(id(one))
    return heirs, [one for one in new if id(one) not in taken]


def successors_of(old: list[Node], new: list[Node]) -> dict[str, Node]:
    """As `namesakes`, or else by a spelling that is a new part's, or an alias."""
    heirs, fresh = namesakes(old, new)
    for part in old:
        spelt = part["writes"]
        # That two variants have one number says nothing of what they mean.
        if part["name"] in heirs or not isinstance(spelt, str):
            continue
        for one in new:
            is_alias = spelt in names_read(one)[1:]
            if is_alias or (spelt in names_read(one) and any(one is f for f in fresh)):
                heirs.setdefault(part["name"], one)
        # A part may also go back to the spelling that was its alias.
        for one in (one for one in fresh if one["writes"] in names_read(part)[1:]):
            if not any(one is heir for heir in heirs.values()):
                heirs.setdefault(part["name"], one)
    return heirs


def changes_default(old: Node, new: Node) -> bool:
    """Whether a key that Rust leaves out would stand for another value."""
    kinds = {old.get("default"), new.get("default")}
    return "omitted" in old and kinds == {"function", "type"}


def gone_message(what: str, name: str, can_rename: bool = True) -> str:
    renamed = f'`#[django(renamed_from = "{name}")]`'
    remedy = renamed if can_rename else "`#[serde(alias)]`"
    return f"the {what} `{name}` is gone; change the rows first, or rename it with {remedy}"


def as_enums(old: Node, new: Node) -> tuple[Node, Node, bool]:
    """Both as enums, and whether they are two versions of one.

    Any other type counts as an untagged enum of one variant. So does an enum that
    moves into an untagged one, or out of it.
    """
    is_own = [one["is"] == "enum" for one in (old, new)]
    if all(is_own) and not successors_of(old["variants"], new["variants"]):
        is_bare = [one["layout"] == "untagged" for one in (old, new)]
        is_own = is_bare if any(is_bare) else is_own
    before, after = (
        one if own else {"layout": "untagged", "variants": [{**NAMELESS, "body": one}]}
        for one, own in zip((old, new), is_own, strict=True)
    )
    return before, after, all(is_own)


def mode_of(enum: Node) -> int:
    return COLUMN if enum["layout"] == "value" else JSON


def spelling_of(enum: Node, variant: Node) -> Any:
    """The JSON of a variant that holds nothing."""
    names = names_read(variant)
    name = variant["writes"] if variant["writes"] in names or not names else names[0]
    if is_untagged(enum, variant):
        return None
    return {enum["tag"]: name} if "tag" in enum else name


def with_spelling(enum: Node, value: Any, spelling: Any) -> Any:
    """The keys beside a tag stay: they may be those of a struct around the enum."""
    if not isinstance(spelling, dict):
        return spelling
    rest = value.items() if "tag" in enum else ()
    return {**{key: one for key, one in rest if key != enum["tag"]}, **spelling}


def is_held_alike(old: Node, variant: Node, new: Node, heir: Node) -> bool:
    """Whether both variants have their content in the same place."""

    def place(enum: Node, one: Node) -> tuple[str, Any]:
        if is_untagged(enum, one) or enum["layout"] == "internal":
            return "whole", None
        return enum["layout"], enum.get("content")

    return "body" in heir and place(old, variant) == place(new, heir)


def holding_as(enum: Node, variant: Node, value: Any, carry: Carry, held: Any) -> Any:
    """`value` with what its variant holds carried."""
    if held is None or carry is unchanged:
        return value
    if is_untagged(enum, variant):
        return carry(held)
    if enum["layout"] == "internal":
        carried = carry(held)
        carried = {carried: None} if isinstance(carried, str) else carried
        return {enum["tag"]: value[enum["tag"]], **carried}
    key = enum.get("content", next(iter(value)))
    return {**value, key: within(key, carry, held)}
