"""Renames that leave nothing behind under the old name.

Django's own leave the names of indexes, which a later field or model then cannot have.
Its `RenameModel` also leaves a model's children and permissions, and stays in one app.
"""

from collections.abc import Iterator
from typing import Any

from django.apps import apps
from django.db import router
from django.db.migrations.operations.base import Operation, OperationCategory
from django.db.migrations.utils import get_references

from .rows import every_row, settle
from .steps import changed


class RenameField(Operation):
    """Gives a field another name, and with it this `db_column`."""

    category = OperationCategory.ALTERATION

    def __init__(
        self, model_name: str, old_name: str, new_name: str, db_column: str = ""
    ) -> None:
        self.model_name, self.db_column = model_name.lower(), db_column
        self.old_name, self.new_name = old_name, new_name

    def state_forwards(self, app_label: str, state: Any) -> None:
        key = (app_label, self.model_name)
        model = state.models[key]
        # Django renames inside these fields, which earlier states share with this one.
        for owner, name, field, _ in get_references(state, key):
            owner.fields[name] = field.clone()
        model.fields = {name: field.clone() for name, field in model.fields.items()}
        model.fields[self.old_name].db_column = self.db_column or None
        if model.options.get("order_with_respect_to") == self.old_name:
            model.options["order_with_respect_to"] = self.new_name
        state.__dict__.pop("apps", None)
        state.rename_field(*key, self.old_name, self.new_name)
        old_column = f"{self.old_name}_id"
        for field in model.fields.values():
            if old_column in getattr(field, "field_names", ()):
                field.field_names = tuple(
                    f"{self.new_name}_id" if part == old_column else part
                    for part in field.field_names
                )

    def database_forwards(
        self, app_label: str, schema_editor: Any, from_state: Any, to_state: Any
    ) -> None:
        names = (self.old_name, self.new_name)
        self._rename(app_label, schema_editor, (from_state, to_state), names)

    def database_backwards(
        self, app_label: str, schema_editor: Any, from_state: Any, to_state: Any
    ) -> None:
        names = (self.new_name, self.old_name)
        self._rename(app_label, schema_editor, (from_state, to_state), names)

    def _rename(self, app_label: str, editor: Any, states: Any, names: Any) -> None:
        before, after = (
            _rendered(state, app_label, self.model_name) for state in states
        )
        if not self.allow_migrate_model(editor.connection.alias, after):
            return
        old, new = before._meta.get_field(names[0]), after._meta.get_field(names[1])
        if old.many_to_many:
            _rename_links(editor, old, new)
        elif old.column != new.column:
            _rename_column(editor, old, new)
            _rename_indexes(editor, before, after, {old.name: new.name})

    def describe(self) -> str:
        return f"Rename field {self.old_name} on {self.model_name} to {self.new_name}"

    @property
    def migration_name_fragment(self) -> str:
        return f"rename_{self.old_name}_{self.model_name}_{self.new_name}".lower()


class RenameModel(Operation):
    """Gives a model another label, as in "shop.Order", and with it this `db_table`."""

    category = OperationCategory.ALTERATION

    def __init__(self, old_label: str, new_label: str, db_table: str = "") -> None:
        self.old_label, self.new_label, self.db_table = old_label, new_label, db_table

    def state_forwards(self, app_label: str, state: Any) -> None:
        old_key, new_key = _key(self.old_label), _key(self.new_label)
        for owner, name, field, reference in list(get_references(state, old_key)):
            field = owner.fields[name] = changed(field)
            remote: Any = field.remote_field
            if reference.to:
                remote.model = self.new_label
            if reference.through:
                remote.through = self.new_label
        for other in state.models.values():
            other.bases = tuple(
                ".".join(new_key) if _is_named(base, old_key) else base
                for base in other.bases
            )
        model = state.models[new_key] = state.models.pop(old_key)
        model.fields = {
            name: _with_app(field, old_key[0]) for name, field in model.fields.items()
        }
        model.app_label, model.name = self.new_label.split(".")
        model.__dict__.pop("name_lower", None)
        model.options.pop("db_table", None)
        model.options.update({"db_table": self.db_table} if self.db_table else {})
        state.__dict__.pop("apps", None)
        state._relations = None

    def database_forwards(
        self, app_label: str, schema_editor: Any, from_state: Any, to_state: Any
    ) -> None:
        keys = (_key(self.old_label), _key(self.new_label))
        self._rename(schema_editor, from_state, to_state, *keys)

    def database_backwards(
        self, app_label: str, schema_editor: Any, from_state: Any, to_state: Any
    ) -> None:
        keys = (_key(self.new_label), _key(self.old_label))
        self._rename(schema_editor, from_state, to_state, *keys)

    def _rename(self, editor: Any, before: Any, after: Any, was: Any, now: Any) -> None:
        old, new = _rendered(before, *was), _rendered(after, *now)
        alias, tables = (
            editor.connection.alias,
            (old._meta.db_table, new._meta.db_table),
        )
        if self.allow_migrate_model(alias, new) and tables[0] != tables[1]:
            editor.alter_db_table(new, *tables)
            _rename_indexes(editor, old, new, {})
        for model in before.apps.get_models():
            twin = new if model is old else after.apps.get_model(model._meta.label)
            for field in model._meta.local_many_to_many:
                is_concerned = old in (model, field.related_model)
                if is_concerned and self.allow_migrate_model(alias, twin):
                    _rename_links(editor, field, twin._meta.get_field(field.name))
        if not editor.collect_sql:
            _rename_content_type(editor, old._meta, new._meta)

    def describe(self) -> str:
        (old_app, old), (new_app, new) = (
            self.old_label.split("."),
            self.new_label.split("."),
        )
        if old_app == new_app:
            return f"Rename model {old} to {new}"
        return f"Move model {self.old_label} to {self.new_label}"

    @property
    def migration_name_fragment(self) -> str:
        return f"rename_{_key(self.old_label)[1]}_{_key(self.new_label)[1]}"


