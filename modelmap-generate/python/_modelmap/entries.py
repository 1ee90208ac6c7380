"""The rows that a schema stands for, each once, however many copies of it there are."""

from __future__ import annotations

import dataclasses
import functools
from collections import defaultdict, deque
from collections.abc import Iterator
from typing import Any

from .limits import unstorable
from .load import related
from .rows import Binding, from_column, primary_key, values
from .types import is_same


@dataclasses.dataclass(eq=False)
class Entry:
    """A row to save."""

    model: Any
    key: Any
    # The schemas that stand for it.
    copies: list[Any] = dataclasses.field(default_factory=list)
    # What the copies say of each field.
    claims: dict[Any, Claim] = dataclasses.field(default_factory=dict)

    def stored(self, using: str) -> Any:
        rows = self.model._base_manager.using(using)
        return None if self.key is None else rows.filter(pk=self.key).first()


# Entries by the `id` of a schema and its model.
ByObject = dict[tuple[int, Any], Entry]


@dataclasses.dataclass(eq=False)
class Claim:
    """What one copy of a row says of one field."""

    entry: Entry
    copy: Any
    # The copy, or the base class within it that has the field.
    holder: Any
    binding: Binding
    field: Any
    # The nested rows, if the field is a relation that holds some.
    targets: list[Entry] | None

    @property
    def value(self) -> Any:
        return getattr(self.holder, self.binding.name)

    def agrees_with(self, other: Claim) -> bool:
        if self.targets is None or other.targets is None:
            if self.field.many_to_many:
                return set(self.value or []) == set(other.value or [])
            return is_same(self.value, other.value)
        mine, theirs = (
            [target.copies[0] for target in targets if target.key is None]
            for targets in (self.targets, other.targets)
        )
        keys = [
            {target.key for target in claim.targets or []} for claim in (self, other)
        ]
        return keys[0] == keys[1] and is_same(mine, theirs)


def entries(schema: Any, model: Any, using: str) -> list[Entry]:
    """The schema's own entry and all that it leads to, nearest first."""
    by_object = collect(schema, model)
    everyone = dict.fromkeys(by_object.values())
    merge([claim for entry in everyone for claim in claims(entry, by_object)], using)
    # Equal copies of a row each hold their own objects without keys, of which one is enough.
    found = [by_object[id(schema), model]]
    seen = set(found)
    for entry in found:
        held = (one for claim in entry.claims.values() for one in claim.targets or [])
        new = [one for one in dict.fromkeys(held) if one not in seen]
        seen.update(new)
        found.extend(new)
    return found


def collect(schema: Any, model: Any) -> ByObject:
    by_object: ByObject = {}
    by_key: dict[tuple[Any, Any], Entry] = {}
    pending = deque([(schema, model)])
    while pending:
        schema, model = pending.popleft()
        if (id(schema), model) in by_object:
            continue
        entry = Entry(model, primary_key(schema, model))
        if entry.key is not None:
            entry = by_key.setdefault((model, entry.key), entry)
        entry.copies.append(schema)
        by_object[id(schema), model] = entry
        for _, binding, value in values(schema, model):
            for link in binding.links:
                pending += [
                    (one, link.field.related_model) for one in link.unwrap(value)
                ]
    return by_object


def claims(entry: Entry, by_object: ByObject) -> Iterator[Claim]:
    for copy in entry.copies:
        for holder, binding, value in values(copy, entry.model):
            for link in binding.links:
                model = link.field.related_model
                held = [by_object[id(one), model] for one in link.unwrap(value)]
                yield Claim(entry, copy, holder, binding, link.field, held)
            if binding.takes(value):
                yield Claim(entry, copy, holder, binding, binding.field, None)


def merge(claims: list[Claim], using: str) -> None:
    """Gives each entry one claim for each field, or refuses copies that differ."""
    rivals = defaultdict(list)
    for claim in claims:
        # A child or a proxy shares the fields of its parent's row.
        row = claim.entry if claim.entry.key is None else claim.entry.key
        rivals[claim.field, row].append(claim)
    cycles = Cycles(claims, using)
    for (field, key), group in rivals.items():
        kept = group
        if not agree(group) and not getattr(field, "auto_now", False):
            kept = cycles.settle(group)
            if not agree(kept):
                reason = (
                    f"two objects with the key {key!r} differ in it; "
                    "make them equal, or give each its own key"
                )
                raise unstorable(kept[0].entry.model, field, reason)
        for claim in kept:
            claim.entry.claims.setdefault(field, claim)


def agree(group: list[Claim]) -> bool:
    return all(group[0].agrees_with(other) for other in group[1:])


class Cycles:
    """Where `from_django` cuts a cycle, a row appears again without its relations."""

    def __init__(self, claims: list[Claim], using: str):
        self.targets: dict[Entry, set[Entry]] = defaultdict(set)
        self.full: set[int] = set()
        for claim in claims:
            self.targets[claim.entry].update(claim.targets or [])
            if claim.targets and claim.binding.is_optional:
                self.full.add(id(claim.copy))
        self.is_member = functools.cache(self.leads_to_itself)
        self.stored = functools.cache(lambda entry: entry.stored(using))

    def leads_to_itself(self, entry: Entry) -> bool:
        pending, seen = [entry], set[Entry]()
        while pending and entry not in seen:
            found = self.targets[pending.pop()] - seen
            seen |= found
            pending.extend(found)
        return entry in seen

    def settle(self, group: list[Claim]) -> list[Claim]:
        """Drops the claims of shortened copies, which an edit of the row leaves behind."""
        kept = [claim for claim in group if not self.yields(claim)] or group
        for claim in set(group) - set(kept):
            # Left as it is, the copy would be taken for an edit by the next save.
            if claim.targets is None and kept[0].targets is None and agree(kept):
                vars(claim.holder)[claim.binding.name] = kept[0].value
        return kept

    def yields(self, claim: Claim) -> bool:
        """Whether a shortened copy lacks the relation, or repeats what is stored."""
        if id(claim.copy) in self.full or not self.is_member(claim.entry):
            return False
        if claim.targets is not None and claim.binding.is_optional:
            return True
        if (row := self.stored(claim.entry)) is None:
            return False
        if claim.targets is not None:
            held = related(row, claim.field)
            return [it.pk for it in held] == [it.key for it in claim.targets]
        if claim.field.many_to_many:
            return {it.pk for it in related(row, claim.field)} == set(claim.value or [])
        return is_same(from_column(type(claim.holder), claim.binding, row), claim.value)
