"""Checks and migrates the database. One that was not made here changes only with consent."""

import sqlite3
import subprocess
import sys
import textwrap
from collections.abc import Iterator
from contextlib import closing, suppress
from pathlib import Path

from django.apps import apps
from django.core.management import CommandError, call_command
from django.db import Error, connection, router
from django.db.migrations import Migration
from django.db.migrations.exceptions import InconsistentMigrationHistory
from django.db.migrations.executor import MigrationExecutor
from django.db.migrations.recorder import MigrationRecorder
from django.db.models import Model

from . import Refusal, Request, has_terminal, say, shown, step

# In the header of a SQLite file that was made here. It stays true if the file is replaced.
APPLICATION_ID = int.from_bytes(b"mmap", "big")
RUST_OWNS = "`managed = false` leaves the tables to Rust's migrations"


def prepare(request: Request) -> bool:
    """Returns whether the database was made here."""
    generated = {(request.out / app).resolve() for app in request.apps()}
    configs = [c for c in apps.get_app_configs() if Path(c.path).resolve() in generated]
    labels = [config.label for config in configs]
    models = [model for config in configs for model in config.get_models()]
    # The apps that leave all their tables to Rust.
    managed = {
        it._meta.app_label for it in models if it._meta.managed and not it._meta.proxy
    }
    rusts = sorted({model._meta.app_label for model in models} - managed)
    is_rusts = bool(rusts) and not managed

    step(f"Checking the models against {name()}")
    try:
        is_own = connection.vendor == "sqlite" and claim_file(is_rusts)
        tables = set(connection.introspection.table_names(include_views=True))
    except (Error, sqlite3.Error, OSError) as error:
        cause = " ".join(str(error).split())
        raise Refusal(
            f"cannot open {name()}: {cause}\nCheck that the database exists and its "
            "server runs, or correct DATABASE_URL in the environment or in .env."
        ) from None
    try:
        call_command("check", databases=["default"], stdout=sys.stderr)
        if is_rusts and not any(has_table(model, tables) for model in models):
            raise Refusal(
                f"{name()} has the table of no model, and {RUST_OWNS}; run those "
                "first, or correct DATABASE_URL or the models' `db_table`"
            )
        refuse_to_remake(request, labels, tables)
        make_migrations(request, labels)
        migrate(request, is_own, rusts, tables)
    except (CommandError, InconsistentMigrationHistory) as error:
        raise Refusal(str(error).strip()) from None
    except Error as error:
        raise Refusal(
            f"{name()} refused: {str(error).strip()}\nMend that, and run this again. "
            f"{request.manage('showmigrations')} lists what has been applied."
        ) from None
    return is_own


def name() -> str:
    """Where the database is, without the password."""
    given = connection.settings_dict
    if connection.vendor == "sqlite":
        return f"the SQLite database {shown(given['NAME'])}"
    place = ":".join(str(given[key]) for key in ("HOST", "PORT") if given[key])
    kind = "MySQL" if connection.vendor == "mysql" else connection.display_name
    return f"the {kind} database `{given['NAME']}` at {place or 'localhost'}"


def claim_file(is_rusts: bool) -> bool:
    """Makes the SQLite file if there is none. Returns whether it was made here, now or before."""
    given = str(connection.settings_dict["NAME"])
    if given == ":memory:" or "mode=memory" in given:
        raise Refusal(
            "the database is in memory, where no other program can reach it; "
            "set DATABASE_URL to a file, such as sqlite:data.db"
        )
    if given.startswith("file:"):
        if "mode=ro" in given or "immutable=" in given:
            raise Refusal(
                "the database is read-only, and the admin stores its logins in it; "
                "take `mode=ro` and `immutable` out of DATABASE_URL"
            )
        return False
    file = Path(given)
    is_new = not file.exists() or file.stat().st_size == 0
    if is_new and is_rusts:
        raise Refusal(
            f"there is no database in {shown(file)}, and {RUST_OWNS}; run those first, "
            "and set DATABASE_URL to their database, in the environment or in .env"
        )
    with closing(sqlite3.connect(file)) as database:
        if is_new:
            database.execute(f"PRAGMA application_id = {APPLICATION_ID}")
            warn_unless_ignored(file)
        (mark,) = database.execute("PRAGMA application_id").fetchone()
    return bool(mark == APPLICATION_ID)


def warn_unless_ignored(file: Path) -> None:
    command = ["git", "check-ignore", "--quiet", file.name]
    with suppress(OSError):
        git = subprocess.run(command, cwd=file.parent, capture_output=True, check=False)
        if git.returncode == 1:
            say(f"warning: {shown(file)} will hold logins; add it to .gitignore")


