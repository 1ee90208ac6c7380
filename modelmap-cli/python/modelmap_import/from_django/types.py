"""The Rust type that holds a field's column."""

from typing import Any

from django.conf import settings
from django.db import models

from .. import Refusal, registry, rust
from . import columns
from .scope import Scope
from .wishes import FAMILIAR, PATH, GivenType

# PostgreSQL's own types that have a Rust type with parts. Any other is held as its text.
BOUNDS = {
    "int4range": "i32",
    "int8range": "i64",
    "numrange": "Decimal",
    "daterange": "NaiveDate",
    "tsrange": "NaiveDateTime",
    "tstzrange": "DateTime<Utc>",
}
COLLECTIONS = {
    "hstore": "BTreeMap<String, Option<String>>",
    "vector": "Vec<f32>",
    "halfvec": "Vec<f32>",
}
# The SQL type of an array's items, by their scalar.
ITEMS = {
    "bool": "boolean",
    "bytes": "bytea",
    "datetime": "timestamp with time zone",
    "decimal": "numeric",
    "duration": "interval",
    "f64": "double precision",
    "i16": "smallint",
    "i32": "integer",
    "i64": "bigint",
    "ip": "inet",
    "json": "jsonb",
}


class Untyped(Refusal):
    """A field whose column has no Rust type, unless `--type` gives one."""


def _declared_row(scope: Scope, field: Any) -> dict[str, Any]:
    own = [
        base.__name__
        for base in type(field).__mro__
        if base.__module__.startswith("django.")
    ]
    rows = [
        scope.project.classes.get(name) for name in [field.get_internal_type(), *own]
    ]
    return next(filter(None, rows), {})


def _row(scope: Scope, field: Any) -> dict[str, Any]:
    """The class in modelmap's registry. A custom field says which of Django's it is stored as."""
    if isinstance(field, models.GeneratedField):
        return _row(scope, field.output_field)
    declared = _declared_row(scope, field)
    kind = declared.get("kind")
    sql = None if field.is_relation or kind == "array" else columns.own_type(field)
    if not sql:
        return declared
    if not (name := columns.django_class(sql)):
        return declared if kind == "text" or not _is_on_postgres(field) else {}
    # Django itself keeps these in such columns, on some database.
    kept_in = {
        "TextField": kind and not is_integer(kind) and kind != "binary",
        "BigIntegerField": kind in ("bool", "duration"),
        "SmallIntegerField": kind == "bool",
    }
    return declared if kept_in.get(name) else scope.project.classes[name]


def _is_on_postgres(field: Any) -> bool:
    packages = ("django.contrib.postgres.", "pgvector.")
    return columns.vendor() == "postgresql" or any(
        base.__module__.startswith(packages) for base in type(field).__mro__
    )


def kind_of(scope: Scope, field: Any) -> str | None:
    return _row(scope, field).get("kind")


def is_integer(kind: str | None) -> bool:
    return kind in ("auto", "integer", "positive")


def db_type(scope: Scope, field: Any) -> str | None:
    """The SQL type, where rows cannot tell it from the Rust type."""
    if isinstance(field, models.GeneratedField):
        return db_type(scope, field.output_field)
    if kind_of(scope, field) == "array":
        scalar = _row(scope, field.base_field).get("scalar") or "text"
        return f"{db_type(scope, field.base_field) or ITEMS.get(scalar, scalar)}[]"
    sql = None if field.is_relation else columns.own_type(field)
    is_native = sql and not columns.django_class(sql) and _is_on_postgres(field)
    return columns.cast(sql) if sql and is_native else None


def has_parts(scope: Scope, field: Any) -> bool:
    """Whether rows read the column as JSON, into any type that serde can."""
    word = (db_type(scope, field) or "").partition("(")[0]
    kind = kind_of(scope, field)
    return kind == "json" or (kind is None and word in BOUNDS | COLLECTIONS)


