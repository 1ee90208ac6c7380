"""Puts the guard into Django's migration commands.

It wraps methods of Django's own classes. Other packages subclass those, or set the
commands' `autodetector`, so the guard stays whatever the order of the apps.
"""

import functools
from collections.abc import Callable
from contextvars import ContextVar
from typing import Any

from django.apps import apps
from django.core import checks
from django.core.management import get_commands, load_command_class
from django.core.management.commands.makemigrations import Command
from django.db.migrations.autodetector import MigrationAutodetector
from django.db.migrations.executor import MigrationExecutor

# Each app has a copy of this code. The first to be imported guards them all.
REGISTRY = "modelmap_packages"
INACTIVE = "modelmap cannot guard the rows of its apps: {}."
HINT = "Extend Django's own class, and call its method with super()."

# The plans that the running `makemigrations` has made.
_plans: ContextVar[list[Any] | None] = ContextVar("plans", default=None)


def install(package: str) -> None:
    """`package` is the `_modelmap` of a generated app."""
    if not hasattr(MigrationAutodetector, REGISTRY):
        setattr(MigrationAutodetector, REGISTRY, set())
        _wrap(MigrationAutodetector, "changes", _changes)
        _wrap(Command, "handle", _handle)
        _wrap(Command, "handle_merge", _handle_merge)
        _wrap(Command, "write_migration_files", _write_migration_files)
        _wrap(MigrationExecutor, "migrate", _migrate)
        checks.register(_check_commands, checks.Tags.commands)
    getattr(MigrationAutodetector, REGISTRY).add(package)


def _wrap(owner: type, name: str, wrapper: Callable[..., Any]) -> None:
    original = getattr(owner, name)

    @functools.wraps(original)
    def method(self: Any, *arguments: Any, **options: Any) -> Any:
        return wrapper(original, self, *arguments, **options)

    setattr(owner, name, method)


def _packages() -> dict[str, str]:
    """The `_modelmap` of each generated app that is installed, by the app's label."""
    known = getattr(MigrationAutodetector, REGISTRY)
    found = {app.label: f"{app.name}._modelmap" for app in apps.get_app_configs()}
    return {label: package for label, package in found.items() if package in known}


def _changes(original: Any, detector: Any, graph: Any, *more: Any, **named: Any) -> Any:
    from .plan import Plan

    plan = Plan(detector, graph, _packages())
    detect = functools.partial(original, detector, graph, *more, **named)
    if (plans := _plans.get()) is None:
        # `migrate` only wants to know whether anything has changed.
        return plan.detect(detect)
    # Django may stop at a consequence of a mistake, and never name its cause.
    plan.refuse_mistakes(())
    changes = plan.detect(detect)
    plan.refuse_mistakes(changes)
    plans.append(plan)
    return changes


def _handle(original: Any, command: Any, *labels: str, **options: Any) -> Any:
    plans: list[Any] = []
    token = _plans.set(plans)
    try:
        result = original(command, *labels, **options)
    finally:
        _plans.reset(token)
    if plans and not command.dry_run:
        plans[-1].keep_record(labels, command.written_files)
    return result


def _handle_merge(original: Any, command: Any, loader: Any, conflicts: Any) -> Any:
    from .record import Record

    for label in _packages().keys() & conflicts.keys():
        Record(label, loader.graph).refuse_clashes()
    return original(command, loader, conflicts)


def _write_migration_files(
    original: Any, command: Any, changes: Any, *more: Any
) -> Any:
    from .freeze import write_operations

    if _plans.get() == [] and not command.empty and _packages().keys() & changes.keys():
        cause = "the autodetector does not call Django's `changes`"
        command.stderr.write(f"{INACTIVE.format(cause)} {HINT}")
    if not command.dry_run:
        write_operations(changes)
    return original(command, changes, *more)


def _migrate(original: Any, executor: Any, *arguments: Any, **options: Any) -> Any:
    """Each migration is applied alone, so a later one's refusal would come too late."""
    plan, state = options.get("plan") or (), options.get("state")
    begun: set[str] = set()
    for migration, is_backwards in plan if state and not options.get("fake") else ():
        first = next(iter(migration.operations), None)
        if is_backwards or any(map(_may_mend_rows, migration.operations)):
            break
        is_due = begun and migration.app_label not in begun
        if is_due and first is not None and _can_look(first, state):
            first.look(state, executor.connection)
        begun.add(migration.app_label)
    return original(executor, *arguments, **options)


def _can_look(operation: Any, state: Any) -> bool:
    if type(operation).__name__ != "CheckRows":
        return False
    labels = (check["model"].split(".") for check in operation.checks)
    return all((app, name.lower()) in state.models for app, name in labels)


def _may_mend_rows(operation: Any) -> bool:
    return hasattr(operation, "code") or hasattr(operation, "sql")


def _check_commands(**options: Any) -> list[checks.CheckMessage]:
    source = get_commands()["makemigrations"]
    command = load_command_class(source, "makemigrations")
    if not isinstance(command, Command):
        cause = f"the `makemigrations` of {source} does not extend Django's"
    elif not issubclass(command.autodetector, MigrationAutodetector):
        cause = "the autodetector of `makemigrations` does not extend Django's"
    else:
        return []
    return [checks.Warning(INACTIVE.format(cause), HINT, id="modelmap.W001")]
