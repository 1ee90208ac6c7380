"""What the Rust types were at an app's last migration, which Django's state lacks.

The record is a folder of entries. Each holds the facts that changed, and is named after
a migration. Branches add entries and edit none, so git merges them, and an entry
counts only while its migration is there.
"""

import hashlib
import importlib.util
import json
import re
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from django.core.management.base import CommandError
from django.db.migrations.loader import MigrationLoader

from ..shapes import rewrites
from .columns import json_keys

FOLDER = "_record"
FORMAT = 1
# By "Model" and by "Model.field".
Facts = dict[str, Any]


class Entry(NamedTuple):
    number: int
    serial: int
    migration: str
    path: Path
    changes: Facts
    # A digest of the facts that each change replaced.
    replaced: Mapping[str, str]
    # If the app got no migration, the number of each that other apps got with the entry.
    beside: Mapping[str, int]


def flatten(declared: Mapping[str, Any]) -> Facts:
    facts = {}
    for name, model in declared.items():
        facts[name] = {key: model[key] for key in model.keys() - {"fields"}}
        facts |= {f"{name}.{field}": own for field, own in model["fields"].items()}
    return facts


def migrations_folder(app_label: str) -> Path | None:
    module = MigrationLoader.migrations_module(app_label)[0]
    try:
        spec = importlib.util.find_spec(module) if module else None
    except ImportError:
        return None
    places = spec and spec.submodule_search_locations
    return Path(next(iter(places))) if places else None


def last_written(app_labels: Iterable[str], paths: Sequence[str]) -> dict[str, str]:
    """The name of the last of these migration files in each app that has one."""
    importlib.invalidate_caches()
    return {
        app: path.stem
        for app in app_labels
        if (folder := migrations_folder(app))
        for path in map(Path, paths)
        if path.parent.samefile(folder)
    }


class Record:
    def __init__(self, app_label: str, graph: Any) -> None:
        self.app_label = app_label
        self.leaf = max((name for _, name in graph.leaf_nodes(app_label)), default=None)
        self.facts: Facts = {}
        self.clashes: list[str] = []
        # The keys that a JSON struct has lost. They are still in the rows.
        self.dropped_keys: set[str] = set()
        folder = migrations_folder(app_label)
        self.paths = sorted(folder.glob(f"{FOLDER}/*.json")) if folder else []
        homes = _homes(app_label, graph, self.paths)
        self.entries = sorted(_read(path, home) for path, home in homes.items())
        if self.entries and _is_taken_back(self.entries[-1], graph):
            self.entries.pop()
        for entry in self.entries:
            self._apply(entry)

    def _apply(self, entry: Entry) -> None:
        before = [self.facts.get(name) for name in entry.changes]
        self.dropped_keys |= json_keys(before) - json_keys([*entry.changes.values()])
        for name, facts in entry.changes.items():
            known = self.facts.pop(name, None)
            is_from_another_branch = _digest(known) != entry.replaced.get(name)
            if facts is not None and known is not None and is_from_another_branch:
                if _clash(known, facts):
                    self.clashes.append(
                        f"Two branches changed the values of {self.app_label}.{name}, "
                        f"and {entry.migration} was made without the other's change. "
                        "Unapply and delete that migration, and make it again. If you "
                        f"have mended the rows yourself, delete {entry.path.parent}."
                    )
                facts = _union(known, facts)
            if facts is not None:
                self.facts[name] = facts

    @property
    def is_current(self) -> bool:
        """Otherwise a hand-written migration may have come after the last entry."""
        return bool(self.entries) and self.entries[-1].migration == self.leaf

    def refuse_clashes(self) -> None:
        if self.clashes:
            raise CommandError("\n".join(self.clashes))

    def write(self, facts: Facts, written: Mapping[str, str], was_asked: bool) -> None:
        """`written` has the name of the last migration that each app has just got.

        An app that was not asked for, and got no migration, may still need one.
        """
        migrations, new = migrations_folder(self.app_label), written.get(self.app_label)
        last = new or self.leaf
        if migrations is None or last is None or not (new or was_asked):
            return
        folder = migrations / FOLDER
        for path in set(self.paths) - {entry.path for entry in self.entries}:
            path.unlink()
        for entry in self.entries:
            # `--update` renames the last migration.
            is_there = any(migrations.glob(f"{entry.migration}.py*"))
            name = entry.migration if is_there else last
            entry.path.rename(folder / f"{name}.{entry.path.name.split('.', 1)[1]}")
        names = sorted(self.facts.keys() | facts.keys())
        names = [name for name in names if self.facts.get(name) != facts.get(name)]
        if names:
            text = _text(
                format=FORMAT,
                serial=1 + max((entry.serial for entry in self.entries), default=0),
                changes={name: facts.get(name) for name in names},
                replaced={n: _digest(self.facts[n]) for n in names if n in self.facts},
                beside={} if new else {a: _number(n) for a, n in written.items()},
            )
            folder.mkdir(exist_ok=True)
            path = folder / f"{last}.{_digest(text)}.json"
            path.write_text(text, encoding="utf-8", newline="\n")