def is_known(scope: Scope, field: Any) -> bool:
    """Whether the values are those of one of Django's own classes."""
    field = getattr(field, "output_field", field)
    kind = kind_of(scope, field)
    return is_known(scope, field.base_field) if kind == "array" else bool(kind)


def optional(scope: Scope, field: Any, inner: str) -> str:
    wish = scope.project.wishes.types.get(field)
    is_null = (field.null and not field.many_to_many) or (wish and wish.is_option)
    return scope.generic("std::option::Option", inner) if is_null else inner


def spelt(scope: Scope, text: str) -> str:
    """The type, with the familiar names in it imported."""
    return PATH.sub(
        lambda it: scope.use(FAMILIAR[it[0]]) if it[0] in FAMILIAR else it[0], text
    )


def given(scope: Scope, field: Any) -> GivenType | None:
    """The type from `--type`, unless it is the plain one."""
    wish = scope.project.wishes.types.get(field)
    if wish and is_known(scope, field):
        # Nothing may be imported for a type that is not written.
        uses, plain = set(scope.uses), _plain(scope, field)
        is_plain = plain == spelt(scope, wish.inner)
        scope.uses = uses
        return None if is_plain else wish
    return wish


def of(scope: Scope, field: Any) -> str:
    """The type without the field's own `Option`."""
    if field.many_to_many:
        return scope.generic("std::vec::Vec", _key(scope, field.related_model._meta.pk))
    if isinstance(field, models.ForeignKey):
        return _key(scope, field.target_field)
    if wish := given(scope, field):
        return spelt(scope, wish.inner)
    try:
        return _plain(scope, field)
    except Untyped as unknown:
        raise Untyped(
            f"{field}: no Rust type is known for {unknown}; give one with "
            f"--type {field}=String if the column holds text, or with 'Vec<u8>' for bytes"
        ) from None


def _key(scope: Scope, target: Any) -> str:
    """A key may hold what a newtype wraps, and modelmap cannot check one that it has not seen."""
    if isinstance(target, models.ForeignKey):
        return _key(scope, target.target_field)
    wish = given(scope, target)
    if wish and wish.is_mapped:
        return spelt(scope, wish.inner)
    return _plain(scope, target) if is_known(scope, target) else spelt(scope, "String")


def _plain(scope: Scope, field: Any, is_item: bool = False) -> str:
    if isinstance(field, models.GeneratedField):
        return _plain(scope, field.output_field)
    row = _row(scope, field)
    scalar = row.get("scalar") or "text"
    match row.get("kind"):
        case None:
            return _native(scope, field, is_item)
        case "array":
            item = _plain(scope, field.base_field, is_item=True)
            if field.base_field.null:
                item = scope.generic("std::option::Option", item)
            return scope.generic("std::vec::Vec", item)
        case "ip" if (protocol := getattr(field, "protocol", "both").lower()) != "both":
            scalar = protocol
        case "datetime" if not settings.USE_TZ:
            scalar = "naive"
    return registry.rust_type(scalar, scope.use)


def _native(scope: Scope, field: Any, is_item: bool) -> str:
    sql, class_name = db_type(scope, field), type(field).__name__
    if not sql:
        column = columns.own_type(field)
        raise Untyped(f"the column type `{column}`" if column else class_name)
    word = sql.partition("(")[0]
    # modelmap can take a list apart only if it maps the items, and it has no mapping for `Bound`.
    if word in BOUNDS and not is_item:
        return spelt(scope, f"(Bound<{BOUNDS[word]}>, Bound<{BOUNDS[word]}>)")
    if word in COLLECTIONS and "[" not in sql:
        return spelt(scope, COLLECTIONS[word])
    name = rust.camel_case(class_name.removesuffix("Field")) or "Text"
    newtype = {
        "doc": f"PostgreSQL's `{word}`, in its text form.",
        "derives": scope.derives(
            "Clone", "Debug", "PartialEq", "Eq", modelmap="DjangoField"
        ),
        "wraps": spelt(scope, "String"),
    }
    return scope.declare(newtype, name, name)
