"""Compares a project's migration state with that of generated apps: `compare.py SETTINGS FOLDER`.

The generated classes take the originals' places in Django's registry. The original modules stay
loaded, as if the functions and classes that the import lists had been moved out of them.
"""

import builtins
import os
import sys
from pathlib import Path
from types import ModuleType
from typing import Any

import django
from django.apps import apps
from django.db.migrations.autodetector import MigrationAutodetector
from django.db.migrations.graph import MigrationGraph
from django.db.migrations.state import ProjectState
from django.utils import translation

# Migrations treat these alike when false, empty or absent.
ONLY_IF_SET = {"abstract", "proxy", "indexes", "constraints", "unique_together"}


def facts(state: ProjectState) -> dict[tuple[str, str, str], Any]:
    deconstruct = MigrationAutodetector(state, state).deep_deconstruct
    found: dict[tuple[str, str, str], Any] = {}
    for model in state.models.values():
        label = f"{model.app_label}.{model.name}"
        found[label, "model", "parents"] = [
            it for it in model.bases if isinstance(it, str)
        ]
        found[label, "managers", ""] = [
            (name, it.deconstruct()) for name, it in model.managers
        ]
        for name, field in model.fields.items():
            found[label, "field", name] = deconstruct(field)
        for name, value in model.options.items():
            if value or name not in ONLY_IF_SET:
                found[label, "Meta", name] = deconstruct(value)
    return found


def install(folder: Path) -> None:
    labels = sorted(path.parent.name for path in folder.glob("*/models.py"))
    originals = {label: dict(apps.all_models[label]) for label in labels}
    owners = {
        f"{package}.models": label
        for label in labels
        for package in (label, apps.get_app_config(label).name)
    }
    loaded: set[str] = set()

    def import_module(
        name: str, scope: Any, local: Any, wanted: Any, level: int
    ) -> Any:
        label = owners.get(name)
        if label is None or not wanted or wanted[0].lower() not in originals[label]:
            return __import__(name, scope, local, wanted, level)
        load(label)
        return type(
            "Parents", (), {it: apps.all_models[label][it.lower()] for it in wanted}
        )

    def load(label: str) -> None:
        if label not in loaded:
            loaded.add(label)
            path = folder / label / "models.py"
            # The support code is beside the generated file, not in the original app.
            package = sys.modules[f"generated_{label}"] = ModuleType(
                f"generated_{label}"
            )
            package.__path__ = [str(path.parent)]
            scope = {
                "__package__": package.__name__,
                "__name__": f"{apps.get_app_config(label).name}.models",
                "__builtins__": {**vars(builtins), "__import__": import_module},
            }
            exec(compile(path.read_text(encoding="utf-8"), path, "exec"), scope)  # noqa: S102

    for label in labels:
        apps.all_models[label].clear()
    apps.clear_cache()
    for label in labels:
        load(label)
        for name, model in apps.all_models[label].items():
            assert model is not originals[label].get(name), (
                f"{label}.{name} was not replaced"
            )


def main(settings: str, folder: str) -> None:
    sys.path.insert(0, os.getcwd())
    os.environ["DJANGO_SETTINGS_MODULE"] = settings
    django.setup()
    translation.deactivate_all()
    missing = {it._meta.app_label for it in apps.get_models()} - set(os.listdir(folder))
    assert not missing, f"these apps were not generated: {missing}"
    before = ProjectState.from_apps(apps)
    old = facts(before)
    install(Path(folder))
    after = ProjectState.from_apps(apps)
    new = facts(after)

    differences = [
        f"{' '.join(key)}\n  was {old.get(key, 'absent')}\n  is  {new.get(key, 'absent')}"
        for key in sorted(old.keys() | new.keys())
        if old.get(key, ...) != new.get(key, ...)
    ]
    assert not differences, "\n" + "\n".join(differences)
    changes = MigrationAutodetector(before, after).changes(MigrationGraph())
    assert not changes, [
        it.operations for migrations in changes.values() for it in migrations
    ]
    print(f"{len(after.models)} models, {sum(key[1] == 'field' for key in new)} fields")


if __name__ == "__main__":
    main(*sys.argv[1:])
