"""Reads and writes the database of a series."""

from pathlib import Path

from django.apps import apps as installed
from django.db import connection, transaction

from .schema import recase

POSTGRES_SCHEMA = """
    SELECT relname, attname, format_type(atttypid, atttypmod) || attnotnull
    FROM pg_class JOIN pg_attribute ON attrelid = pg_class.oid
    WHERE relnamespace = 'public'::regnamespace AND attnum > 0 AND NOT attisdropped
    UNION ALL SELECT conrelid::regclass::text, conname, pg_get_constraintdef(oid)
    FROM pg_constraint WHERE connamespace = 'public'::regnamespace
"""


def query(statement):
    with connection.cursor() as cursor:
        cursor.execute(statement)
        return list(cursor.fetchall()) if cursor.description else None


def clear():
    name = connection.settings_dict["NAME"]
    if connection.vendor == "sqlite":
        connection.close()
        Path(name).unlink(missing_ok=True)
    elif connection.vendor == "postgresql":
        query("DROP SCHEMA public CASCADE; CREATE SCHEMA public")
    else:
        for statement in ("DROP DATABASE", "CREATE DATABASE", "USE"):
            query(f"{statement} {name}")


def snapshot():
    """All of the schema and all rows, as a set of lines."""
    tables = [
        connection.ops.quote_name(t) for t in connection.introspection.table_names()
    ]
    if connection.vendor == "sqlite":
        lines = query("SELECT name, sql FROM sqlite_master")
    elif connection.vendor == "postgresql":
        lines = query(POSTGRES_SCHEMA)
    else:
        lines = [query(f"SHOW CREATE TABLE {table}") for table in tables]
    for table in tables:
        lines += [(table, *map(plain, row)) for row in query(f"SELECT * FROM {table}")]
    return set(map(repr, lines))


def stray_tables():
    wanted = {model._meta.db_table for model in installed.get_models(True)}
    return set(connection.introspection.table_names()) - wanted - {"django_migrations"}


def plain(value):
    return bytes(value) if isinstance(value, memoryview) else value


def columns(schema, cls, field):
    """The attributes that hold a field: by variant for a union, else under `None`."""
    names = {None: field.django_name()}
    if field.type.kind == "union":
        variants = schema[field.type.of].variants
        names = {
            v.uid: f"{field.name}_{recase(v.name, 'snake_case')}" for v in variants
        }
    return {uid: cls._meta.get_field(name).attname for uid, name in names.items()}


def read_rows(schema, apps=installed):
    return {model.uid: read_table(schema, model, apps) for model in schema.models}


def read_table(schema, model, apps):
    cls = apps.get_model(model.app, model.name)
    fields = [field for field in model.fields if field.type.kind != "links"]
    held = {field.uid: columns(schema, cls, field) for field in fields}
    names = [name for each in held.values() for name in each.values()]
    table = {}
    for found in cls._base_manager.order_by("pk").values("pk", *names):
        row = table[found["pk"]] = {}
        for uid, each in held.items():
            if None in each:
                row[uid] = plain(found[each[None]])
            else:
                keys = [(v, found[n]) for v, n in each.items() if found[n] is not None]
                row[uid] = keys[0] if len(keys) == 1 else keys or None
    for field in model.fields:
        if field.type.kind == "links":
            links = list(cls._base_manager.values_list("pk", field.django_name()))
            for key, row in table.items():
                row[field.uid] = sorted(
                    b for a, b in links if a == key and b is not None
                )
    return table


def write_rows(schema, rows):
    with transaction.atomic():
        for model, key, row in rows:
            cls = installed.get_model(model.app, model.name)
            values, links = {}, {}
            for field in model.fields:
                value = row[field.uid]
                if field.type.kind == "links":
                    links[field.django_name()] = [] if field.type.through else value
                elif not field.generated:
                    variant = None
                    if field.type.kind == "union" and value:
                        variant, value = value
                    for uid, name in columns(schema, cls, field).items():
                        values[name] = value if uid == variant else None
            instance = cls(pk=key, **values)
            # Raw, so that a child leaves its parent's row as it is.
            instance.save_base(raw=True, force_insert=True)
            for name, keys in links.items():
                getattr(instance, name).add(*keys)


def permissions(schema):
    """For each model, its content type and whether the group may change its rows."""
    types = installed.get_model("contenttypes", "ContentType").objects
    found = {(t.app_label, t.model): t.pk for t in types.all()}
    grants = installed.get_model("auth", "Permission").objects.filter(
        group__name="staff"
    )
    granted = set(grants.values_list("content_type", "codename"))
    result = {}
    for model in schema.models:
        name = model.name.lower()
        key = found.get((model.app, name))
        result[model.uid] = (key, (key, f"change_{name}") in granted)
    return result


def grant_permissions():
    group, _ = installed.get_model("auth", "Group").objects.get_or_create(name="staff")
    known = installed.get_model("auth", "Permission").objects
    group.permissions.add(*known.filter(codename__startswith="change_"))
