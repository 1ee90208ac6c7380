"""Django's models as Rust. The source is their migration state, so that none of it changes."""

from typing import Any

from .. import django_project


def answer(request: dict[str, Any]) -> dict[str, Any]:
    apps = django_project.load(request["settings"], request["apps"])
    # Only now is Django known to be installed.
    from . import rows
    from .model import module
    from .scope import Project
    from .wishes import Wishes

    wishes = Wishes(**request.get("wishes", {}))
    project = Project(apps, request["classes"], request["arguments"], wishes)
    modules = [module(project, app) for app in project.models]
    return {
        "file": {"modules": modules},
        "features": rows.drivers(project) if wishes.rows else [],
        "notes": list(dict.fromkeys(project.notes)),
    }
