"""Loads the apps of a step as a new process would, at a fraction of the cost."""

import contextlib
import importlib
import re
import sys

from django.apps import apps
from django.conf import settings
from django.core.management.commands.makemigrations import Command
from django.db.migrations.autodetector import MigrationAutodetector
from django.db.migrations.executor import MigrationExecutor
from django.test.utils import override_settings

from . import folder
from .schema import APPS

# The other modules of an app are the same in every build.
CHANGING = re.compile(
    rf"({'|'.join(APPS)})\.(models|_modelmap\.declared|migrations\.\d.*)"
)
# What importing a generated app changes in Django.
PATCHED = (Command, MigrationAutodetector, MigrationExecutor)


@contextlib.contextmanager
def installed(more_apps):
    importlib.invalidate_caches()
    originals = {cls: dict(vars(cls)) for cls in PATCHED}
    names = [*settings.INSTALLED_APPS, *more_apps, *folder.present_apps()]
    try:
        with override_settings(INSTALLED_APPS=names):
            if more_apps:
                apps.get_model("contenttypes.ContentType").objects.clear_cache()
            yield
    finally:
        for name in list(filter(CHANGING.fullmatch, sys.modules)):
            del sys.modules[name]
        for app in APPS:
            apps.all_models.pop(app, None)
        apps._pending_operations.clear()
        for cls, original in originals.items():
            for name, value in list(vars(cls).items()):
                if name not in original:
                    delattr(cls, name)
                elif value is not original[name]:
                    setattr(cls, name, original[name])
