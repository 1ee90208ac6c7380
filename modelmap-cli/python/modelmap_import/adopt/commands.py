"""Django's own commands, run without a database."""

import importlib
import io
from pathlib import Path
from types import ModuleType
from unittest import mock

from django.apps import AppConfig
from django.core.management import CommandError, call_command
from django.core.management.base import BaseCommand
from django.db.migrations.loader import MigrationLoader

from .. import Refusal


def require_order(apps: list[AppConfig], when: str) -> None:
    """Refuses unless `check` and `makemigrations --check` pass."""
    try:
        BaseCommand(stdout=io.StringIO(), stderr=io.StringIO()).check(databases=[])
    except CommandError as error:
        raise _refusal("check", when, str(error)) from None
    _make_migrations(apps, when, "--check", "--dry-run")


def keep_record(apps: list[AppConfig]) -> None:
    """With nothing to migrate, the guard only records the structs for their first edit."""
    _make_migrations(apps, "when it records the structs")


def record_folders(apps: list[AppConfig]) -> list[str]:
    modules = (_migrations(app) for app in apps)
    return [str(Path(next(iter(it.__path__)), "_record")) for it in modules if it]


def _migrations(app: AppConfig) -> ModuleType | None:
    name = MigrationLoader.migrations_module(app.label)[0]
    try:
        module = importlib.import_module(name) if name else None
    except ModuleNotFoundError:
        return None
    # Django does not migrate a folder without `__init__.py`.
    return module if getattr(module, "__file__", None) else None


def _make_migrations(apps: list[AppConfig], when: str, *flags: str) -> None:
    # Given its label, Django would start to migrate an app that has no migrations.
    labels = [app.label for app in apps if _migrations(app)]
    if not labels:
        return
    out = io.StringIO()
    # The history is in the database, and SQLite would make a file to say that it has none.
    with mock.patch.object(MigrationLoader, "check_consistent_history"):
        try:
            call_command(
                "makemigrations", *labels, "--noinput", *flags, stdout=out, stderr=out
            )
        except (CommandError, SystemExit) as error:
            output = out.getvalue() + (
                str(error) if isinstance(error, Exception) else ""
            )
            raise _refusal(
                " ".join(["makemigrations", *flags[:1]]), when, output
            ) from None


def _refusal(command: str, when: str, output: str) -> Refusal:
    lines = [f"  {line}" for line in output.splitlines() if line.strip()]
    return Refusal("\n".join([f"`manage.py {command}` fails {when}:", *lines]))
