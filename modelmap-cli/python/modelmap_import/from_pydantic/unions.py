"""Which member of a union Pydantic picks, and what serde needs in order to pick the same."""

import itertools
from typing import Any

from . import classes
from .scalars import NUMBERS
from .shapes import Named, Shape

# Python's `datetime` may have a zone or not, and chrono has a type for each.
TIMESTAMP = [Shape("datetime"), Shape("naive")]
CLOCKS = {"date", "time", "datetime", "naive"}
STRUCTS = ("model", "record")
# The types of JSON. serde also reads a struct from an array and an enum from an object, so the
# members of those types have to come first.
NUMBER, ARRAY, OBJECT, TEXT = range(4)
# How well Pydantic finds that JSON fits a type.
EXACT, STRICT, LAX = range(3)


def is_all_text(members: list[Shape]) -> bool:
    """Whether the union takes any text and nothing else, as `Literal["a"] | str` does."""
    others = [it for it in members if it.kind != "text" or it.adapter]
    return len(others) < len(members) and all(_texts(it) for it in others)


def is_left_to_right(union: Named) -> bool:
    return union.config.get("union_mode") == "left_to_right"


def ordered(union: Named) -> list[Shape]:
    """The members in the order in which they win a tie."""
    structs = _struct_ranks(union)

    def rank(shape: Shape) -> tuple[int, int]:
        if is_left_to_right(union):
            return _json_type(shape), EXACT
        exactness = EXACT if _is_literal(shape) else _exactness(shape, structs)
        return _json_type(shape), exactness

    return sorted(union.members, key=rank)


def needs_trial(union: Named) -> bool:
    """Whether the first member that serde can read may be the wrong one."""
    # What serde buffers for an untagged enum has no numbers as keys.
    has_number_keys = any(
        part.kind == "map" and _json_type(part.items[0]) == NUMBER
        for part in Shape("union", named=union).reach()
    )
    return has_number_keys or bool(_rivals(union))


def is_in_doubt(union: Named) -> bool:
    """Whether Pydantic's choice may depend on something that Rust does not check."""
    if callable(union.config.get("discriminator")):
        return True
    parts = [part for rival in _rivals(union) for part in rival.walk()]
    structs = [it.named for it in parts if it.named and it.kind in STRUCTS]
    parts += [part for it in structs for slot in it.slots for part in slot.shape.walk()]
    return any(part.limits.keys() - {"choices"} for part in parts) or any(
        classes.decorated(it.cls, "field_validators", "model_validators")
        for it in structs
    )


def _rivals(union: Named) -> list[Shape]:
    pairs = itertools.combinations(union.members, 2)
    tag = union.config.get("discriminator")
    return [it for pair in pairs if _overlap(*pair, tag) for it in pair]


def _overlap(one: Shape, other: Shape, tag: Any) -> bool:
    kinds, json_type = {one.kind, other.kind}, _json_type(one)
    if json_type != _json_type(other):
        return False
    if json_type == NUMBER:
        return "choices" in {*one.limits, *other.limits} and "bool" not in kinds
    if json_type == TEXT:
        return bool(kinds & CLOCKS and kinds - CLOCKS)
    if not any(part.kind in STRUCTS for part in (*one.walk(), *other.walk())):
        return False
    return not (one.named and other.named and _have_tags(one.named, other.named, tag))


def _have_tags(one: Named, other: Named, tag: Any) -> bool:
    """Whether a key that each document has tells the two apart."""

    def tags(named: Named) -> dict[str, set[str]]:
        slots = (it for it in named.slots if it.is_required() or it.name == tag)
        return {slot.written: texts for slot in slots if (texts := _texts(slot.shape))}

    ours, theirs = tags(one), tags(other)
    return any(ours[key].isdisjoint(theirs[key]) for key in ours.keys() & theirs.keys())


def _texts(shape: Shape) -> set[str]:
    """The values of an enum of texts."""
    values = shape.named.values if shape.named else {}
    return {value for value in values if isinstance(value, str)}


def _is_literal(shape: Shape) -> bool:
    return "choices" in shape.limits or bool(
        shape.named and shape.named.values and not shape.named.cls
    )


def _json_type(shape: Shape) -> int:
    if shape.kind in ("list", "set", "tuple"):
        return ARRAY
    if shape.kind in (*STRUCTS, "map", "union"):
        return OBJECT
    is_number = shape.kind in (*NUMBERS, "enum")
    return NUMBER if is_number and not _texts(shape) else TEXT


def _struct_ranks(union: Named) -> dict[Named, int]:
    """The exactness of each struct that the union reaches.

    Structs hold each other in cycles, so each rank starts at its best and worsens until all agree.
    """
    ranks = {
        part.named: EXACT if classes.is_typed_dict(part.named.cls) else STRICT
        for part in Shape("union", named=union).reach()
        if part.named and part.kind in STRUCTS
    }
    before = None
    while ranks != before:
        before = dict(ranks)
        for named, rank in reversed(before.items()):
            required = (it.shape for it in named.slots if it.is_required())
            ranks[named] = max([rank, *(_exactness(it, ranks) for it in required)])
    return ranks


def _exactness(shape: Shape, structs: dict[Named, int]) -> int:
    """The best that any JSON can get. The ranks are those that Pydantic gives in JSON mode."""
    named = shape.named
    if named and shape.kind in STRUCTS:
        return structs[named]
    if named and shape.kind == "union":
        return min(_exactness(it, structs) for it in named.members)
    if named:
        return LAX if named.cls else STRICT
    if shape.kind in ("set", "tuple", "url"):
        return LAX
    if shape.kind == "map" and _json_type(shape.items[0]) == NUMBER:
        return LAX
    if shape.items:
        return max(_exactness(it, structs) for it in shape.items)
    return EXACT if shape.kind in ("bool", "i32", "i64", "u64", "uuid") else STRICT
