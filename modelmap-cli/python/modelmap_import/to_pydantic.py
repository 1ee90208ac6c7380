"""Django's models as Rust that is only scanned, for modelmap's Pydantic renderer.

A schema has every field of a row, and nothing of its table. So each struct is flat, and has names
that no rule about tables or columns objects to.
"""

from typing import Any

from . import django_project


def answer(request: dict[str, Any]) -> dict[str, Any]:
    apps = django_project.load(request["settings"], request["apps"])
    # Only now is Django known to be installed.
    from .from_django.outline import Outline
    from .from_django.scope import Project, Scope

    project = Project(apps, request["classes"], request["arguments"])
    outline = Outline(Scope(project, apps[0]))
    file = outline.file([model for app in apps for model in app.get_models()])
    return {"file": file, "notes": project.notes, "fields": outline.fields}
