"""Makes and migrates the scratch project's database."""

import importlib
import sys

from django.conf import settings
from django.core.management import call_command
from django.db import connection


def create_once():
    """Replaces what an earlier run of the test left, on the project's first use."""
    marker = settings.PROJECT / "database-created"
    if connection.vendor != "sqlite" and not marker.exists():
        name = connection.ops.quote_name(connection.settings_dict["NAME"])
        with connection._nodb_cursor() as cursor:
            cursor.execute(f"DROP DATABASE IF EXISTS {name}")
            cursor.execute(f"CREATE DATABASE {name}")
        marker.touch()


def migrate():
    # Standard output is kept for what the tests print.
    options = {"interactive": False, "skip_checks": True, "stdout": sys.stderr}
    call_command(
        "check", fail_level="WARNING", databases=["default"], stdout=sys.stderr
    )
    call_command("makemigrations", **options)
    importlib.invalidate_caches()
    call_command("migrate", verbosity=0, **options)
    call_command("makemigrations", check_changes=True, **options)
