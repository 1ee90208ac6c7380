"""Looks ahead at whether the rows will satisfy the constraints that a table gains."""

from collections.abc import Collection, Iterator, Mapping
from typing import Any

from django.db import models
from django.db.models import F, OrderBy, Q, Value
from django.db.models.functions import Coalesce

from ..operations.steps import bare
from .columns import Column
from .compare import Change, Check
from .expressions import fields_of, leaves, mentioned, parts, replaced

UNION = (
    "none of the union's keys would be set. Make the field an `Option`, migrate, "
    "set a key in each row, and then make the field required."
)


class UnknownValue(Exception):
    """SQL cannot say what a field will hold."""


class Future:
    """The values that the rows of a table will have, in terms of those that they have."""

    def __init__(self, columns: Mapping[str, Column], changes: Mapping[str, Change]):
        self.columns, self.changes = columns, changes

    def column(self, name: str) -> Column:
        found = self.columns.get(name) or self.columns.get(name.removesuffix("_id"))
        if name == "pk":
            found = next(
                (c for c in self.columns.values() if c.field.primary_key), None
            )
        if found is None:
            raise UnknownValue
        return found

    def is_as_before(self, name: str) -> bool:
        """Whether no value of the field changes."""
        change = self.changes.get(self.column(name).name)
        if change is None or change.is_replaced or change.how is not None:
            return False
        return change.new.field.null or not change.old.field.null

    def is_constant(self, name: str) -> bool:
        change = self.changes.get(self.column(name).name)
        return change is None or change.is_replaced or change.how == {}

    def value(self, name: str, is_only_compared: bool = False) -> Any:
        column = self.column(name)
        field, change = column.field, self.changes.get(column.name)
        plain = bare(column.holder)
        if field.generated or field.many_to_many:
            raise UnknownValue
        if change is None or self.is_constant(name):
            is_filled = change is None or change.is_replaced or not field.null
            return Value(_default(column) if is_filled else None, plain)
        # Values that are equal now are equal after Python has rewritten them.
        stands_in = is_only_compared and "types" in (change.how or {})
        if change.how is None or "copy" in change.how or stands_in:
            is_filled = change.old.field.null and not field.null and field.has_default()
            if is_filled and not stands_in:
                return Coalesce(change.name, Value(_default(column), plain))
            return F(change.name)
        if change.how.keys() & {"values", "bits"}:
            return {**change.how, "field": change.name, "output_field": plain}
        raise UnknownValue

    def check(
        self, names: set[str], compared: Collection[str] = (), **rule: Any
    ) -> Check:
        """The rule, with each field in it replaced by its coming value.

        Of the fields in `compared`, the rule asks only whether two rows are equal.
        """
        values = {name: self.value(name, name in compared) for name in sorted(names)}
        aliases = {
            name: value.name if type(value) is F else f"future_{name.strip('_')}"  # type: ignore[attr-defined]
            for name, value in values.items()
        }
        check = {
            key: replaced(value, aliases.__getitem__) for key, value in rule.items()
        }
        columns = {
            aliases[n]: value for n, value in values.items() if type(value) is not F
        }
        return check | ({"columns": columns} if columns else {})


def _default(column: Column) -> Any:
    field = column.field
    if field.has_db_default() and not field.has_default():
        if hasattr(field.db_default, "resolve_expression"):
            raise UnknownValue
        return field.db_default
    if field.has_default():
        value = field.default() if callable(field.default) else field.default
        return getattr(value, "value", value)
    if field.null:
        return None
    # Django asks for a value, or makes one up.
    raise UnknownValue


def _uniques(state: Any) -> Iterator[Any]:
    """All that makes a table's rows unique, each as a constraint."""
    groups = [*(state.options.get("unique_together") or ())]
    groups += [[name] for name, field in state.fields.items() if field.unique]
    groups += [
        f.field_names for f in state.fields.values() if hasattr(f, "field_names")
    ]
    for group in groups:
        if group[0] != "pk":
            yield models.UniqueConstraint(fields=group, name="_".join(group))


def _meaning(entry: Any, rename: Any = str) -> Any:
    condition = getattr(entry, "condition", None)
    on = replaced([*parts(entry), condition], rename)
    return type(entry), on, getattr(entry, "nulls_distinct", None)


