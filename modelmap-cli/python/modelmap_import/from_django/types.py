"""The Rust type that holds a field's column."""

from typing import Any

from django.conf import settings
from django.db import models

from .. import registry
from .scope import Scope


def _row(scope: Scope, field: Any) -> dict[str, Any]:
    """The class in modelmap's registry. A custom field says which of Django's it is stored as."""
    if isinstance(field, models.GeneratedField):
        return _row(scope, field.output_field)
    own = [
        base.__name__
        for base in type(field).__mro__
        if base.__module__.startswith("django.")
    ]
    rows = [
        scope.project.classes.get(name) for name in [field.get_internal_type(), *own]
    ]
    return next(filter(None, rows), {})


def kind_of(scope: Scope, field: Any) -> str | None:
    return _row(scope, field).get("kind")


def is_integer(kind: str | None) -> bool:
    return kind in ("auto", "integer", "positive")


def optional(scope: Scope, field: Any, inner: str) -> str:
    is_null = field.null and not field.many_to_many
    return scope.generic("std::option::Option", inner) if is_null else inner


def of(scope: Scope, field: Any) -> str:
    """The type without the field's own `Option`."""
    if field.many_to_many:
        return scope.generic("std::vec::Vec", of(scope, field.related_model._meta.pk))
    if isinstance(field, models.ForeignKey):
        return of(scope, field.target_field)
    if isinstance(field, models.GeneratedField):
        return of(scope, field.output_field)
    row = _row(scope, field)
    scalar = row.get("scalar") or "text"
    match row.get("kind"):
        case "array":
            item = field.base_field
            return scope.generic(
                "std::vec::Vec", optional(scope, item, of(scope, item))
            )
        case "ip" if (protocol := getattr(field, "protocol", "both").lower()) != "both":
            scalar = protocol
        case "datetime" if not settings.USE_TZ:
            scalar = "naive"
    return registry.rust_type(scalar, scope.use)
