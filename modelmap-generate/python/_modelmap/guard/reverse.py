"""The change that takes a rewritten field back to what it was."""

import dataclasses
from collections.abc import Iterator
from typing import Any

from .compare import Change, compare, may_lack_values, require_values


def undo(change: Change) -> Change:
    old, new = dict(change.old.facts or {}), dict(change.new.facts or {})
    # Going back, each `renamed_from` that this change used points the other way.
    renames = set(_renames(new)) - set(_renames(old))
    former = {was: now for now, was in renames}
    before = dataclasses.replace(change.new, facts=_with_renames(new, {}))
    after = dataclasses.replace(change.old, facts=_with_renames(old, former))
    back = compare(before, after, change.name)
    if after.field.generated:
        back.checks.clear()
    elif may_lack_values(back):
        require_values(back)
    if back.how is None:
        back.how = {"copy": True}
    return back


def _renames(node: Any) -> Iterator[tuple[str, str]]:
    """The new and the old name of each variant, in a field's facts and in its shape."""
    if isinstance(node, dict):
        if "variants" in node:
            yield from node.get("renamed", {}).items()
        if isinstance(node.get("was"), str) and "writes" in node:
            yield node["name"], node["was"]
        node = list(node.values())
    for child in node if isinstance(node, list) else ():
        yield from _renames(child)


def _with_renames(node: Any, former: dict[str, str]) -> Any:
    if isinstance(node, list):
        return [_with_renames(child, former) for child in node]
    if not isinstance(node, dict):
        return node
    node = {key: _with_renames(child, former) for key, child in node.items()}
    variants = node.get("variants")
    if isinstance(variants, dict):
        node["renamed"] = {name: former[name] for name in variants if name in former}
    for variant in variants if isinstance(variants, list) else ():
        variant.pop("was", None)
        if variant["name"] in former:
            variant["was"] = former[variant["name"]]
    return node
