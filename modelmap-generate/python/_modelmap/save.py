"""Saves a schema with all that it holds, or refuses it and changes no row."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Hashable
from typing import Any

from django.db import DataError, connections, router, transaction

from .entries import Claim, Entry, entries
from .floats import keep_floats
from .limits import problem, unstorable
from .rows import storable, to_column


class CycleError(ValueError):
    """A row is needed before it can be saved."""


class Saver:
    def __init__(self, entries: list[Entry], using: str):
        self.entries, self.using, self.connection = entries, using, connections[using]
        self.columns: dict[Claim, Any] = {}
        # Each row under the fields and values by which a plain key may name it.
        self.named: dict[tuple[Any, Any], Entry] = {}
        # The column of an unmanaged model may hold more than its field says.
        self.doubts: dict[Entry, list[tuple[Claim, str]]] = defaultdict(list)
        self.rows: dict[Entry, Any] = {}
        self.started: set[Entry] = set()
        self.postponed: dict[Claim, Entry] = {}

    def check(self, entry: Entry) -> None:
        self.named[entry.model._meta.pk, entry.key] = entry
        for field, claim in entry.claims.items():
            if field.many_to_many or claim.targets is not None:
                continue
            value = to_column(entry.model, claim.holder, claim.binding)
            if reason := problem(field, value, self.connection):
                if entry.model._meta.managed:
                    raise unstorable(entry.model, field, reason)
                self.doubts[entry].append((claim, reason))
            self.columns[claim] = value
            if field.unique and isinstance(value, Hashable):
                self.named.setdefault((field, value), entry)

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
                if field.is_relation:
                    self.precede(row, claim)
            elif not field.many_to_many:
                self.relate(row, claim)
        self.store(row, entry)
        if entry.key is None:
            self.check_number(row)
        if self.connection.vendor == "postgresql":
            keep_floats(row, self.using)
        return row

    def store(self, row: Any, entry: Entry) -> None:
        if not (doubts := self.doubts[entry]):
            row.save(using=self.using)
            return
        try:
            row.save(using=self.using)
            back = entry.model._base_manager.using(self.using).get(pk=row.pk)
        except (ArithmeticError, DataError, ValueError) as error:
            raise unstorable(entry.model, doubts[0][0].field, doubts[0][1]) from error
        for claim, reason in doubts:
            if getattr(back, claim.field.attname) != self.columns[claim]:
                raise unstorable(entry.model, claim.field, reason)

    def relate(self, row: Any, claim: Claim) -> None:
        target = next(iter(claim.targets or []), None)
        try:
            setattr(row, claim.field.name, target and self.save(target))
        except CycleError:
            if target is None or not claim.binding.is_optional:
                raise
            self.postponed[claim] = target

    def precede(self, row: Any, claim: Claim) -> None:
        """Saves the new row that a plain key names, where keys are checked at once."""
        field, key, model = claim.field, self.columns[claim], claim.entry.model
        is_mysql = self.connection.vendor == "mysql"
        if key is None or (model._meta.managed and not is_mysql):
            return
        target = self.named.get((field.target_field, key), claim.entry)
        if target is claim.entry or target in self.rows or target.stored(self.using):
            return
        # A chain within one table can be too long to follow.
        if not (field.null and target.model is model):
            try:
                self.save(target)
            except CycleError:
                if is_mysql and not field.null:
                    raise
        if field.null and target not in self.rows:
            setattr(row, field.attname, None)
            self.postponed[claim] = target

    def check_number(self, row: Any) -> None:
        """The row that has the same number as its key would overwrite this one."""
        for owner in [type(row), *row._meta.get_parent_list()]:
            if (owner._meta.pk, row.pk) in self.named:
                reason = (
                    f"an object without a key got {row.pk}, which another one has; "
                    "give all of them a key, or none"
                )
                raise unstorable(type(row), owner._meta.pk, reason)

    def finish(self) -> None:
        for entry in self.entries:
            self.check(entry)
        # SQLite and MariaDB then number the other rows past the keys that are given.
        for entry in sorted(self.entries, key=lambda entry: entry.key is None):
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
            # Only a through model can have two links to one row, and `set` adds no second.
            if len(set(keys)) < len(keys):
                stored = getattr(row, field.name).values_list("pk", flat=True)
                if Counter(keys) - Counter(stored):
                    reason = "it lists a row twice; drop one, or store the list as JSON"
                    raise unstorable(type(row), field, reason)


def is_other_text(one: Any, other: Any) -> bool:
    return isinstance(one, str) and isinstance(other, str) and one != other


def save(schema: Any, model: Any, using: str | None) -> Any:
    using = using or router.db_for_write(model)
    with transaction.atomic(using=using):
        saver = Saver(entries(schema, model, using), using)
        saver.finish()
    return saver.rows[saver.entries[0]]
