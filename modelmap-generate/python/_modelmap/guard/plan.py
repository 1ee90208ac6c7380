"""Compares the generated apps with their last migrations, ahead of Django.

Renames and rewrites are planned here and applied to the old state. Django then finds
the remaining changes, none of which can lose a value that was not removed on purpose.
"""

import importlib
from collections import defaultdict
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

from django.apps import apps
from django.conf import settings
from django.core.management.base import CommandError

from ..operations import RenameField, RenameModel
from . import names
from .columns import Facts, Key, label
from .questions import Questions
from .record import Record, flatten, last_written
from .table import Table, before_deletion, columns, parent_links
from .weave import Opening, weave


class Plan:
    def __init__(self, detector: Any, graph: Any, packages: Mapping[str, str]) -> None:
        self.detector, self.graph = detector, graph
        self.before, self.after = detector.from_state, detector.to_state
        self.declared = {
            app: importlib.import_module(f"{package}.declared").MODELS
            for app, package in packages.items()
        }
        # An app whose models have all moved away is no longer generated.
        left = {app for app, _ in self.before.models} - {
            app for app, _ in self.after.models
        }
        self.records = {app: Record(app, graph) for app in {*packages, *left}}
        self.recorded = {app: _by_model(r.facts) for app, r in self.records.items()}
        self.questions = Questions(detector.questioner, self.declared)
        self.openings: dict[str, Opening] = defaultdict(Opening)
        self.state = self._prepare()

    def _prepare(self) -> Any:
        """Fills the openings, and gives the old state with their operations applied."""
        pairs = self._pair_models()
        state = self.before.clone()
        self._rename_models(pairs, state)
        self._free_parent_links(pairs, state)
        for table in self._tables(pairs, state.clone()):
            opening = self.openings[table.key[0]]
            operations = table.operations() if table.new else list(table.renames())
            opening.checks += table.checks
            opening.operations += operations
            opening.changes_keys |= bool(operations) and table.changes_keys()
            for operation in operations:
                operation.state_forwards(table.key[0], state)
        self._prepare_deletions(pairs, state)
        return state

    def _prepare_deletions(self, pairs: Mapping[Key, Key], state: Any) -> None:
        for app, name in sorted(state.models.keys() - pairs.values()):
            is_guarded = app in self.declared or self.recorded.get(app)
            if is_guarded and _has_table(state.models[app, name]):
                self.openings[app].lasting_links |= {
                    (name, link.name)
                    for link in parent_links(state, (app, name))
                    if link.target in pairs.values()
                }
                for operation in list(before_deletion(state.models[app, name])):
                    self.openings[app].operations.append(operation)
                    operation.state_forwards(app, state)

    def detect(self, changes: Callable[[], Any]) -> Any:
        """`changes` is Django's method of that name."""
        detector, find = self.detector, self.detector._detect_changes
        detector.from_state, detector.questioner = self.state, self.questions
        detector.existing_apps |= {app for app, _ in self.state.models}
        detector._detect_changes = lambda *arguments, **options: weave(
            self.openings, find(*arguments, **options), self.graph
        )
        try:
            return changes()
        finally:
            del detector._detect_changes

    def refuse_mistakes(self, changed: Collection[str]) -> None:
        """Only in the apps that were asked for, or that get a migration."""
        found = self.questions.mistakes + [
            (app, text) for app, r in self.records.items() for text in r.clashes
        ]
        asked = self.questions.specified_apps
        problems = [
            text for app, text in found if not asked or app in {*asked, *changed}
        ]
        if problems:
            raise CommandError("\n  ".join(["No migration was written.", *problems]))

    def keep_record(self, asked: Sequence[str], written: Sequence[str]) -> None:
        last = last_written(self.declared, written)
        for app, declared in self.declared.items():
            self.records[app].write(flatten(declared), last, not asked or app in asked)

    def _old_facts(self, key: Key) -> Any:
        return self.recorded.get(key[0], {}).get(key[1])

    def _new_facts(self, key: Key) -> Any:
        return self.declared.get(key[0], {}).get(self.after.models[key].name)

    def _pair_models(self) -> dict[Key, Key]:
        """The new label of each old model that stays."""
        olds = [
            names.model_name(key, self._old_facts(key)) for key in self.before.models
        ]
        spent = {
            (old.rust, facts.get("renamed_from"))
            for old in olds
            if (facts := self._old_facts(old.name))
        }
        news = [
            names.model_name(k, self._new_facts(k), spent) for k in self.after.models
        ]
        pairs, greedy = names.pair([names.Named(o.name, o.rust) for o in olds], news)
        for key in greedy:
            self.questions.refuse_greedy(key[0], label(self.after.models[key]))
        added = sorted(self.after.models.keys() - pairs.values(), key=str)
        for new in (new for new in news if new.name in added and new.source_names):
            self._require_installed(new.source_names[0][0], new.name)
        for new in (key for key in added if key[0] in self.declared):
            removed = self.before.models.keys() - pairs.keys()
            for old in sorted(
                removed, key=lambda key: (key[1] != new[1], key[0] != new[0], key)
            ):
                rust = (self._old_facts(old) or {}).get(
                    "rust", self.before.models[old].name
                )
                states = (self.before.models[old], self.after.models[new])
                if self._look_alike(old, new) and self.questions.is_model_renamed(
                    *states, rust
                ):
                    pairs[old] = new
                    break
        return pairs

    def _require_installed(self, app: str, key: Key) -> None:
        """Without the old app's migrations, the model would get a new, empty table."""
        folder = Path(apps.get_app_config(key[0]).path).parent / app / "migrations"
        if app not in apps.app_configs and any(folder.glob("[!_]*.py")):
            self.questions.refuse(
                key[0],
                f"{label(self.after.models[key])} has `renamed_from`, but `{app}` is not "
                "in INSTALLED_APPS. Put it back, since its migrations made the table.",
            )

    def _look_alike(self, old: Key, new: Key) -> bool:
        states = (self.before.models[old], self.after.models[new])
        if not all(map(_has_table, states)):
            return False
        tables = {
            s.options.get("db_table") or f"{s.app_label}_{s.name_lower}" for s in states
        }
        if old[1] == new[1] or len(tables) == 1:
            return True
        return old[0] in self.records and (
            names.models_look_alike(
                list(columns(self.before, old, {}).values()),
                list(columns(self.after, new, {}).values()),
            )
            or bool(set(_keys_to(self.before, old)) & set(_keys_to(self.after, new)))
        )

    def _rename_models(self, pairs: Mapping[Key, Key], state: Any) -> None:
        moved = {(was[0], now[0]) for was, now in pairs.items() if was[0] != now[0]}
        # One app's migration does all the moves, so that their order is certain.
        host = min((app for _, app in moved), default="")
        guests = {app for pair in moved for app in pair}
        for guest in guests - {host}:
            self.openings[guest].host = host
        arrived = {now for was, now in pairs.items() if was != now}
        for was, now in names.moves(pairs, self.before.models):
            final = self.after.models[now] if now in arrived else None
            old = state.models[was]
            new_label = label(final) if final else f"{now[0]}.{now[1].title()}"
            table = final and final.options.get("db_table")
            operation = RenameModel(label(old), new_label, *filter(None, [table]))
            self.openings[host if now[0] in guests else now[0]].renames.append(
                operation
            )
            operation.state_forwards(now[0], state)
            if new_label.lower() == settings.AUTH_USER_MODEL.lower():
                self.questions.refuse(
                    now[0],
                    f"Django cannot rename the user model {label(old)}, which old migrations "
                    "name through a setting. Keep its label with `rename` and `app_label`.",
                )

    def _free_parent_links(self, pairs: Mapping[Key, Key], state: Any) -> None:
        """A link steps aside for a relative's that needs its name, as after a swap."""
        needed = {f"{now[1]}_ptr": now for was, now in pairs.items() if was != now}
        for key in sorted(state.models) if needed else ():
            for link in parent_links(state, key):
                if (
                    link.target
                    and needed.get(link.name, link.target)[1] != link.target[1]
                ):
                    spare = f"{link.name}_of_{key[1]}"
                    operation = RenameField(key[1], link.name, spare)
                    self.openings[key[0]].renames.append(operation)
                    operation.state_forwards(key[0], state)

    def _tables(self, pairs: Mapping[Key, Key], state: Any) -> list[Table]:
        tables, renamed = {}, state.clone()
        for was, now in sorted(pairs.items()):
            old, new = self.before.models[was], self.after.models[now]
            if not _has_table(old) or not new.options.get("managed", True):
                continue
            table = tables[was] = Table(state, self.after, now, label(old))
            declared = self._new_facts(now)
            if any(a != b for a, b in pairs.items()) or declared:
                table.pair_parent_links()
            if declared and new.options.get("proxy"):
                table.require_no_rows(
                    "the row would be lost, since a proxy has no table."
                )
            elif declared:
                recorded = (self._old_facts(was) or {}).get("fields", {})
                table.pair(recorded, declared["fields"], self.questions)
            for operation in table.renames() if table.pairs else ():
                operation.state_forwards(now[0], renamed)
        # A model takes its rows along to another app, but not its record.
        dropped = frozenset(k for r in self.records.values() for k in r.dropped_keys)
        for was, table in tables.items():
            if table.new:
                is_current = was[0] in self.records and self.records[was[0]].is_current
                table.compare(renamed, is_current, dropped, self.questions)
        former = {
            ".".join(now): ".".join(was) for was, now in pairs.items() if was != now
        }
        for check in (check for table in tables.values() for check in table.checks):
            for target, key in list(check.get("missing_from", ())):
                if target in former:
                    check["missing_from"].insert(0, (former[target], key))
        return list(tables.values())


def _by_model(facts: Facts) -> dict[str, Any]:
    """The facts of a record as `declared.py` has them, but under lower-case names."""
    found: dict[str, Any] = defaultdict(lambda: {"fields": {}})
    for name, own in facts.items():
        model, _, field = name.partition(".")
        if field:
            found[model.lower()]["fields"][field] = own
        else:
            found[model.lower()] |= own
    return {name: model for name, model in found.items() if "rust" in model}


def _has_table(state: Any) -> bool:
    return bool(state.options.get("managed", True) and not state.options.get("proxy"))


def _keys_to(project: Any, target: Key) -> Iterator[tuple[Key, str]]:
    for key in project.models:
        found = columns(project, key, {}).values()
        yield from ((key, column.name) for column in found if column.target == target)
