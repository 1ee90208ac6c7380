"""Pairs the fields of a schema with those of a Django model."""

from __future__ import annotations

import dataclasses
import datetime as dt
import decimal
import enum
import functools
import ipaddress
import json
import uuid
from collections.abc import Iterator
from typing import Any, get_args, get_origin

from django.conf import settings
from django.db import models
from django.db.models.fields.files import FieldFile

from .limits import refuse_lost_in_json, unstorable
from .types import UNSET, Root, Schema, adapter, by_name, leaves, stored
from .values import aware, naive

PLAIN = (str, int, float, bytes, decimal.Decimal, uuid.UUID)
TEMPORAL = (dt.date, dt.time, dt.timedelta)


@dataclasses.dataclass(frozen=True)
class Union:
    """A union of models, by the start of the names of its foreign keys."""

    stem: str


class Base:
    """A base class, whose values are in the same row."""


class Table:
    """A model's label, and the fields that are not its Django field of that name."""

    def __init__(self, label: str, /, **fields: str | Union | Base | None):
        self.label, self.fields = label, fields


@dataclasses.dataclass(frozen=True)
class Link:
    """A relation whose value is a nested schema."""

    field: Any
    schema: type[Schema]
    # The class of the variant, in a union.
    variant: Any = None

    def wrap(self, nested: Schema) -> Any:
        if self.variant is None:
            return nested
        if issubclass(self.variant, Root):
            return self.variant(nested)
        *tags, content = self.variant.model_fields
        hints = {tag: self.variant.model_fields[tag].annotation for tag in tags}
        values = {tag: get_args(hint)[0] for tag, hint in hints.items()}
        return by_name(self.variant, {**values, content: nested})

    def unwrap(self, value: Any) -> list[Any]:
        """The schemas in a field's value that belong to this relation."""
        if value is None or value is UNSET:
            return []
        if self.variant is None:
            return list(value) if self.field.many_to_many else [value]
        if not isinstance(value.root, self.variant):
            return []
        return [getattr(value.root, list(self.variant.model_fields)[-1])]


@dataclasses.dataclass(frozen=True)
class Binding:
    """A field of a schema: a plain value or keys, nested rows, or a base class."""

    name: str
    field: Any = None
    links: tuple[Link, ...] = ()
    base: type[Schema] | None = None
    is_optional: bool = False

    def takes(self, value: Any) -> bool:
        """Whether the value is the field's own, and is not left to the database."""
        if self.links or self.field.generated:
            return False
        return value is not None or not self.field.primary_key


def nested_schema(hint: Any) -> type[Schema] | None:
    for leaf in leaves(hint):
        if get_origin(leaf) is list:
            return nested_schema(get_args(leaf)[0])
        if hasattr(leaf, "__table__"):
            found: type[Schema] = leaf
            return found
    return None


def is_variant(hint: Any) -> bool:
    return bool(getattr(hint, "__suffix__", ""))


@functools.cache
def bindings(schema: Any, model: Any) -> list[Binding]:
    found = []
    for name, info in schema.model_fields.items():
        role, hint = schema.__table__.fields.get(name, name), info.annotation
        is_optional = type(None) in leaves(hint)
        # Django adds this column itself, so a struct that holds it skips it.
        if name == "field_order" and role is None and model._meta.order_with_respect_to:
            role = "_order"
        if isinstance(role, Base):
            found.append(Binding(name, base=nested_schema(hint)))
        elif isinstance(role, Union):
            links = []
            for variant in filter(is_variant, leaves(hint, until=is_variant)):
                field = model._meta.get_field(role.stem + variant.__suffix__)
                content = list(variant.model_fields.values())[-1].annotation
                if target := nested_schema(content):
                    links.append(Link(field, target, variant))
            found.append(Binding(name, links=tuple(links), is_optional=is_optional))
        elif role is not None:
            field = model._meta.get_field(role)
            target = nested_schema(hint) if field.is_relation else None
            link = (Link(field, target),) if target else ()
            is_optional |= bool(field.many_to_many)
            found.append(Binding(name, field, link, is_optional=is_optional))
    return found


