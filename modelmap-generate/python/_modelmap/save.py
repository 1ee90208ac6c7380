"""Makes Django rows of schemas, and saves them with all that they hold."""

from __future__ import annotations

import dataclasses
from collections import defaultdict
from typing import Any

from django.db import router, transaction

from .rows import Link, storable, to_column, values


def assign(row: Any, schema: Any) -> None:
    """Sets the columns whose values are not nested schemas."""
    for holder, binding, value in values(schema, type(row)):
        field = binding.field
        if binding.links or field.many_to_many or field.generated:
            continue
        if value is not None or not field.primary_key:
            setattr(row, field.attname, to_column(holder, binding))


def links(schema: Any, model: Any) -> list[tuple[Link, list[Any], bool]]:
    """Each relation with its nested schemas, and whether it may be empty."""
    return [
        (link, link.unwrap(value), binding.is_optional)
        for _, binding, value in values(schema, model)
        for link in binding.links
    ]


def unsaved(schema: Any, model: Any, *, only_key: bool = False) -> Any:
    row = model()
    assign(row, schema)
    for link, nested, _ in links(schema, model):
        field = link.field
        if field.many_to_many or (only_key and field not in model._meta.pk_fields):
            continue
        rows = [unsaved(one, field.related_model, only_key=only_key) for one in nested]
        setattr(row, field.name, next(iter(rows), None))
    return row


def primary_key(schema: Any, model: Any) -> Any:
    row = unsaved(schema, model, only_key=True)
    # A child's own key is its link to the parent, which Django sets only on saving.
    for owner in [model, *model._meta.get_parent_list()]:
        parts = [getattr(row, field.attname) for field in owner._meta.pk_fields]
        if not any(p is None or hasattr(p, "resolve_expression") for p in parts):
            return parts[0] if len(parts) == 1 else tuple(parts)
    return None


class CycleError(ValueError):
    """A row is needed before it can be saved."""


@dataclasses.dataclass(eq=False)
class Entry:
    """A row to save, and the fullest of the schemas that stand for it."""

    model: Any
    key: Any
    schema: Any
    row: Any = None
    is_started: bool = False


def fullness(schema: Any, model: Any) -> int:
    return sum(len(nested) for _, nested, _ in links(schema, model))


class Saver:
    def __init__(self, using: str):
        self.using = using
        self.by_object: dict[tuple[int, Any], Entry] = {}
        self.by_key: dict[tuple[Any, Any], Entry] = {}
        self.postponed: dict[tuple[Entry, Any], Entry] = {}

    def collect(self, schema: Any, model: Any) -> None:
        level = [(schema, model)]
        while level:
            level = [
                (one, link.field.related_model)
                for schema, model in level
                if self.add(schema, model)
                for link, nested, _ in links(schema, model)
                for one in nested
            ]

    def add(self, schema: Any, model: Any) -> bool:
        if (id(schema), model) in self.by_object:
            return False
        entry = Entry(model, primary_key(schema, model), schema)
        if entry.key is not None:
            entry = self.by_key.setdefault((model, entry.key), entry)
            # Where a cycle is cut, a row appears again without its relations.
            if fullness(schema, model) > fullness(entry.schema, model):
                entry.schema = schema
        self.by_object[id(schema), model] = entry
        return True

    def entry(self, schema: Any, link: Link) -> Entry:
        return self.by_object[id(schema), link.field.related_model]

    def save(self, entry: Entry) -> Any:
        if entry.row is None:
            if entry.is_started:
                raise CycleError(
                    f"{entry.model._meta.label} {entry.key} needs itself through "
                    "required relations; make one an Option, or hold its key"
                )
            entry.is_started = True
            try:
                entry.row = self.write(entry)
            finally:
                entry.is_started = False
        return entry.row

    def write(self, entry: Entry) -> Any:
        row = None
        if entry.key is not None:
            # Columns that the schema does not set keep their values.
            rows = entry.model._base_manager.using(self.using)
            row = rows.filter(pk=entry.key).first()
        if row is None:
            row = entry.model()
        assign(row, entry.schema)
        for link, nested, is_optional in links(entry.schema, entry.model):
            if link.field.many_to_many:
                continue
            target = self.entry(nested[0], link) if nested else None
            try:
                setattr(row, link.field.name, target and self.save(target))
            except CycleError:
                if target is None or not is_optional:
                    raise
                self.postponed[entry, link.field] = target
        row.save(using=self.using)
        return row

    def finish(self) -> None:
        entries = list(dict.fromkeys(self.by_object.values()))
        for entry in entries:
            self.save(entry)
        for (entry, field), target in self.postponed.items():
            setattr(entry.row, field.name, target.row)
            entry.row.save(using=self.using, update_fields=[field.name])
        self.join(entries)

    def join(self, entries: list[Entry]) -> None:
        lists, mirrored = [], defaultdict(list)
        for entry in entries:
            for _, binding, value in values(entry.schema, entry.model):
                field = binding.field
                if field is None or not field.many_to_many:
                    continue
                keys = storable(value or [])
                for link in binding.links:
                    keys = [self.entry(one, link).row.pk for one in link.unwrap(value)]
                lists.append((entry.row, field, keys))
                # One side is enough to make a pair, so the other must not undo it.
                for key in keys if field.remote_field.symmetrical else []:
                    mirrored[field, key].append(entry.row.pk)
        for row, field, keys in lists:
            getattr(row, field.name).set(keys + mirrored[field, row.pk])


def save(schema: Any, model: Any, using: str | None) -> Any:
    saver = Saver(using or router.db_for_write(model))
    saver.collect(schema, model)
    with transaction.atomic(using=saver.using):
        saver.finish()
    return saver.by_object[id(schema), model].row
