"""Fits an app's models to their real tables, once `models.py` has declared them."""

import dataclasses
import importlib
from collections.abc import Mapping, Sequence
from typing import Any

from django.core import checks, validators
from django.db import connections, models
from django.db.models.expressions import RawSQL

from . import catalog, drift, fields

# The attribute of a new row with the fields that take the database's default.
LEFT_OUT = "_modelmap_left_out"


@dataclasses.dataclass(frozen=True)
class Facts:
    """What the struct says and the class does not. `facts.py` has one for each."""

    orm: str = ""
    # The Rust type of each field that has a plain one, or of its items.
    rust: Mapping[str, str] = dataclasses.field(default_factory=dict)
    # The timestamps whose Rust type has no zone.
    naive: Sequence[str] = ()
    # The texts whose `max_length` is only Django's default, such as the 200 of a URL.
    any_length: Sequence[str] = ()
    # The fields that no form may write, most since Python cannot tell what Rust reads.
    read_only: Sequence[str] = ()


def install(module: Mapping[str, Any]) -> None:
    declared = importlib.import_module(f"{__package__}.facts").MODELS
    owned = []
    for name, given in declared.items():
        model, facts = module[name], Facts(**given)
        model._modelmap_facts = facts
        for field in model._meta.local_concrete_fields:
            fields.adapt(field, facts.orm, is_naive=field.name in facts.naive)
            if field.name not in facts.read_only:
                _allow_rusts_values(field)
            if fields.has_real_length(field):
                limit = validators.MaxLengthValidator
                field.validators = [v for v in field.validators if type(v) is not limit]
        if not model._meta.managed:
            model._do_insert = _do_insert
            owned.append(model)

    def check(app_configs: Any = None, databases: Any = None, **_: Any) -> Any:
        chosen = [
            m for m in owned if not app_configs or m._meta.app_config in app_configs
        ]
        return drift.check(chosen, databases or ())

    checks.register(check, checks.Tags.database)


def _allow_rusts_values(field: Any) -> None:
    item = getattr(field, "base_field", None)
    if isinstance(item, models.TextField):
        item.blank = True
    # Django's forms leave bytes out, and a new row would get none.
    if type(field) is models.BinaryField:
        field.editable = True


def _is_left_out(row: models.Model, field: Any, connection: Any) -> bool:
    column = catalog.column_of(field, connection)
    if column is None or getattr(field, "auto_now", False):
        return False
    is_missing = getattr(row, field.attname) is None and not column.null
    is_filled = column.is_filled and not getattr(field, "auto_now_add", False)
    return column.is_computed or (
        is_filled and (is_missing or field.name in getattr(row, LEFT_OUT, ()))
    )


def _do_insert(
    row: Any, manager: Any, using: str, given: Any, returning: Any, raw: bool
) -> Any:
    """Leaves columns to the database, whose defaults the model does not know."""
    left_out = [f for f in given if _is_left_out(row, f, connections[using])]
    keys = [f for f in left_out if f in row._meta.pk_fields and f not in returning]
    written = [field for field in given if field not in left_out]
    for field in left_out:
        if sql := catalog.portable_default(field, connections[using]):
            setattr(row, field.attname, RawSQL(sql, ()))
            written.append(field)
    insert = vars(models.Model)["_do_insert"]
    results = insert(row, manager, using, written, [*returning, *keys], raw)
    for field in left_out:
        if field not in row._meta.pk_fields:
            # Django reads it when it is first asked for.
            vars(row).pop(field.attname, None)
    if not keys:
        return results
    for field, value in zip(keys, results[0][len(returning) :], strict=False):
        setattr(row, field.attname, value)
    return [results[0][: len(returning)]]