def all_bindings(schema: Any, model: Any) -> Iterator[Binding]:
    for binding in bindings(schema, model):
        yield from all_bindings(binding.base, model) if binding.base else [binding]


def values(schema: Any, model: Any) -> Iterator[tuple[Any, Binding, Any]]:
    """Each value that is set, with the schema that holds it."""
    for binding in bindings(schema.__class__, model):
        value = getattr(schema, binding.name)
        if value is not UNSET:
            yield from (
                values(value, model) if binding.base else [(schema, binding, value)]
            )


def is_json(field: Any) -> bool:
    for wrapped in ("base_field", "output_field"):
        if hasattr(field, wrapped):
            return is_json(getattr(field, wrapped))
    return isinstance(field, models.JSONField)


def is_json_null(value: Any) -> bool:
    return isinstance(value, getattr(models, "JSONNull", models.Value))


def to_column(model: Any, schema: Schema, binding: Binding) -> Any:
    value = getattr(schema, binding.name)
    try:
        if not is_json(binding.field):
            return storable(value)
        refuse_lost_in_json(value)
        value = stored(schema, binding.name)
    except (OverflowError, ValueError) as error:
        raise unstorable(model, binding.field, str(error)) from error
    if value is not None or binding.field.null:
        return value
    # Django takes a plain None for SQL's NULL.
    json_null = getattr(models, "JSONNull", None)
    return json_null() if json_null else models.Value(None, models.JSONField())


def storable(value: Any) -> Any:
    if isinstance(value, list):
        return [storable(item) for item in value]
    if isinstance(value, ipaddress.IPv4Address | ipaddress.IPv6Address):
        return str(value)
    if isinstance(value, dt.datetime):
        return aware(value) if settings.USE_TZ else naive(value)
    return value


def unsaved(schema: Any, model: Any, *, only_key: bool = False) -> Any:
    row = model()
    for holder, binding, value in values(schema, model):
        field = binding.field
        is_key = field and (field.primary_key or field in model._meta.pk_fields)
        if (field and field.many_to_many) or (only_key and not is_key):
            continue
        if binding.takes(value):
            setattr(row, field.attname, to_column(model, holder, binding))
        for link in binding.links:
            target, nested = link.field.related_model, link.unwrap(value)
            rows = (unsaved(one, target, only_key=only_key) for one in nested)
            setattr(row, link.field.name, next(rows, None))
    return row


def primary_key(schema: Any, model: Any) -> Any:
    row = unsaved(schema, model, only_key=True)
    # A child's own key is its link to the parent, which Django sets only on saving.
    for owner in [model, *model._meta.get_parent_list()]:
        parts = [getattr(row, field.attname) for field in owner._meta.pk_fields]
        if not any(p is None or hasattr(p, "resolve_expression") for p in parts):
            return parts[0] if len(parts) == 1 else tuple(parts)
    return None


def from_column(schema: type[Schema], binding: Binding, row: Any) -> Any:
    value = getattr(row, binding.field.attname)
    if not is_json(binding.field):
        return loaded(binding.field, value)
    encoder = getattr(binding.field, "encoder", None)
    text = json.dumps([None if is_json_null(value) else value], cls=encoder)
    return adapter(schema, binding.name).validate_json(text)[0]


def loaded(field: Any, value: Any) -> Any:
    if isinstance(value, enum.Enum):
        return value.value
    if isinstance(value, FieldFile):
        # Django saves a missing file as "", even in a column that may be NULL.
        return value.name or (None if field.null else "")
    if isinstance(value, memoryview):
        return bytes(value)
    if isinstance(value, list) and hasattr(field, "base_field"):
        return [loaded(field.base_field, item) for item in value]
    if value is None or isinstance(value, PLAIN + TEMPORAL):
        return value
    # A custom field's own class, of which Rust holds the stored value.
    return field.get_prep_value(value)
