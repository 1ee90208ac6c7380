"""Migrates the generated app, and compares its tables with those that SQLModel makes."""

import sys

import django
import sqlalchemy
from django.conf import settings
from django.core.management import call_command
from sqlmodel import SQLModel


def migrate(app):
    sys.path.insert(0, "generated")
    database = {"ENGINE": "django.db.backends.sqlite3", "NAME": "django.sqlite3"}
    settings.configure(INSTALLED_APPS=[app], DATABASES={"default": database})
    django.setup()
    call_command("check", fail_level="WARNING")
    call_command("makemigrations", app, verbosity=0)
    call_command("migrate", verbosity=0)
    return sqlalchemy.create_engine("sqlite:///django.sqlite3")


def describe(engine, table):
    found = sqlalchemy.inspect(engine)
    indexes = found.get_indexes(table, include_auto_indexes=True)
    key = found.get_pk_constraint(table)["constrained_columns"]
    return {
        "columns": {
            it["name"]: (it["type"].python_type, it["nullable"])
            for it in found.get_columns(table)
        },
        "key": key,
        "foreign keys": sorted(
            (it["constrained_columns"], it["referred_table"], it["referred_columns"])
            for it in found.get_foreign_keys(table)
        ),
        "unique": {(*it["column_names"],) for it in indexes if it["unique"]}
        - {(*key,)},
    }, {(*it["column_names"],) for it in indexes}


def compare(migrated):
    original = sqlalchemy.create_engine("sqlite://")
    SQLModel.metadata.create_all(original)
    for name, table in SQLModel.metadata.tables.items():
        (wanted, indexes), (made, more) = (
            describe(it, name) for it in (original, migrated)
        )
        # Django declares a JSON column as text on SQLite.
        for column in table.columns:
            if isinstance(column.type, sqlalchemy.JSON):
                wanted["columns"][column.name] = (str, column.nullable)
        assert made == wanted, (name, made, wanted)
        # Django indexes each foreign key too.
        assert indexes <= more, (name, indexes - more)
    return len(SQLModel.metadata.tables)
