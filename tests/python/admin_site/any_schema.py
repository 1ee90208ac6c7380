"""Uses every page of each app of the project, whatever its models are."""

import importlib
import sys
import traceback

from django import forms
from django.apps import apps
from django.conf import settings
from django.contrib import admin
from django.core import checks
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.management import call_command
from django.db import connection, transaction
from django.test.utils import override_settings
from django.urls import clear_url_caches

from admin_site import Visitor, url, urls

# The first class that a field belongs to decides.
GUESSES = [
    (forms.SplitDateTimeField, {"_0": "2030-01-31", "_1": "09:30:00"}),
    (forms.DateField, {"": "2030-01-31"}),
    (forms.TimeField, {"": "09:30:00"}),
    (forms.EmailField, {"": "a@example.com"}),
    (forms.URLField, {"": "https://example.com"}),
    (forms.GenericIPAddressField, {"": "127.0.0.1"}),
    (forms.UUIDField, {"": "0" * 31 + "1"}),
    (forms.JSONField, {"": "[1]"}),
    (forms.Field, {"": "1"}),
]


def guess(model, visitor):
    """A value for each required field. Some will be refused, but none may crash."""
    request = visitor.client.get(url(model, "add")).wsgi_request
    values = {}
    for name, field in (
        admin.site.get_model_admin(model).get_form(request)().fields.items()
    ):
        if not field.required or field.initial is not None:
            continue
        if isinstance(field, forms.FileField):
            values[name] = SimpleUploadedFile("a.txt", b"text")
        elif isinstance(field, forms.ChoiceField):
            values[name] = [str(key) for key, _ in field.choices if key or key == 0][:1]
        else:
            parts = next(text for kind, text in GUESSES if isinstance(field, kind))
            values |= {name + suffix: text for suffix, text in parts.items()}
    return values


def snapshot(model):
    # These follow the clock, or may follow a field that does.
    fields = model._meta.concrete_fields
    kept = [f for f in fields if not (getattr(f, "auto_now", False) or f.generated)]
    return list(model._base_manager.order_by("pk").values(*(f.attname for f in kept)))


def use(app, visitor):
    """Gives the number of rows that were added and saved again."""
    importlib.import_module(f"{app}.admin")
    importlib.reload(urls)
    clear_url_caches()
    problems = checks.run_checks(tags=[checks.Tags.admin])
    assert not problems, "\n".join(map(str, problems))
    models = apps.get_app_config(app).get_models()
    models = [m for m in models if admin.site.is_registered(m)]
    tables = set(connection.introspection.table_names())
    # An unmanaged model has no table here, and a page may show any model's rows.
    if any(model._meta.db_table not in tables for model in models):
        return 0
    saved = 0
    # A model may need a row of a later one.
    for model in models * 2:
        rows = model._default_manager
        if not rows.exists() and not visitor.send(
            url(model, "add"), guess(model, visitor)
        ):
            before = snapshot(model)
            visitor.change(rows.get())
            assert snapshot(model) == before, f"{before} became {snapshot(model)}"
            saved += 1
    for model in models:
        visitor.tour(model)
    return saved


def use_every_app():
    call_command("migrate", verbosity=0, skip_checks=True)
    visitor, saved, failures = Visitor(), 0, 0
    kept = set(connection.introspection.table_names())
    unmigrated = dict.fromkeys(config.label for config in apps.get_app_configs())
    for app in sorted(path.parent.name for path in settings.PROJECT.glob("*/admin.py")):
        # Without migrations Django makes the tables straight from the models.
        with override_settings(
            INSTALLED_APPS=[*settings.INSTALLED_APPS, app],
            MIGRATION_MODULES={**unmigrated, app: None},
        ):
            call_command("migrate", run_syncdb=True, verbosity=0, skip_checks=True)
            try:
                with transaction.atomic():
                    saved += use(app, visitor)
                    transaction.set_rollback(True)
            except Exception:  # noqa: BLE001 - one failure must not hide the others
                print(f"{app}: {traceback.format_exc(limit=-3)}", file=sys.stderr)
                failures += 1
            models = apps.get_app_config(app).get_models(include_swapped=True)
            admin.site.unregister([m for m in models if admin.site.is_registered(m)])
        with connection.constraint_checks_disabled(), connection.cursor() as cursor:
            for table in set(connection.introspection.table_names()) - kept:
                cursor.execute(f"DROP TABLE {connection.ops.quote_name(table)}")
    if failures:
        sys.exit(f"the admin of {failures} apps failed")
    print(saved)
