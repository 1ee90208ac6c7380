"""The Rust type that holds a field's column."""

from typing import Any

from django.conf import settings
from django.db import models

from .scope import Scope

BY_KIND = {
    "Text": "std::string::String",
    "Decimal": "rust_decimal::Decimal",
    "Date": "chrono::NaiveDate",
    "Time": "chrono::NaiveTime",
    "Duration": "chrono::TimeDelta",
    "Uuid": "uuid::Uuid",
    "Json": "serde_json::Value",
}
ADDRESSES = {"ipv4": "Ipv4Addr", "ipv6": "Ipv6Addr", "both": "IpAddr"}


def kind_of(scope: Scope, field: Any) -> str | None:
    """The kind in modelmap's registry. A custom field says which of Django's it is stored as."""
    if isinstance(field, models.GeneratedField):
        return kind_of(scope, field.output_field)
    own = [
        base.__name__
        for base in type(field).__mro__
        if base.__module__.startswith("django.")
    ]
    rows = [
        scope.project.classes.get(name) for name in [field.get_internal_type(), *own]
    ]
    return next((str(row["kind"]) for row in rows if row), None)


def is_integer(kind: str | None) -> bool:
    return kind is not None and kind.startswith(("Auto", "Int", "Positive"))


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
    kind = kind_of(scope, field)
    if kind is not None and is_integer(kind):
        return f"i{kind[-2:]}"
    match kind:
        case "Bool":
            return "bool"
        case "Float":
            return "f64"
        case "Binary":
            return scope.generic("std::vec::Vec", "u8")
        case "Array":
            item = field.base_field
            return scope.generic(
                "std::vec::Vec", optional(scope, item, of(scope, item))
            )
        case "Ip":
            return scope.use(
                f"std::net::{ADDRESSES[getattr(field, 'protocol', 'both').lower()]}"
            )
        case "DateTime" if settings.USE_TZ:
            return scope.generic("chrono::DateTime", scope.use("chrono::Utc"))
        case "DateTime":
            return scope.use("chrono::NaiveDateTime")
    return scope.use(BY_KIND.get(kind or "", BY_KIND["Text"]))