def new_constraints(old: Any, new: Any, future: Future) -> Iterator[tuple[str, Check]]:
    """A check for each constraint that the rows are not known to satisfy, by field.

    `old` is the model before any of its fields is renamed.
    """
    names = {change.name: name for name, change in future.changes.items()}
    names |= {f"{was}_id": f"{now}_id" for was, now in names.items()} | names
    held = [
        _meaning(entry, lambda name: names.get(name, "gone_"))
        for entry in (*old.options["constraints"], *_uniques(old))
    ]
    for entry in (*new.options["constraints"], *_uniques(new)):
        fields = fields_of(entry)
        try:
            is_held = _meaning(entry) in held and all(map(future.is_as_before, fields))
            if check := not is_held and _check(
                entry, fields, future, _meaning(entry) in held
            ):
                yield (
                    ", ".join(sorted({_rust(future.column(f)) for f in fields})),
                    check,
                )
        except UnknownValue:
            continue


def _rust(column: Column) -> str:
    facts = column.facts or {}
    return str(facts["rust"]) if "member" in facts else column.name


def _check(
    entry: Any, fields: set[str], future: Future, was_held: bool
) -> Check | None:
    columns = [future.column(name) for name in fields]
    is_new = all(map(future.is_constant, fields))
    if isinstance(entry, models.UniqueConstraint):
        is_null = any(
            future.is_constant(name) and future.value(name).value is None
            for name in fields
        )
        # Rewritten variants stay apart, but a default is one value for many rows.
        is_kept = was_held and all(
            not future.is_constant(c.name)
            and (c.field.null or not future.changes[c.name].old.field.null)
            for c in columns
        )
        if is_kept or (is_null and entry.nulls_distinct is not False):
            return None
        on = [p.expression if isinstance(p, OrderBy) else p for p in parts(entry)]
        where = entry.condition or Q()
        compared = set(entry.fields) - set(mentioned(where))
        check = future.check(fields, compared, unique=on, where=where)
        problem = "the value is the same as in another row, and must be unique."
        more = {"is_constant": is_new, "nulls_distinct": entry.nulls_distinct}
        return check | more | {"problem": problem}
    if not isinstance(entry, models.CheckConstraint) or not columns:
        return None
    facts = [column.facts or {} for column in columns]
    if all("member" in own for own in facts) and _asks_only_for_null(entry.condition):
        is_optional = not any(own.get("required") for own in facts)
        if is_optional and is_new:
            return None
        return future.check(fields, violates=entry.condition) | {"problem": UNION}
    if len(columns) == 1 and _restates_type(entry.condition, columns[0], future):
        return None
    problem = f"the value breaks the new constraint {entry.name}."
    return future.check(fields, violates=entry.condition) | {"problem": problem}


def _asks_only_for_null(condition: Any) -> bool:
    return all(
        isinstance(leaf, tuple) and leaf[0].endswith("__isnull")
        for leaf in leaves(condition)
    )


def _restates_type(condition: Any, column: Column, future: Future) -> bool:
    """Whether this is the CHECK of a type that every value is known to fit."""
    change, kind = future.changes.get(column.name), column.type
    if change is not None and not change.is_replaced:
        was_checked = any(
            isinstance(entry, models.CheckConstraint)
            and fields_of(entry) == {change.name}
            for entry in change.old.project.models[change.old.model].options[
                "constraints"
            ]
        )
        if not (change.old.is_recorded and was_checked):
            return False
    variants, bounds = kind.get("variants", {}), kind.get("range", (None, None))

    def restates(lookup: str, value: Any) -> bool:
        return bool(
            lookup == "isnull"
            or (lookup == "in" and 0 < len(variants) == len(value))
            or (lookup == "" and kind.get("flags") and hasattr(value, "connector"))
            or (lookup, value) in (("gte", bounds[0]), ("lte", bounds[1]))
        )

    return not _asks_only_for_null(condition) and all(
        isinstance(leaf, tuple) and restates(leaf[0].partition("__")[2], leaf[1])
        for leaf in leaves(condition)
    )
