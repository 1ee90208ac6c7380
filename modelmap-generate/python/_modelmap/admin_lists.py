"""The columns and filters of a list, for fields that Django would show badly."""

from typing import Any

from django.contrib import admin
from django.contrib.admin.options import IncorrectLookupParameters
from django.core.exceptions import ValidationError
from django.db import models
from django.http import HttpRequest
from django.utils.text import Truncator

CELL_LENGTH = 80


def _flags(field: Any) -> list[tuple[int, str]]:
    """The flags that a field can hold, with their labels."""
    if field.is_relation or not field.get_lookup("has_all"):
        return []
    members = getattr(field, "members", None) or getattr(field, "enum", ())
    return [(flag.value, getattr(flag, "label", flag.name)) for flag in members]


def cell_of(field: Any) -> Any:
    """A column for a field that Django would show badly, or else the field's name."""
    flags = _flags(field)
    if not flags and (type(field) is not models.TextField or field.choices):
        return field.name

    @admin.display(description=field.verbose_name, ordering=field.name)
    def cell(row: models.Model) -> str | None:
        value = getattr(row, field.attname)
        if value is None or not flags:
            return value and Truncator(value).chars(CELL_LENGTH)
        bits = getattr(value, "value", value)
        return ", ".join(str(label) for bit, label in flags if bits & bit)

    cell.__name__ = field.name
    return cell


def filter_of(field: Any) -> Any:
    """A filter by each flag for a set of flags, or else the field's name."""
    flags = _flags(field)

    class FlagFilter(admin.SimpleListFilter):
        title = field.verbose_name
        parameter_name = f"{field.name}__has_all"

        def lookups(self, request: HttpRequest, model_admin: Any) -> Any:
            return flags

        def queryset(self, request: HttpRequest, queryset: Any) -> Any:
            try:
                return queryset.filter(**self.used_parameters)
            except (ValueError, ValidationError) as error:
                raise IncorrectLookupParameters(error) from error

    return FlagFilter if flags else field.name
