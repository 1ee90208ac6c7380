"""Reads and writes the columns that Django's own field classes would misread.

A field keeps its class's name and arguments, so no migration sees a difference.
"""

import datetime
import functools
import json
import uuid
from typing import Any, ClassVar

from django.conf import settings
from django.db import models
from django.db.models import lookups
from django.utils import timezone

from . import catalog, jsonb

_UTC = datetime.timezone(datetime.timedelta(0))


def adapt(field: Any, orm: str, *, is_naive: bool) -> None:
    base: type = type(field)
    mixin = _MIXINS.get(base.__name__)
    if mixin and base.__module__.startswith("django."):
        field.__class__ = _subclass(mixin, base)
        field.orm, field.is_naive = orm, is_naive


def has_real_length(field: Any) -> bool:
    """Whether the real column says how long the text may be, and not the field."""
    is_open = field.name in field.model._modelmap_facts.any_length
    return (
        is_open
        and isinstance(field, models.CharField)
        and not field.model._meta.managed
    )


@functools.cache
def _subclass(mixin: type, base: type) -> Any:
    names = {"__module__": base.__module__, "plain_class": base}
    return type(base.__name__, (mixin, base), names)


def _is_data(value: Any) -> bool:
    return value is not None and not hasattr(value, "resolve_expression")


class _Adapted(models.Field):
    plain_class: ClassVar[Any]
    orm = ""
    is_naive = False

    def clone(self) -> Any:
        _, _, args, options = self.deconstruct()
        return self.plain_class(*args, **options)

    def real_type(self, connection: Any) -> str:
        column = catalog.column_of(self, connection)
        return column.type.lower() if column else ""

    def selected(self, sql: str, connection: Any) -> str:
        """What to select for the value. It may name `sql` more than once."""
        return sql

    def select_format(self, compiler: Any, sql: str, params: Any) -> Any:
        sql, params = super().select_format(compiler, sql, params)
        # The result of a subquery is compared with stored values.
        if compiler.query.subquery:
            return sql, params
        parts = self.selected("\0", compiler.connection).split("\0")
        return sql.join(parts), (*params,) * (len(parts) - 1)


class _Uuid(_Adapted):
    def get_internal_type(self) -> str:
        # For its own name, Django would read every value as text.
        return "StoredUUIDField"

    def db_type(self, connection: Any) -> Any:
        return self.plain_class().db_type(connection)

    def from_db_value(self, value: Any, expression: Any, connection: Any) -> Any:
        if isinstance(value, bytes) and len(value) == 16:
            return uuid.UUID(bytes=value)
        return self.to_python(value.decode() if isinstance(value, bytes) else value)

    def get_db_prep_value(
        self, value: Any, connection: Any, prepared: bool = False
    ) -> Any:
        if connection.vendor != "postgresql" and _is_data(value):
            real = self.real_type(connection)
            # sqlx, and SeaORM through it, write 16 bytes whatever SQLite's column says.
            is_sqlx = connection.vendor == "sqlite" and self.orm in ("sqlx", "sea-orm")
            if is_sqlx or "blob" in real or "binary" in real:
                return self.to_python(value).bytes
            if self.orm:
                return str(self.to_python(value))
        return super().get_db_prep_value(value, connection, prepared)


class _InUtc(models.Func):
    """A timestamp of SQLite in one spelling, however the row has it."""

    def as_sql(self, compiler: Any, connection: Any, *_: Any, **__: Any) -> Any:
        sql, params = compiler.compile(self.get_source_expressions()[0])
        if connection.vendor != "sqlite":
            return sql, params
        return _in_utc(sql), (*params,) * 3


def _in_utc(sql: str) -> str:
    spelling = "'%%Y-%%m-%%d %%H:%%M:%%f'"
    return (
        f"CASE typeof({sql}) WHEN 'integer' THEN strftime({spelling}, {sql}, 'unixepoch')"
        f" ELSE strftime({spelling}, {sql}) END"
    )


