"""Puts each app of the project through Django on its own, all in one process."""

import importlib
import io
import sys
import traceback

from django.apps import apps
from django.conf import settings
from django.contrib.auth.models import Permission
from django.contrib.contenttypes.models import ContentType
from django.core import checks
from django.core.management import call_command
from django.db import connection
from django.test.utils import override_settings


def manage(*arguments, **options):
    call_command(
        *arguments, interactive=False, skip_checks=True, stdout=io.StringIO(), **options
    )


def judge(app):
    messages = checks.run_checks(databases=["default"])
    problems = [str(found) for found in messages if not found.is_silenced()]
    assert not problems, "\n".join(problems)
    manage("makemigrations", app)
    importlib.invalidate_caches()
    manage("migrate", verbosity=0)
    try:
        manage("makemigrations", app, check_changes=True)
    except SystemExit:
        raise AssertionError("a second migration is needed") from None
    for model in apps.get_app_config(app).get_models():
        # Some mistakes show only in use: a hidden attribute, or an order that loops.
        model()
        str(model._default_manager.all().query)


def drop_tables_except(kept):
    cascade = " CASCADE" if connection.vendor == "postgresql" else ""
    with connection.constraint_checks_disabled(), connection.cursor() as cursor:
        for table in set(connection.introspection.table_names()) - kept:
            cursor.execute(f"DROP TABLE {connection.ops.quote_name(table)}{cascade}")
        for model in (Permission, ContentType):
            cursor.execute(f"DELETE FROM {model._meta.db_table}")


def problem_with(app):
    try:
        with override_settings(INSTALLED_APPS=[*settings.INSTALLED_APPS, app]):
            judge(app)
    except Exception as error:  # noqa: BLE001 - one failure must not hide the others
        (settings.PROJECT / app / "failure.txt").write_text(traceback.format_exc())
        # What a broken app leaves half done would be blamed on the next.
        apps._pending_operations.clear()
        connection.close()
        connection.connect()
        return f"{app}: {type(error).__name__}: {error}"
    return None


def verdicts():
    """Each app with its problem, or with `None`."""
    names = sorted(
        folder.parent.name for folder in settings.PROJECT.glob("*/migrations")
    )
    manage("migrate", verbosity=0)
    kept = set(connection.introspection.table_names())
    # Reading Django's own migrations again for each app would take most of the time.
    with override_settings(MIGRATION_MODULES={"auth": None, "contenttypes": None}):
        for app in names:
            yield app, problem_with(app)
            drop_tables_except(kept)


def judge_every_app():
    judged = dict(verdicts())
    if problems := [problem for problem in judged.values() if problem]:
        print(*problems, sep="\n", file=sys.stderr)
        sys.exit(f"Django refused {len(problems)} of {len(judged)} schemas")
    print(len(judged))


def list_refused_apps():
    print(*(app for app, problem in verdicts() if problem))
