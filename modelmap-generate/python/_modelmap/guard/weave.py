"""Puts the guard's operations in front of the migrations that Django has found."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any

from django.db import migrations
from django.db.migrations.migration import SwappableTuple

from ..operations import CheckRows
from .freeze import frozen

Node = tuple[str, str]


@dataclass
class Opening:
    """What an app's next migration begins with."""

    checks: list[Any] = field(default_factory=list)
    renames: list[Any] = field(default_factory=list)
    operations: list[Any] = field(default_factory=list)
    # Whether a field that other tables may refer to is renamed or converted.
    changes_keys: bool = False
    # The app whose migration moves models from or to this one.
    host: str = ""
    # The links of deleted models to parents that stay. Django would remove each ahead
    # of its model, and SQLite cannot copy a table that has lost its primary key.
    lasting_links: set[Node] = field(default_factory=set, compare=False)


class _Migration(migrations.Migration):
    def suggest_name(self) -> str:
        """After what the migration is for, not what it does to get there."""
        preparing = (CheckRows, migrations.RemoveConstraint, migrations.RemoveIndex)
        named = migrations.Migration(self.name, self.app_label)
        named.operations = [
            op for op in self.operations if not isinstance(op, preparing)
        ]
        if self.operations and not named.operations:
            return super().suggest_name()
        return named.suggest_name() if named.operations else "move_models"


def weave(
    openings: Mapping[str, Opening], found: dict[str, list[Any]], graph: Any
) -> Any:
    for opening in (opening for opening in openings.values() if opening.host):
        openings[opening.host].checks += opening.checks
        opening.checks = []
    own = {app: o for app, o in openings.items() if o != Opening()}
    for app, opening in openings.items():
        for migration in found.get(app, ()):
            migration.operations = [
                op
                for op in migration.operations
                if not isinstance(op, migrations.RemoveField)
                or (op.model_name_lower, op.name) not in opening.lasting_links
            ]
            _add_generated_fields_last(migration.operations)
    firsts = {app: _open(app, own, found, graph) for app in sorted(own)}
    for app, opening in own.items():
        if opening.host:
            firsts[app].dependencies.append((opening.host, firsts[opening.host].name))
    for app, app_migrations in found.items():
        for migration in app_migrations:
            # Django points at the last written migration of an app that it saw no change in.
            migration.dependencies = list(
                {
                    (node[0], firsts[node[0]].name)
                    if node[0] != app
                    and node[0] in firsts
                    and migration is not firsts.get(app)
                    and _is_old(node, graph)
                    else node
                    for node in migration.dependencies
                }
            )
    return found


def _is_old(node: Node, graph: Any) -> bool:
    return node in graph.nodes or node[1] == "__first__"


def _open(
    app: str, own: Mapping[str, Opening], found: dict[str, list[Any]], graph: Any
) -> Any:
    opening, rest = own[app], found.setdefault(app, [])
    checks = [CheckRows(opening.checks)] if opening.checks else []
    first: Any = _Migration("auto_0", app)
    operations = [*checks, *opening.renames, *opening.operations]
    first.operations = [frozen(operation, app) for operation in operations]
    waits_for = {other for other, _ in rest[0].dependencies} if rest else set()
    # A migration that waits for another app's new one could close a circle.
    if rest and not (waits_for - {app}) & {*own, *found}:
        first.name, first.dependencies = rest[0].name, rest[0].dependencies
        first.operations += rest.pop(0).operations
    elif rest:
        rest[0].dependencies.append((app, first.name))
    sources = {app, *(guest for guest, other in own.items() if other.host == app)}
    others = sources | {node[0] for check in opening.checks for node in _targets(check)}
    if opening.renames or opening.changes_keys:
        others |= set(_dependent_apps(sources, graph))
    first.dependencies += [
        leaf for other in sorted(others - {app}) for leaf in graph.leaf_nodes(other)
    ]
    rest.insert(0, first)
    return first


def _targets(check: Any) -> Iterator[list[str]]:
    return (target.split(".") for target, _ in check.get("missing_from", ()))


def _dependent_apps(sources: set[str], graph: Any) -> Iterator[str]:
    """Their migrations know the old names, so on a new database they must run first."""
    for (app, _), migration in graph.nodes.items():
        plain = (n for n in migration.dependencies if not isinstance(n, SwappableTuple))
        if any(other in sources for other, _ in plain):
            yield app


def _add_generated_fields_last(operations: list[Any]) -> None:
    """Django adds fields before it alters them, and a generated one pins its sources."""
    altered = [
        n for n, op in enumerate(operations) if isinstance(op, migrations.AlterField)
    ]
    end = max(altered, default=-1) + 1
    operations[:end] = sorted(
        operations[:end],
        key=lambda op: isinstance(op, migrations.AddField) and op.field.generated,
    )