class _Timestamp(_Adapted):
    def selected(self, sql: str, connection: Any) -> str:
        if connection.vendor != "sqlite":
            return sql
        # The ORMs also read Unix times and Julian days.
        return f"CASE typeof({sql}) WHEN 'text' THEN {sql} ELSE {_in_utc(sql)} END"

    def from_db_value(self, value: Any, expression: Any, connection: Any) -> Any:
        if not isinstance(value, datetime.datetime):
            return value
        if settings.USE_TZ and timezone.is_naive(value):
            return timezone.make_aware(value, connection.timezone)
        if not settings.USE_TZ and timezone.is_aware(value):
            return timezone.make_naive(value, timezone.get_default_timezone())
        return value

    def get_db_prep_value(
        self, value: Any, connection: Any, prepared: bool = False
    ) -> Any:
        if not (self.orm and connection.vendor == "sqlite" and _is_data(value)):
            return super().get_db_prep_value(value, connection, prepared)
        value = value if prepared else self.get_prep_value(value)
        if timezone.is_naive(value) and not self.is_naive:
            value = timezone.make_aware(value, timezone.get_default_timezone())
        if timezone.is_aware(value):
            value = value.astimezone(_UTC)
        # As chrono does, with no more digits than the value has.
        digits = "milliseconds" if value.microsecond % 1000 == 0 else "microseconds"
        digits = digits if value.microsecond else "seconds"
        if self.is_naive:
            return value.replace(tzinfo=None).isoformat(" ", digits)
        return value.isoformat(" " if self.orm == "diesel" else "T", digits)

    def get_transform(self, lookup_name: str) -> Any:
        transform: Any = super().get_transform(lookup_name)
        return transform and (lambda column: transform(_InUtc(column)))


class _ByInstant:
    """A database's default and an ORM spell one instant in ways that sort apart."""

    def as_sqlite(self: Any, compiler: Any, connection: Any) -> Any:
        left, left_params = compiler.compile(_InUtc(self.lhs))
        right, right_params = self.process_rhs(compiler, connection)
        test = self.get_rhs_op(connection, _in_utc(right))
        return f"{left} {test}", (*left_params, *tuple(right_params) * 3)


for _lookup in (
    lookups.Exact,
    lookups.GreaterThan,
    lookups.GreaterThanOrEqual,
    lookups.LessThan,
    lookups.LessThanOrEqual,
):
    _Timestamp.register_lookup(type(_lookup.__name__, (_ByInstant, _lookup), {}))


class _Json(_Adapted):
    encoder: Any

    def selected(self, sql: str, connection: Any) -> str:
        # The driver would decode a `json` column, and Django then decode it again.
        return f"({sql})::text" if connection.vendor == "postgresql" else sql

    def from_db_value(self, value: Any, expression: Any, connection: Any) -> Any:
        if isinstance(value, bytes) and self._is_binary(connection):
            value = jsonb.to_text(value)
        return self.plain_class.from_db_value(self, value, expression, connection)

    def _is_binary(self, connection: Any) -> bool:
        is_diesel = self.orm == "diesel" and connection.vendor == "sqlite"
        return is_diesel and self.real_type(connection) in ("blob", "jsonb")

    def get_db_prep_save(self, value: Any, connection: Any) -> Any:
        if _is_data(value) and self._is_binary(connection):
            return jsonb.encode(json.loads(json.dumps(value, cls=self.encoder)))
        # By way of `jsonb`, the keys would lose their order.
        if _is_data(value) and self.real_type(connection) == "json":
            return json.dumps(value, cls=self.encoder, ensure_ascii=False)
        return super().get_db_prep_save(value, connection)


class _Decimal(_Adapted):
    def selected(self, sql: str, connection: Any) -> str:
        # Django takes only a number from SQLite, and the column may hold text.
        return f"CAST({sql} AS REAL)" if connection.vendor == "sqlite" else sql


class _Array(_Adapted):
    def db_type(self, connection: Any) -> Any:
        # Django casts each value to this, and no array casts itself to one of an enum.
        column = catalog.column_of(self, connection)
        return column.type if column else super().db_type(connection)

    def cast_db_type(self, connection: Any) -> Any:
        return self.db_type(connection)

    def selected(self, sql: str, connection: Any) -> str:
        # The driver would give an array of a type that it does not know as one string.
        column = catalog.column_of(self, connection)
        is_unknown = column and (column.is_enum or column.type == "citext[]")
        return f"({sql})::text[]" if is_unknown else sql


_MIXINS = {
    "ArrayField": _Array,
    "DateTimeField": _Timestamp,
    "DecimalField": _Decimal,
    "JSONField": _Json,
    "UUIDField": _Uuid,
}