def has_table(model: type[Model], tables: set[str]) -> bool:
    table = model._meta.db_table
    # A name in quotes can have a schema, which the list does not cover.
    return '"' in table or table.lower() in map(str.lower, tables)


def managed_tables() -> dict[str, str]:
    """The app of each table that Django's migrations make."""
    return {
        model._meta.db_table: model._meta.app_label
        for model in apps.get_models(include_auto_created=True)
        if model._meta.can_migrate(connection)
        and router.allow_migrate_model("default", model)
    }


def refuse_to_remake(request: Request, labels: list[str], tables: set[str]) -> None:
    """Migrating would stop halfway at a table that something else has made."""
    begun = {app for app, _ in MigrationRecorder(connection).applied_migrations()}
    # A model can move between generated apps, with its table.
    begun.update(labels if begun.intersection(labels) else ())
    for table, app in managed_tables().items():
        if table not in tables or app in begun:
            continue
        if app in labels:
            raise Refusal(
                f"{name()} has a table `{table}` that Django did not make. If Rust's "
                "migrations own the tables, set `managed = false` in "
                "[package.metadata.modelmap]. To hand them to Django, run "
                f"{request.manage(f'makemigrations {app}')} and then `migrate "
                "--fake-initial`."
            )
        if apps.get_app_config(app).name.startswith("django."):
            raise Refusal(
                f"Django needs the name `{table}` for a table of its own, and {name()} "
                "has such a table; rename it, or set DATABASE_URL to another database"
            )


def make_migrations(request: Request, labels: list[str]) -> None:
    step("Making migrations")
    try:
        is_asked = has_terminal()
        call_command("makemigrations", *labels, interactive=is_asked, stdout=sys.stderr)
    except SystemExit:
        raise Refusal(
            "Django needs an answer to make the migration; run this in a terminal, "
            f"or run {request.manage('makemigrations')} there"
        ) from None


def migrate(request: Request, is_own: bool, rusts: list[str], tables: set[str]) -> None:
    executor = MigrationExecutor(connection)
    plan = executor.migration_plan(executor.loader.graph.leaf_nodes())
    pending = [migration for migration, _ in plan]
    if not pending:
        return
    for migration in (it for it in pending if it.app_label in rusts):
        app = migration.app_label
        models = executor.loader.project_state((app, migration.name)).models.values()
        options = [model.options for model in models if model.app_label == app]
        if any(it.get("managed", True) and not it.get("proxy") for it in options):
            raise Refusal(
                f"the migration {migration} would change tables, but {RUST_OWNS}. If "
                "no database has that migration, delete it and those after it. "
                f"Otherwise run {request.manage(f'migrate --fake {app}')}."
            )
    if not is_own:
        say(f"\nmodelmap did not make {name()}. Migrating it would:")
        for effect in effects(pending, rusts, tables):
            say(
                textwrap.fill(
                    effect, 96, initial_indent="  - ", subsequent_indent="    "
                )
            )
        ask(request)
    step("Migrating")
    call_command("migrate", interactive=False, stdout=sys.stderr)


def effects(
    pending: list[Migration], rusts: list[str], tables: set[str]
) -> Iterator[str]:
    due = {migration.app_label for migration in pending}
    made = {table for table, app in managed_tables().items() if app in due}
    if new := sorted((made | {"django_migrations"}) - tables):
        yield f"add the tables {', '.join(new)}"
    for migration in pending:
        steps = migration.operations
        is_djangos = apps.get_app_config(migration.app_label).name.startswith("django.")
        has_code = any(hasattr(it, "code") or hasattr(it, "sql") for it in steps)
        if migration.app_label in rusts and not has_code:
            yield f"record {migration}, which touches no table of yours"
        # At first, Django's own migrations only make the tables above.
        elif not is_djangos or "django_migrations" in tables:
            yield f"apply {migration}: {'; '.join(it.describe() for it in steps)}"


def ask(request: Request) -> None:
    if not has_terminal():
        raise Refusal(
            "there is no terminal to ask on, so the database was not migrated; run "
            f"this in a terminal, or run {request.manage('migrate')} first"
        )
    print("Migrate it? [y/N] ", end="", file=sys.stderr, flush=True)
    if sys.stdin.readline().strip().lower() not in ("y", "yes"):
        raise Refusal(
            "the database was not migrated; to try the admin on a copy of it, "
            "set DATABASE_URL to the copy"
        )
