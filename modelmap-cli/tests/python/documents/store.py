"""Migrates the project in the current folder, and saves and loads each document."""

import importlib
import json
import re
import sys
import warnings

import django
import pydantic
from django.apps import apps
from django.core.management import call_command
from django.db import IntegrityError, transaction

from harness import database


def names_a_field(error, app):
    if isinstance(error, pydantic.ValidationError):
        return all(problem["loc"] for problem in error.errors())
    if isinstance(error, IntegrityError):
        # How each database names the column of a value that must be unique.
        return bool(re.search(r"Key \(\w+\)=|UNIQUE constraint|for key '", str(error)))
    for model, name in re.findall(rf"\b{app}\.(\w+)\.(\w+)", str(error)):
        meta = apps.get_model(app, model)._meta
        if name in {field.name for field in meta.get_fields()}:
            return True
    return False


def trip(app, name, text):
    schema = getattr(importlib.import_module(f"{app}.schemas"), name)
    try:
        row = schema.model_validate_json(text).save()
    except (IntegrityError, ValueError) as error:
        if not names_a_field(error, app):
            raise
        return {"refused": " ".join(str(error).split())}
    loaded = schema.from_django(type(row)._base_manager.get(pk=row.pk))
    return {"json": loaded.model_dump_json()}


def answer(job):
    """Each document meets empty tables."""
    with transaction.atomic():
        try:
            return trip(*job)
        except Exception as error:  # noqa: BLE001 - it is this document's outcome
            return {"error": f"{type(error).__name__}: {error}"}
        finally:
            transaction.set_rollback(True)


def main():
    django.setup()
    database.create_once()
    call_command("makemigrations", interactive=False, verbosity=0)
    importlib.invalidate_caches()
    call_command("migrate", interactive=False, verbosity=0)
    # Pydantic only warns when a value does not suit its serializer.
    warnings.filterwarnings("error", "Pydantic serializer")
    json.dump([answer(job) for job in json.load(sys.stdin)], sys.stdout)


main()
