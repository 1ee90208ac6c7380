"""Reads and writes the rows of a model, as it is at one point of its history."""

import functools
import operator
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from django.db import models, transaction
from django.db.models import sql

BATCH = 1000


def every_row(model: Any, connection: Any) -> Any:
    """A manager of the model's own could hide rows."""
    return models.QuerySet(model, using=connection.alias).order_by()


class Exactly(models.Func):
    """A column that compares byte by byte. MariaDB takes "a" for "A" by default."""

    template = "%(expressions)s"

    def as_mysql(self, compiler: Any, connection: Any, **context: Any) -> Any:
        if isinstance(self.output_field, (models.CharField, models.TextField)):
            context["template"] = "CAST(%(expressions)s AS BINARY)"
        return self.as_sql(compiler, connection, **context)


def holds(name: str, values: Sequence[Any]) -> Any:
    return models.lookups.In(Exactly(name), values)


def respelt(name: str, how: Mapping[str, Any], field: Any) -> Any:
    """The new value of a column whose "values" or "bits" change, as SQL."""
    column = models.F(name)
    if "bits" in how:
        wide = models.BigIntegerField()
        parts = [
            models.Case(
                models.When(models.lookups.GreaterThan(column.bitand(old), 0), new),
                default=0,
                output_field=wide,
            )
            for old, new in how["bits"]
        ]
        others = column - column.bitand(sum(old for old, _ in how["bits"]))
        return models.ExpressionWrapper(
            functools.reduce(operator.add, parts, others), wide
        )
    cases = [
        models.When(holds(name, [old]), models.Value(new, output_field=field))
        for old, new in how["values"]
    ]
    other = column if how.get("keep_others") else models.Value(None, field)
    return models.Case(*cases, default=other, output_field=field)


def update(editor: Any, rows: Any, **values: Any) -> None:
    """`rows.update(**values)` through the schema editor, for `sqlmigrate` to show."""
    query = rows.query.chain(sql.UpdateQuery)
    query.add_update_values(values)
    editor.execute(*query.get_compiler(connection=editor.connection).as_sql())


def settle(editor: Any) -> None:
    """PostgreSQL alters no table while a check of one of its keys is waiting."""
    if editor.connection.vendor == "postgresql":
        editor.execute("SET CONSTRAINTS ALL IMMEDIATE")
        editor.execute("SET CONSTRAINTS ALL DEFERRED")


def batches(model: Any, name: str, connection: Any) -> Iterator[list[tuple[Any, Any]]]:
    """The key and the value of each row where the field is not NULL."""
    # Ordering by a key that is a relation would take the ordering of its target.
    order = [key.attname for key in model._meta.pk_fields]
    rows = every_row(model, connection).filter(**{f"{name}__isnull": False})
    rest = rows = rows.order_by(*order).values_list("pk", name)
    while batch := list(rest[:BATCH]):
        yield batch
        rest = rows.filter(pk__gt=batch[-1][0])


def write_each(editor: Any, model: Any, source: str, target: str, carry: Any) -> None:
    """Sets the field `target` of each row to `carry` of its field `source`."""
    if editor.collect_sql:
        editor.collected_sql.append(f"-- Python writes {target} from {source} here")
        return
    connection, quote = editor.connection, editor.quote_name
    field, keys = model._meta.get_field(target), model._meta.pk_fields
    where = " AND ".join(f"{quote(key.column)} = %s" for key in keys)
    table = quote(model._meta.db_table)
    statement = f"UPDATE {table} SET {quote(field.column)} = %s WHERE {where}"

    def parameters(key: Any, value: Any) -> list[Any]:
        parts = zip(keys, key if len(keys) > 1 else [key], strict=True)
        found = [part.get_db_prep_value(each, connection) for part, each in parts]
        return [field.get_db_prep_save(value, connection), *found]

    with transaction.atomic(connection.alias), connection.cursor() as cursor:
        for batch in batches(model, source, connection):
            carried = ((key, value, carry(value)) for key, value in batch)
            changed = [
                parameters(key, new)
                for key, old, new in carried
                if (new != old if source == target else new is not None)
            ]
            if changed:
                cursor.executemany(statement, changed)
