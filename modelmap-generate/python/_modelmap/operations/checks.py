"""Looks at the rows before a migration changes anything."""

from collections.abc import Mapping, Sequence
from typing import Any

from django.core.management.base import CommandError
from django.db import models
from django.db.migrations.operations.base import Operation, OperationCategory
from django.db.models.functions import Cast

from ..shapes import Unfit
from .rows import batches, every_row, holds, respelt
from .values import converter

Check = Mapping[str, Any]
KEYS_SHOWN = 5


class CheckRows(Operation):
    """Stops the migration if it would lose or change a value.

    Each check names a "model" and says which of its rows do not fit:

    - "where": those that match a condition;
    - "violates": those for which a constraint's condition is false;
    - "unique": those that share the value of these expressions with another row;
    - "among", "outside": those whose "field" is, or is not, one of these values;
    - "unlike": those whose "field", as text, is not this;
    - "missing_from": those whose "field" is no key of that model;
    - "types": those whose "field" cannot be carried from the one type to the other.

    Its "columns" are the values that fields will have, for a condition to refer to.
    """

    category = OperationCategory.PYTHON
    serialization_expand_args = ["checks"]  # noqa: RUF012 - as Django declares it
    reduces_to_sql = False

    def __init__(self, checks: Sequence[Check]) -> None:
        self.checks = checks

    def state_forwards(self, app_label: str, state: Any) -> None:
        pass

    def database_forwards(
        self, app_label: str, schema_editor: Any, from_state: Any, to_state: Any
    ) -> None:
        self.look(from_state, schema_editor.connection)

    def database_backwards(
        self, app_label: str, schema_editor: Any, from_state: Any, to_state: Any
    ) -> None:
        pass

    def look(self, state: Any, connection: Any) -> None:
        """Raises `CommandError` with every problem, if there is one."""
        state.clear_delayed_apps_cache()
        problems: dict[str, str] = {}
        for check in self.checks:
            model = state.apps.get_model(check["model"])
            if check["name"] in problems or not self.allow_migrate_model(
                connection.alias, model
            ):
                continue
            _stop_writers(model, connection)
            if problem := _problem(check, model, connection):
                problems[check["name"]] = problem
        if problems:
            raise CommandError(
                "Some rows do not fit this migration, so it has changed nothing.\n"
                + "".join(f"  {name}: {text}\n" for name, text in problems.items())
                + "Change those rows and migrate again, "
                "or delete the migration and change the struct."
            )

    def describe(self) -> str:
        names = dict.fromkeys(check["name"] for check in self.checks)
        return f"Check the rows of {', '.join(names)}"

    @property
    def migration_name_fragment(self) -> str:
        return "check_rows"


def _stop_writers(model: Any, connection: Any) -> None:
    """Keeps another program from adding a row between the look and the change."""
    if connection.vendor == "postgresql" and connection.in_atomic_block:
        table = connection.ops.quote_name(model._meta.db_table)
        with connection.cursor() as cursor:
            cursor.execute(f"LOCK TABLE {table} IN SHARE ROW EXCLUSIVE MODE")


def _problem(check: Check, model: Any, connection: Any) -> str | None:
    reason = ""
    if "types" in check:
        count, keys, reason = _uncarried(check, model, connection)
    else:
        rows = _unfit_rows(check, every_row(model, connection))
        count, keys = _repeated(check, rows) if "unique" in check else _counted(rows)
    if not count:
        return None
    shown = ", ".join(map(str, keys)) + (", ..." if count > len(keys) else "")
    found = f"1 row (key {shown})" if count == 1 else f"{count} rows (keys {shown})"
    return f"in {found}, {check['problem']}{reason}"


def _unfit_rows(check: Check, rows: Any) -> Any:
    for alias, value in check.get("columns", {}).items():
        if isinstance(value, dict):
            value = respelt(value["field"], value, value["output_field"])
        rows = rows.alias(**{alias: value})
    if name := check.get("field"):
        rows = rows.filter(**{f"{name}__isnull": False})
        if "among" in check:
            rows = rows.filter(holds(name, check["among"]))
        if check.get("outside"):
            rows = rows.exclude(holds(name, check["outside"]))
        if "unlike" in check:
            rows = rows.alias(future_text=Cast(name, models.TextField()))
            rows = rows.exclude(holds("future_text", [check["unlike"]]))
        if "missing_from" in check:
            rows = rows.filter(~models.Exists(_referred_to(check, rows)))
    if "violates" in check:
        # Negating the condition itself would count NULL against it, and a CHECK does not.
        rows = rows.exclude(
            models.ExpressionWrapper(check["violates"], models.BooleanField())
        )
    return rows.filter(check.get("where", models.Q()))


def _referred_to(check: Check, rows: Any) -> Any:
    """Another app's migration may have renamed the target, so it has two names."""
    apps = rows.model._meta.apps
    for label, key in check["missing_from"]:
        try:
            target = apps.get_model(label)
        except LookupError:
            continue
        targets: Any = models.QuerySet(target, using=rows.db)
        return targets.filter(**{key: models.OuterRef(check["field"])})
    return rows.none()


def _counted(rows: Any) -> tuple[int, list[Any]]:
    keys = rows.values_list("pk", flat=True)
    # A condition on a many-to-many field gives a row once for each link.
    keys = keys.distinct() if len(keys.query.alias_map) > 1 else keys
    order = [key.attname for key in rows.model._meta.pk_fields]
    first = list(keys.order_by(*order)[:KEYS_SHOWN])
    return keys.count() if len(first) == KEYS_SHOWN else len(first), first


def _repeated(check: Check, rows: Any) -> tuple[int, list[Any]]:
    parts = {f"future_part_{n}": part for n, part in enumerate(check["unique"])}
    rows = rows.annotate(**parts)
    if check.get("nulls_distinct") is not False:
        rows = rows.filter(**{f"{name}__isnull": False for name in parts})
    if check.get("is_constant"):
        count, keys = _counted(rows)
        return (count, keys) if count > 1 else (0, [])
    groups = rows.values(*parts).annotate(future_count=models.Count("*"))
    groups = groups.filter(future_count__gt=1)
    for group in groups[:1]:
        del group["future_count"]
        count = groups.aggregate(all=models.Sum("future_count"))["all"]
        return int(count), _counted(rows.filter(**group))[1]
    return 0, []


def _uncarried(check: Check, model: Any, connection: Any) -> tuple[int, list[Any], str]:
    old, new = check["types"]
    carry = converter(old, new, connection.vendor)
    count, reason = 0, ""
    keys: list[Any] = []
    for batch in batches(model, check["field"], connection):
        for key, value in batch:
            try:
                carry(value)
            except Unfit as error:
                count, reason = count + 1, reason or f" In row {key}: {error}"
                keys = [*keys, key][:KEYS_SHOWN]
    return count, keys, reason
