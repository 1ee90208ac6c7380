"""A Django project whose Rust source a test edits. Each step gets a new process."""

import contextlib
import gc
import importlib
import io
import os
import pickle
import pkgutil
import shutil
import sys
import traceback
from pathlib import Path

import django
from django.apps import apps
from django.conf import settings
from django.core.management import execute_from_command_line
from django.db import connection, connections

from harness import building, database, equal, sql
from harness import settings as common

SUPPORT = Path(__file__).parents[3] / "modelmap-generate/python/_modelmap"
CONTRIB = ["django.contrib.contenttypes", "django.contrib.auth"]


def preload():
    """Does once what each process would otherwise do again."""
    for name in ("migrate", "makemigrations", "check"):
        importlib.import_module(f"django.core.management.commands.{name}")
    for name in (
        "forms",
        "urls",
        "middleware.csrf",
        "template.defaulttags",
        "contrib.postgres.fields",
    ):
        importlib.import_module(f"django.{name}")
    pkgutil.resolve_name(common.DATABASES["default"]["ENGINE"] + ".base")
    # This fills the cache of `re` with the module's many patterns.
    sys.path.append(str(SUPPORT))
    importlib.import_module("shapes")
    sys.path.pop()
    gc.freeze()


class Site:
    def __init__(self, name):
        self.dir = common.PROJECT / name
        self.dir.mkdir()
        self.apps = []
        self.settings = {}
        if common.DATABASES["default"]["ENGINE"].endswith("postgresql"):
            self.apps.append("django.contrib.postgres")
        (common.PROJECT / "database-created").unlink(missing_ok=True)
        (common.PROJECT / "db.sqlite3").unlink(missing_ok=True)
        self.vendor = self.run(lambda: database.create_once() or connection.vendor)

    def build(self, source):
        equal(building.build(self.dir, f"use modelmap::*;\n{source}"), "")

    def write(self, path, text):
        (self.dir / path).parent.mkdir(parents=True, exist_ok=True)
        (self.dir / path).write_text(text)

    def run(self, function):
        """What `function` returns in a process that has loaded the project."""
        return _in_new_process(lambda: self._set_up() or function())

    def _set_up(self):
        os.chdir(self.dir)
        sys.path.insert(0, str(self.dir))
        own = sorted(config.parent.name for config in self.dir.glob("*/apps.py"))
        given = {name: getattr(common, name) for name in dir(common) if name.isupper()}
        installed = {"INSTALLED_APPS": [*self.apps, *own], "USE_I18N": False}
        settings.configure(**given | installed | self.settings)
        django.setup()

    def attempt(self, *arguments, answers=""):
        """The exit status and the output of `manage.py`."""
        return self.run(lambda: _attempt(*arguments, answers=answers))

    def manage(self, *arguments, answers=""):
        return _succeeded(self.attempt(*arguments, answers=answers))

    def change(self, source):
        """Builds and migrates. Gives what `makemigrations` printed."""
        self.build(source)

        def commands():
            output = _succeeded(_attempt("makemigrations", "--noinput"))
            assert "not yet reflected" not in _succeeded(_attempt("migrate"))
            _succeeded(_attempt("makemigrations", "--check", "--noinput"))
            return output

        return self.run(commands)

    def is_refused(self, source, *words, by="migrate"):
        """Nothing changes, the message has the words, and the edit is taken back."""
        files = self.files()
        self.build(source)

        def commands():
            tables = _everything()
            status, output = _attempt("makemigrations", "--noinput")
            if by == "migrate":
                assert not status, output
                status, output = _attempt("migrate")
            else:
                equal(self.files(), files)
            assert status and all(word in output for word in words), output
            equal(_everything(), tables)

        self.run(commands)
        for path in self.files() - files:
            if path.parent.name == "migrations":
                path.unlink()

    def files(self):
        found = self.dir.glob("*/migrations/**/*")
        return {path for path in found if path.is_file() and path.name != "__init__.py"}

    def add(self, label, *rows, using=None):
        def create():
            for row in rows:
                apps.get_model(label)._base_manager.using(using).create(**row)

        self.run(create)

    def values(self, label, *names):
        """Of each row, in the order of their keys."""

        def read():
            rows = apps.get_model(label)._base_manager.order_by("pk", *names[:1])
            return list(rows.values_list(*names, flat=len(names) == 1))

        return self.run(read)

    def sql(self, statement):
        return self.run(lambda: sql(statement))

    def forget_record(self):
        """As the project was before `makemigrations` kept one."""
        for folder in self.dir.glob("*/migrations/_record"):
            shutil.rmtree(folder)


def _attempt(*arguments, answers=""):
    importlib.invalidate_caches()
    output, sys.stdin = io.StringIO(), io.StringIO(answers)
    with contextlib.redirect_stdout(output), contextlib.redirect_stderr(output):
        try:
            execute_from_command_line(["manage.py", *arguments])
        except SystemExit as stop:
            return stop.code, output.getvalue()
    return 0, output.getvalue()


def _succeeded(attempt):
    status, output = attempt
    assert not status, output
    return output


def _in_new_process(function):
    reader, writer = os.pipe()
    if process := os.fork():
        os.close(writer)
        with open(reader, "rb") as pipe:
            is_done, answer = pickle.load(pipe)
        os.waitpid(process, 0)
        assert is_done, answer
        return answer
    try:
        gc.disable()
        answer = pickle.dumps((True, function()))
        connections.close_all()
    except BaseException:  # noqa: BLE001 - the child must not go on as the parent
        answer = pickle.dumps((False, traceback.format_exc()))
    with open(writer, "wb") as pipe:
        pipe.write(answer)
    os._exit(0)


def _everything():
    """The columns, the constraints and the rows of each table."""
    found, look = {}, connection.introspection
    with connection.cursor() as cursor:
        for table in look.table_names(cursor):
            if connection.vendor == "sqlite":
                schema = sql("SELECT sql FROM sqlite_master WHERE tbl_name = %s", table)
            else:
                schema = [
                    *look.get_table_description(cursor, table),
                    *look.get_constraints(cursor, table),
                ]
            rows = sql(f"SELECT * FROM {connection.ops.quote_name(table)}")
            found[table] = sorted(map(repr, [*schema, *rows]))
    return found
