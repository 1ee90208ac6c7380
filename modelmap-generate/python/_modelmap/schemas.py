"""What `schemas.py` is written in."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any, ClassVar

import pydantic
import typing_extensions
from django.apps import apps

from . import load, save
from .limits import UnstorableError
from .rows import Base, Table, Union, unsaved
from .types import (
    UNSET,
    Names,
    Reshaped,
    Root,
    Schema,
    Within,
    choices,
    flags,
    is_empty,
    is_none,
    is_unset,
    requires,
    resolve,
    unset,
)
from .untagged import Untagged

__all__ = [
    "UNSET",
    "Base",
    "Model",
    "Names",
    "Reshaped",
    "Root",
    "Schema",
    "Table",
    "Union",
    "UnstorableError",
    "Untagged",
    "Within",
    "choices",
    "flags",
    "is_empty",
    "is_none",
    "is_unset",
    "requires",
    "resolve",
    "unset",
]

if tuple(map(int, pydantic.VERSION.split(".")[:2])) < (2, 12):
    raise ImportError("schemas.py needs Pydantic 2.12 or later; upgrade it")


class Model(Schema):
    """A struct that is a Django model."""

    __table__: ClassVar[Table]

    @classmethod
    def from_django(cls, row: Any) -> typing_extensions.Self:
        """The row, with the rows that its struct nests."""
        return cls.from_django_many([row])[0]

    @classmethod
    def from_django_many(cls, rows: Iterable[Any]) -> list[typing_extensions.Self]:
        """The rows of a queryset or a list, with no query for each."""
        return load.load(cls, rows)

    def to_django(self) -> Any:
        """An unsaved row. Django holds many-to-many values only for a saved one."""
        return unsaved(self, django_model(self.__table__))

    def save(self, using: str | None = None) -> Any:
        """Inserts or updates the row and all that it nests, in one transaction.

        Raises `UnstorableError`, and changes no row, if a value would not come back.
        """
        return save.save(self, django_model(self.__table__), using)


def django_model(table: Table) -> Any:
    if not table.label:
        raise TypeError("an abstract model has no rows; use a model that extends it")
    return apps.get_model(table.label)
