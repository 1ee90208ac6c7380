"""Loads a Django project, without touching its database."""

import os
import sys
from typing import TYPE_CHECKING, Any

from . import Refusal, one_line

if TYPE_CHECKING:
    from django.apps import AppConfig


def load(settings: str, labels: list[str], abstract: bool = False) -> list["AppConfig"]:
    """Sets Django up, and gives the named apps, or else all that have models.

    `abstract` says whether abstract models count.
    """
    try:
        import django
        from django.apps import apps
        from django.utils import translation
    except ImportError:
        raise Refusal(
            f"Django is not installed for {sys.executable}; "
            "name the project's interpreter with --python"
        ) from None
    os.environ["DJANGO_SETTINGS_MODULE"] = settings
    try:
        django.setup()
    except (Exception, SystemExit) as error:
        raise Refusal(_explain(settings, error)) from error
    # Labels are then the project's own text, as they are in migrations.
    translation.deactivate_all()

    installed = {
        key: app for app in apps.get_app_configs() for key in (app.name, app.label)
    }
    with_models = [
        app
        for app in apps.get_app_configs()
        if models_of(app) or (abstract and abstract_models_of(app))
    ]
    offer = "name one of: " + ", ".join(app.label for app in with_models)
    if not with_models:
        raise Refusal(
            f"no app of `{settings}` has models; check --settings and INSTALLED_APPS"
        )
    for label in labels:
        if label not in installed:
            raise Refusal(f"no installed app has the label `{label}`; {offer}")
        if installed[label] not in with_models:
            raise Refusal(f"the app `{label}` has no models; {offer}")
    chosen = [installed[label] for label in labels] or with_models
    return [app for app in with_models if app in chosen]


def models_of(app: "AppConfig") -> list[Any]:
    """The models that migrations hold, which include one that is swapped for another."""
    return list(app.get_models(include_swapped=True))


def abstract_models_of(app: "AppConfig") -> list[Any]:
    from django.db.models import Model

    found: list[Any] = [Model]
    # The list grows on the way.
    for model in found:
        found += [it for it in model.__subclasses__() if it not in found]
    return [
        it
        for it in found[1:]
        if hasattr(it, "_meta")
        and it._meta.abstract
        and it._meta.app_label == app.label
    ]


def _explain(settings: str, error: BaseException) -> str:
    missing = error.name if isinstance(error, ModuleNotFoundError) else None
    if missing and f"{settings}.".startswith(f"{missing}."):
        return (
            f"cannot find the settings module `{settings}`; "
            "give its dotted name, and run this in the folder of manage.py"
        )
    return f"cannot load the project ({one_line(error)}); make `manage.py check` pass first"