def _text(**parts: Any) -> str:
    """JSON with a line for each field, which is easy to review."""

    def spell(value: Any) -> str:
        if not (value and isinstance(value, dict)):
            return json.dumps(value)
        lines = (f"    {json.dumps(key)}: {json.dumps(value[key])}" for key in value)
        return "{\n" + ",\n".join(lines) + "\n  }"

    return (
        "{\n" + ",\n".join(f'  "{k}": {spell(v)}' for k, v in parts.items()) + "\n}\n"
    )


def _digest(value: Any) -> str:
    return hashlib.sha256(json.dumps(value, sort_keys=True).encode()).hexdigest()[:8]


def _number(migration: str) -> int:
    found = re.match(r"(?:.*_squashed_)?(\d+)", migration)
    return int(found[1]) if found else 0


def _homes(app_label: str, graph: Any, paths: Sequence[Path]) -> dict[Path, str]:
    """The migration that each entry belongs to, if that has not been deleted."""
    nodes = {
        name: node for (app, name), node in graph.nodes.items() if app == app_label
    }
    named = {path: path.name.split(".")[0] for path in paths}
    without_entry = nodes.keys() - named.values()

    def home(name: str) -> str | None:
        if name in nodes:
            return name
        for other, node in sorted(nodes.items()):
            first = int(re.match(r"\d*", other)[0] or 0)  # type: ignore[index]
            is_squashed = (app_label, name) in node.replaces or (
                "_squashed_" in other and first <= _number(name) <= _number(other)
            )
            # Rebasing a migration gives it a higher number.
            is_rebased = (
                other in without_entry
                and _number(other) > _number(name)
                and other.partition("_")[2] == name.partition("_")[2]
            )
            if is_squashed or is_rebased:
                return str(other)
        return None

    return {path: found for path, name in named.items() if (found := home(name))}


def _is_taken_back(entry: Entry, graph: Any) -> bool:
    """Squashing and rebasing leave a number that is as high, and deleting does not."""
    known = [*graph.nodes, *(key for n in graph.nodes.values() for key in n.replaces)]
    return bool(entry.beside) and not any(
        app in entry.beside and _number(name) >= entry.beside[app]
        for app, name in known
    )


def _read(path: Path, migration: str) -> Entry:
    try:
        data = json.loads(path.read_bytes())
        if data["format"] > FORMAT:
            raise CommandError(f"{path} is from a newer modelmap; update, and build")
        parts = (
            dict(data["changes"]),
            dict(data["replaced"]),
            dict(data.get("beside", {})),
        )
        return Entry(_number(migration), int(data["serial"]), migration, path, *parts)
    except (ValueError, KeyError, TypeError) as error:
        problem = f"{path} is damaged ({error!r}); restore it from version control"
        raise CommandError(problem) from error


def _clash(one: Facts, other: Facts) -> bool:
    """Whether some stored value means one thing on a branch and another on the other."""
    first, second = one.get("variants", {}), other.get("variants", {})
    pairs = {*first.items(), *second.items()}
    renamed = {**one.get("renamed", {}), **other.get("renamed", {})}
    pairs = {(renamed.get(name, name), value) for name, value in pairs}
    if any(len({pair[side] for pair in pairs}) < len(pairs) for side in (0, 1)):
        return True
    if "item" in one and "item" in other and _clash(one["item"], other["item"]):
        return True
    is_json = "variants" not in one and "shape" in one and "shape" in other
    return is_json and rewrites(one["shape"], other["shape"])


def _union(earlier: Facts, later: Facts) -> Facts:
    """The rows may hold the variants that either branch added."""
    if "variants" not in earlier or "variants" not in later:
        return later
    taken = later["variants"].values()
    added = {n: value for n, value in earlier["variants"].items() if value not in taken}
    return {**later, "variants": added | later["variants"]}
