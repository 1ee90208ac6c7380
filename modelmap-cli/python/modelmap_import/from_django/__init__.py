"""Django's models as Rust. The source is their migration state, so that none of it changes."""

from typing import Any

from .. import django_project


def answer(request: dict[str, Any]) -> dict[str, Any]:
    apps = django_project.load(request["settings"], request["apps"])
    # Only now is Django known to be installed.
    from .model import module
    from .scope import Project

    project = Project(apps, request["classes"], request["arguments"])
    modules = [module(project, app) for app in apps]
    return {"file": {"modules": modules}, "notes": list(dict.fromkeys(project.notes))}
