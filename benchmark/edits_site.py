"""The `manage.py` of edits.py, with commands that fill the table and act as peers."""

import importlib
import json
import os
import shutil
import sys
from collections.abc import Callable
from pathlib import Path
from typing import Any

import django
from django.apps import apps
from django.conf import settings
from django.core.management import call_command, execute_from_command_line
from django.db import connection, models, transaction

NAME = "modelmap_benchmark"
FILLED = "modelmap_benchmark_filled"
FILL = """
    INSERT INTO blog_post (id, title, role, stats)
    WITH RECURSIVE numbers (n) AS (
        SELECT 1 UNION ALL SELECT n + 1 FROM numbers WHERE n < {rows}
    )
    SELECT n, 'The title of post number ' || n, n % 3,
        ('{{"views": ' || n || ', "tags": ["rust", "django"]}}'){cast}
    FROM numbers
"""


def configure(kind: str) -> None:
    database = {"ENGINE": "django.db.backends.sqlite3", "NAME": NAME}
    if kind == "postgres":
        database["ENGINE"] = "django.db.backends.postgresql"
        database |= {"HOST": os.environ["MODELMAP_TEST_POSTGRES"], "USER": "postgres"}
    sys.path.insert(0, "generated")
    # Python's cache goes by whole seconds, in which `models.py` can change twice.
    sys.dont_write_bytecode = True
    settings.configure(DATABASES={"default": database}, INSTALLED_APPS=["blog"])
    django.setup()


def sql(statement: str) -> Any:
    with connection.cursor() as cursor:
        cursor.execute(statement)
        return cursor.fetchone()[0] if cursor.description else None


def copy_database(source: str | None, target: str) -> None:
    """Replaces `target`, with an empty database if there is no source."""
    connection.close()
    if connection.vendor == "sqlite":
        Path(target).unlink(missing_ok=True)
        if source:
            shutil.copyfile(source, target)
        return
    with connection._nodb_cursor() as cursor:
        cursor.execute(f"DROP DATABASE IF EXISTS {target}")
        cursor.execute(f"CREATE DATABASE {target} TEMPLATE {source or 'template0'}")


def clear() -> None:
    copy_database(None, NAME)
    copy_database(None, FILLED)


def fill(rows: str) -> None:
    call_command("makemigrations")
    importlib.invalidate_caches()
    call_command("migrate")
    cast = "::jsonb" if connection.vendor == "postgresql" else ""
    sql(FILL.format(rows=int(rows), cast=cast))
    sql("VACUUM")
    copy_database(NAME, FILLED)


def restore() -> None:
    copy_database(FILLED, NAME)


def verify(edit: str) -> None:
    role = "(id + 1) % 3" if edit == "rewrite" else "id % 3"
    right = sql(f"SELECT COUNT(*) FROM blog_post WHERE role = {role}")
    if right != sql("SELECT MAX(id) FROM blog_post"):
        sys.exit(f"only {right} rows have the right role")


def narrow() -> None:
    """Django's own change of the column, with no look at the rows."""
    post = apps.get_model("blog", "Post")
    before: Any = models.TextField()
    before.set_attributes_from_name("title")
    before.model = post
    with connection.schema_editor() as editor:
        editor.alter_field(post, before, post._meta.get_field("title"))


def rewrite() -> None:
    """One UPDATE, with no look at the rows."""
    sql("UPDATE blog_post SET role = CASE role WHEN 0 THEN 1 WHEN 1 THEN 2 ELSE 0 END")


def parse_json() -> None:
    """Reads and parses each value, and checks nothing."""
    with transaction.atomic(), connection.chunked_cursor() as cursor:
        cursor.execute("SELECT stats FROM blog_post")
        while batch := cursor.fetchmany(2000):
            for (text,) in batch:
                json.loads(text)


def main() -> None:
    kind, name, *arguments = sys.argv[1:]
    configure(kind)
    commands: dict[str, Callable[..., None]] = {
        "clear": clear,
        "fill": fill,
        "restore": restore,
        "verify": verify,
        "narrow": narrow,
        "rewrite": rewrite,
        "json": parse_json,
    }
    if name in commands:
        commands[name](*arguments)
    else:
        execute_from_command_line(["manage.py", name, *arguments])


if __name__ == "__main__":
    main()