def _key(label: str) -> tuple[str, str]:
    app_label, name = label.split(".")
    return app_label, name.lower()


def _is_named(base: Any, key: tuple[str, str]) -> bool:
    return isinstance(base, str) and "." in base and _key(base) == key


def _with_app(field: Any, app_label: str) -> Any:
    """A hand-written migration may name a model of its own app without the app."""
    for part in ("model", "through"):
        name = getattr(field.remote_field, part, None)
        if isinstance(name, str) and "." not in name and name != "self":
            field = changed(field)
            setattr(field.remote_field, part, f"{app_label}.{name}")
    return field


def _rendered(state: Any, app_label: str, name: str) -> Any:
    state.clear_delayed_apps_cache()
    return state.apps.get_model(app_label, name)


def _rename_column(editor: Any, old: Any, new: Any) -> None:
    if editor.connection.vendor == "sqlite" and old.is_relation and old.unique:
        # Django would copy the table, and the keys to this column would keep its old name.
        editor.execute(
            editor._rename_field_sql(old.model._meta.db_table, old, new, None)
        )
    else:
        editor.alter_field(old.model, old, new)


def _rename_links(editor: Any, old: Any, new: Any) -> None:
    """Renames the table that Django keeps for a many-to-many field, and its columns."""
    before, after = old.remote_field.through, new.remote_field.through
    if after._meta.auto_created and after._meta.managed:
        editor._alter_many_to_many(new.model, old, new, strict=False)
        names = {
            old.m2m_field_name(): new.m2m_field_name(),
            old.m2m_reverse_field_name(): new.m2m_reverse_field_name(),
        }
        if editor.connection.vendor != "sqlite":
            _rename_indexes(editor, before, after, names)


def _index_names(editor: Any, model: Any, names: Any) -> Iterator[str]:
    """What Django calls the indexes that it makes by itself, on each group of fields."""
    meta = model._meta
    for group in names:
        columns = [meta.get_field(name).column for name in group]
        for suffix in ("", "_like", "_uniq"):
            yield editor._create_index_name(meta.db_table, columns, suffix)


def _rename_indexes(editor: Any, old: Any, new: Any, names: dict[str, str]) -> None:
    is_same_table = old._meta.db_table == new._meta.db_table
    fields = [f for f in old._meta.local_concrete_fields if f.db_index or f.unique]
    groups = [*([field.name] for field in fields), *old._meta.unique_together]
    groups = [group for group in groups if not is_same_table or names.keys() & group]
    renamed = [[names.get(name, name) for name in group] for group in groups]
    vendor, quote = editor.connection.vendor, editor.quote_name
    if vendor == "sqlite" and groups:
        editor._remake_table(new)
    elif vendor == "postgresql":
        pairs = zip(
            _index_names(editor, old, groups),
            _index_names(editor, new, renamed),
            strict=True,
        )
        for was, now in pairs:
            if was != now:
                editor.execute(
                    f"ALTER INDEX IF EXISTS {quote(was)} RENAME TO {quote(now)}"
                )
    elif vendor == "mysql" and not is_same_table and not editor.collect_sql:
        # There an index belongs to its table, but a key's name to the whole database.
        for key in new._meta.local_concrete_fields:
            found = editor._constraint_names(new, [key.column], foreign_key=True)
            for name in found if key.remote_field else ():
                editor.execute(editor._delete_fk_sql(new, name))
                suffix = "_fk_%(to_table)s_%(to_column)s"
                editor.execute(editor._create_fk_sql(new, key, suffix))


def _rename_content_type(editor: Any, old: Any, new: Any) -> None:
    """Generic keys, the admin's log and granted permissions all hang on this row."""
    types = _table_of(editor, "contenttypes.ContentType")
    if types is None:
        return
    own = types.filter(app_label=old.app_label, model=old.model_name)
    key = own.values_list("pk", flat=True).first()
    if key is None:
        return
    # A deleted model leaves its row behind. What hangs on that is not this model's.
    stale = types.filter(app_label=new.app_label, model=new.model_name)
    for other in stale.values_list("pk", flat=True):
        stale.update(model=f"{new.model_name[:80]}_deleted_{other}")
    own.update(app_label=new.app_label, model=new.model_name)
    types.model.objects.clear_cache()
    permissions = _table_of(editor, "auth.Permission")
    for action in old.default_permissions if permissions is not None else ():
        of_model = permissions.filter(content_type=key)
        codename = f"{action}_{new.model_name}"
        if not of_model.filter(codename=codename).exists():
            of_model.filter(codename=f"{action}_{old.model_name}").update(
                codename=codename, name=f"Can {action} {new.verbose_name_raw}"
            )
    settle(editor)


def _table_of(editor: Any, label: str) -> Any:
    """The rows of one of Django's models, if this database has its table by now."""
    # Going backwards, a migration's own state may lack the apps that sort after it.
    try:
        model = apps.get_model(label)
    except LookupError:
        return None
    connection = editor.connection
    is_there = router.allow_migrate_model(connection.alias, model) and (
        model._meta.db_table in connection.introspection.table_names()
    )
    return every_row(model, connection) if is_there else None
