"""Changes a field's type, and rewrites its values so that they mean what they did."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from django.db import migrations, models
from django.db.migrations.operations.base import Operation, OperationCategory
from django.db.models.functions import Substr

from . import rows
from .checks import Check, CheckRows
from .steps import Steps, bare, changed
from .values import converter

How = Mapping[str, Any]
SPARE = "being_converted"


class ConvertField(Operation):
    """`AlterField`, with a new value for each row. A `CheckRows` goes before it.

    `forwards` and `backwards` say how the values change:

    - "values": pairs of an old and a new value;
    - "bits": pairs of an old and a new flag;
    - "types": the old and the new type, for Python to carry each value;
    - "copy": they stay as they are;
    - none of these: the column holds nothing, and becomes NULL.

    Their "fill" is the value for the rows that would then be NULL.
    """

    category = OperationCategory.ALTERATION
    serialization_expand_args = ["backward_checks"]  # noqa: RUF012 - as Django declares it

    def __init__(
        self,
        model_name: str,
        name: str,
        field: Any,
        forwards: How,
        backwards: How,
        backward_checks: Sequence[Check] = (),
    ) -> None:
        self.model_name, self.name, self.field = model_name.lower(), name, field
        self.forwards, self.backwards = forwards, backwards
        self.backward_checks = backward_checks

    def state_forwards(self, app_label: str, state: Any) -> None:
        state.alter_field(app_label, self.model_name, self.name, self.field, True)

    def database_forwards(
        self, app_label: str, schema_editor: Any, from_state: Any, to_state: Any
    ) -> None:
        self._convert(app_label, schema_editor, from_state, to_state, self.forwards)

    def database_backwards(
        self, app_label: str, schema_editor: Any, from_state: Any, to_state: Any
    ) -> None:
        if not schema_editor.collect_sql:
            CheckRows(self.backward_checks).look(from_state, schema_editor.connection)
        self._convert(app_label, schema_editor, from_state, to_state, self.backwards)

    def _convert(
        self, app_label: str, editor: Any, before: Any, after: Any, how: How
    ) -> None:
        before.clear_delayed_apps_cache()
        steps = Steps(app_label, self.model_name, editor, before)
        if not self.allow_migrate_model(editor.connection.alias, steps.model):
            return
        old, new = (
            state.models[app_label, self.model_name].fields[self.name]
            for state in (before, after)
        )
        column = steps.model._meta.get_field(self.name)
        if column in steps.model._meta.pk_fields or any(_keys_to(column)):
            _convert_key(steps, self.name, new, how)
        elif how.keys() - {"fill"} and (
            roomy := _holder_of_both(old, new, editor.connection)
        ):
            roomy = changed(roomy, null=old.null or new.null)
            steps.run(migrations.AlterField, self.name, roomy)
            _fill(steps, self.name, self.name, how)
        else:
            _replace_column(steps, self.name, new, how)
        if not new.generated:
            steps.run(migrations.AlterField, self.name, new)

    def describe(self) -> str:
        return f"Convert field {self.name} on {self.model_name}"

    @property
    def migration_name_fragment(self) -> str:
        return f"convert_{self.model_name}_{self.name.lower()}"


def _holder_of_both(old: Any, new: Any, connection: Any) -> Any:
    """The one of two fields in which the values can be rewritten where they stand."""
    # Two rows that swap their values would be equal in between.
    if old.unique or new.unique or old.generated or new.generated:
        return None
    if isinstance(old, models.IntegerField) and isinstance(new, models.IntegerField):
        positive = (models.PositiveSmallIntegerField, models.PositiveIntegerField)
        for one, other in ((old, new), (new, old)):
            is_wider = type(one) is models.BigIntegerField or (
                type(other) is models.PositiveSmallIntegerField
                and isinstance(one, (*positive, models.PositiveBigIntegerField))
            )
            if type(one) is type(other) or is_wider:
                return one
        return None
    if isinstance(old, models.CharField) and isinstance(new, models.CharField):
        return max(old, new, key=lambda field: field.max_length or float("inf"))
    is_alike = type(old) is type(new) and old.db_type(connection) == new.db_type(
        connection
    )
    return old if is_alike else None


def _fill(steps: Steps, source: str, target: str, how: How) -> None:
    editor, model = steps.editor, steps.model
    every = rows.every_row(model, editor.connection)
    if "types" in how:
        old, new = how["types"]
        carry = converter(old, new, editor.connection.vendor)
        rows.write_each(editor, model, source, target, carry)
    elif "copy" in how:
        rows.update(editor, every, **{target: models.F(source)})
    elif "values" in how or "bits" in how:
        moved = [old for old, _ in how.get("values", ())]
        found = (
            every.filter(rows.holds(source, moved))
            if source == target and moved
            else every
        )
        value = rows.respelt(source, how, bare(model._meta.get_field(target)))
        rows.update(editor, found, **{target: value})
    if "fill" in how:
        unset = every.filter(**{f"{target}__isnull": True})
        rows.update(editor, unset, **{target: how["fill"]})
    rows.settle(editor)


def _replace_column(steps: Steps, name: str, new: Any, how: How) -> None:
    """Fills a new column from the old, since no database casts as Rust would."""
    if new.generated:
        steps.run(migrations.RemoveField, name)
        steps.run(migrations.AddField, name, new)
        return
    steps.run(migrations.AddField, SPARE, bare(new))
    _fill(steps, name, SPARE, how)
    steps.run(migrations.RemoveField, name)
    steps.run(migrations.RenameField, SPARE, name)


def _keys_to(field: Any) -> Iterator[Any]:
    """The columns that refer to this one, and those that refer to them."""
    for relation in field.model._meta.get_fields(False, include_hidden=True):
        is_key = relation.auto_created and not relation.concrete
        if (
            is_key
            and not relation.many_to_many
            and relation.field.target_field == field
        ):
            yield relation.field
            yield from _keys_to(relation.field)


def _convert_key(steps: Steps, name: str, new: Any, how: How) -> None:
    """A key cannot be dropped, so it is text for a while, as are the keys to it."""
    editor, old = steps.editor, steps.model._meta.get_field(name)
    length = max(getattr(field, "max_length", None) or 40 for field in (old, new)) + 1
    text = models.CharField(max_length=length, db_column=old.db_column, null=old.null)
    is_unique = old.unique and not old.primary_key
    steps.run(
        migrations.AlterField,
        name,
        changed(text, primary_key=old.primary_key, unique=is_unique),
    )
    pairs = [(str(was), f"~{now}") for was, now in how.get("values", ())]
    if not pairs:
        return
    key = steps.model._meta.get_field(name)
    is_mysql = editor.connection.vendor == "mysql"
    if is_mysql:
        editor.execute("SET foreign_key_checks = 0")
    for column in (key, *_keys_to(key)):
        every, held = rows.every_row(column.model, editor.connection), column.attname
        # With the mark, no new value meets an old one that is still to be rewritten.
        marked = rows.respelt(held, {"values": pairs, "keep_others": True}, text)
        rows.update(editor, every, **{held: marked})
        every = every.filter(rows.holds(held, [now for _, now in pairs]))
        rows.update(editor, every, **{held: Substr(held, 2, output_field=text)})
    if is_mysql:
        editor.execute("SET foreign_key_checks = 1")
    rows.settle(editor)
