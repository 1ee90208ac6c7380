"""Saves a schema with all that it holds, or refuses it and changes no row."""

from __future__ import annotations

import decimal
import json
import re
from collections import defaultdict
from collections.abc import Hashable
from typing import Any

from django.db import connections, models, router, transaction
from django.db.models.functions import Cast

from .entries import Claim, Entry, entries
from .limits import problem, unstorable, within
from .rows import is_json, storable, to_column

STRING_OR_EXPONENT = re.compile(r'"(?:[^"\\]|\\.)*"|(-?[\d.]+e\+\d+)')


class CycleError(ValueError):
    """A row is needed before it can be saved."""


class Saver:
    def __init__(self, entries: list[Entry], using: str):
        self.entries, self.using, self.connection = entries, using, connections[using]
        self.columns: dict[Claim, Any] = {}
        # Each row under the fields and values by which a plain key may name it.
        self.named: dict[tuple[Any, Any], Entry] = {}
        self.rows: dict[Entry, Any] = {}
        self.started: set[Entry] = set()
        self.postponed: dict[Claim, Entry] = {}

    def check(self, entry: Entry) -> None:
        self.named[entry.model._meta.pk, entry.key] = entry
        for field, claim in entry.claims.items():
            reason = None
            if field.many_to_many:
                listed = (claim.value or []) if claim.targets is None else claim.targets
                if len(set(listed)) < len(listed):
                    reason = "it lists a row twice; drop one, or store the list as JSON"
            elif claim.targets is None:
                value = to_column(entry.model, claim.holder, claim.binding)
                self.columns[claim] = value
                reason = problem(field, value, self.connection)
                if field.unique and isinstance(value, Hashable):
                    self.named.setdefault((field, value), entry)
            if reason:
                raise unstorable(entry.model, field, reason)

    def save(self, entry: Entry) -> Any:
        if entry not in self.rows:
            if entry in self.started:
                raise CycleError(
                    f"{entry.model._meta.label} {entry.key} needs itself through "
                    "required relations; make one an Option, or hold its key"
                )
            self.started.add(entry)
            try:
                self.rows[entry] = self.write(entry)
            finally:
                self.started.remove(entry)
        return self.rows[entry]

    def write(self, entry: Entry) -> Any:
        # Columns that the schema does not set keep their values.
        row = entry.stored(self.using)
        if row is None:
            row = entry.model()
        elif self.connection.vendor == "mysql" and is_other_text(row.pk, entry.key):
            reason = f"the collation takes {entry.key!r} for the key {row.pk!r}"
            raise unstorable(entry.model, entry.model._meta.pk, reason)
        for field, claim in entry.claims.items():
            if claim in self.columns:
                setattr(row, field.attname, self.columns[claim])
            if field.many_to_one or field.one_to_one:
                self.relate(row, claim)
        row.save(using=self.using)
        if self.connection.vendor == "postgresql":
            self.keep_floats(row, entry)
        return row

    def relate(self, row: Any, claim: Claim) -> None:
        """Saves the row that a key leads to first, since MariaDB checks keys at once."""
        field = claim.field
        if claim.targets is not None:
            target = next(iter(claim.targets), None)
            try:
                setattr(row, field.name, target and self.save(target))
            except CycleError:
                if target is None or not claim.binding.is_optional:
                    raise
                self.postponed[claim] = target
        elif (key := self.columns[claim]) is not None and (
            target := self.named.get((field.target_field, key))
        ):
            try:
                self.save(target)
            except CycleError:
                if field.null and self.connection.vendor == "mysql":
                    setattr(row, field.attname, None)
                    self.postponed[claim] = target

    def keep_floats(self, row: Any, entry: Entry) -> None:
        """`jsonb` makes an integer of 1e+16, and a float of 10000000000000000.0."""
        for field in filter(is_json, entry.claims):
            value = getattr(row, field.attname)
            if any(
                isinstance(it, float) and abs(it) >= 1e16 for it, _ in within(value)
            ):
                text = Cast(models.Value(without_exponents(field, value)), field)
                rows = entry.model._base_manager.using(self.using).filter(pk=row.pk)
                rows.update(**{field.name: text})

    def finish(self) -> None:
        for entry in self.entries:
            self.check(entry)
        for entry in self.entries:
            self.save(entry)
        for claim, target in self.postponed.items():
            row = self.rows[claim.entry]
            setattr(row, claim.field.name, self.rows[target])
            row.save(using=self.using, update_fields=[claim.field.name])
        self.join()

    def join(self) -> None:
        lists, mirrored = [], defaultdict(list)
        for entry in self.entries:
            row = self.rows[entry]
            for field, claim in entry.claims.items():
                if not field.many_to_many:
                    continue
                if claim.targets is None:
                    keys = storable(claim.value or [])
                else:
                    keys = [self.rows[target].pk for target in claim.targets]
                lists.append((row, field, keys))
                # One side is enough to make a pair, so the other must not undo it.
                for key in keys if field.remote_field.symmetrical else []:
                    mirrored[field, key].append(row.pk)
        for row, field, keys in lists:
            getattr(row, field.name).set(keys + mirrored[field, row.pk])


def is_other_text(one: Any, other: Any) -> bool:
    return isinstance(one, str) and isinstance(other, str) and one != other


def without_exponents(field: Any, value: Any) -> Any:
    if value is None:
        return None
    if hasattr(field, "base_field"):
        return [without_exponents(field.base_field, item) for item in value]
    return STRING_OR_EXPONENT.sub(
        lambda found: f"{decimal.Decimal(found[1]):.1f}" if found[1] else found[0],
        json.dumps(value, cls=field.encoder),
    )


def save(schema: Any, model: Any, using: str | None) -> Any:
    using = using or router.db_for_write(model)
    with transaction.atomic(using=using):
        saver = Saver(entries(schema, model, using), using)
        saver.finish()
    return saver.rows[saver.entries[0]]
