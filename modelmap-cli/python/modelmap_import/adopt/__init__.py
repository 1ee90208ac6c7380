"""The steps of `modelmap adopt` that need the project. None of them edits its source."""

import sys
from collections.abc import Callable
from typing import Any

from .. import Refusal, django_project


def answer(request: dict[str, Any]) -> Any:
    # A failure must leave no file behind.
    sys.dont_write_bytecode = True
    steps: dict[str, Callable[[dict[str, Any]], Any]]
    steps = {"plan": _plan, "judge": _judge, "record": _record}
    try:
        return steps[request["step"]](request)
    except KeyboardInterrupt:
        raise Refusal("interrupted") from None


def _plan(request: dict[str, Any]) -> Any:
    late = _watch_late_models()
    apps = django_project.load(request["settings"], request["apps"], abstract=True)
    # Only now is Django known to be installed.
    import django

    if django.VERSION < (5, 2):
        raise Refusal(
            f"modelmap needs Django 5.2 or later; upgrade from {django.__version__}"
        )
    from . import commands, facts
    from .plan import Plan

    plan = Plan(apps, late, request)
    before = facts.of_project(plan.owners())
    if plan.apps and not request["setbacks"]:
        try:
            commands.require_order(plan.apps, "before anything was changed")
        except Refusal as refusal:
            remedy = "make that command pass, then run `modelmap adopt` again"
            raise Refusal(f"{refusal}\n{remedy}") from None
    return {**plan.answer(), "facts": before}


def _judge(request: dict[str, Any]) -> Any:
    """The models and fields that are not as they were, each with the reason."""
    from .failure import culprit

    try:
        apps = django_project.load(request["settings"], request["apps"], abstract=True)
    except Refusal as refusal:
        if found := culprit(refusal.__cause__, request["folders"]):
            return found
        cause = str(refusal).rpartition("; ")[0]
        raise Refusal(f"with the generated bases, Django {cause}") from None
    from . import commands, facts

    changed = facts.differences(request["facts"])
    if not changed:
        commands.require_order(apps, "with the generated bases")
    return changed


def _record(request: dict[str, Any]) -> None:
    apps = django_project.load(request["settings"], request["apps"], abstract=True)
    from . import commands

    commands.keep_record(apps)


def _watch_late_models() -> list[type]:
    """A list that gains each model which is defined after Django has imported all `models`."""
    late: list[type] = []
    try:
        from django.apps import apps
        from django.db.models.signals import class_prepared
    except ImportError:
        return late

    def note(sender: type, **_: Any) -> None:
        late.extend([sender] if apps.models_ready else [])

    class_prepared.connect(note, weak=False)
    return late
