"""What is being imported, and the names that it has in Rust."""

from pathlib import Path
from typing import Any

from django.apps import AppConfig
from django.apps import apps as installed

from .. import Refusal, rust
from ..django_project import models_of
from .wishes import Wishes

PRELUDE = {
    *("std::boxed::Box", "std::option::Option", "std::string::String", "std::vec::Vec"),
    *("std::convert::From", "std::convert::TryFrom"),
}
# The names that a module may import after its enums are named.
IMPORTABLE = frozenset(
    """Clone Copy DateTime Decimal Deserialize DjangoChoices DjangoModel IpAddr Ipv4Addr Ipv6Addr
    NaiveDate NaiveDateTime NaiveTime Option Self Serialize String TimeDelta Utc Uuid Value
    Vec""".split()  # noqa: SIM905
)
# A module with one of these names would hide a crate from the code beside it.
CRATES = {"chrono", "modelmap", "rust_decimal", "serde", "serde_json", "std", "uuid"}


def _is_installed(app: AppConfig) -> bool:
    return not {"site-packages", "dist-packages"}.isdisjoint(Path(app.path).parts)


def _with_what_rows_need(wanted: list[Any]) -> list[Any]:
    """The models with their parents and their through models, whose columns Rust must know."""
    found = list(wanted)
    for model in found:
        needed = [it for it in model.__mro__[1:] if hasattr(it, "_meta")]
        needed += [it.remote_field.through for it in model._meta.local_many_to_many]
        for other in needed:
            meta = getattr(other, "_meta", None)
            if meta and not (meta.abstract or meta.auto_created or other in found):
                found.append(other)
    return found


class Project:
    def __init__(
        self,
        apps: list[AppConfig],
        classes: dict[str, Any],
        arguments: list[str],
        wishes: Wishes | None = None,
    ) -> None:
        # modelmap's registry by field class, and the arguments that are keys of `#[django(...)]`.
        self.classes = classes
        self.arguments = arguments
        self.notes: list[str] = []
        self.modules: dict[str, str] = {}
        self.structs: dict[type, str] = {}
        self.apps = apps
        self.wishes = wishes or Wishes()
        self.models = self._choose_models()
        modules = set(CRATES)
        for app, chosen in self.models.items():
            self.modules[app.label] = rust.identifier(
                rust.unused(rust.snake_case(app.label), modules)
            )
            taken = {"Self"}
            for model in chosen:
                name = model.__name__
                is_camel = name[0].isupper() and "_" not in name
                self.structs[model] = rust.unused(
                    name if is_camel else rust.camel_case(name), taken
                )

    def _choose_models(self) -> dict[AppConfig, list[Any]]:
        wanted = [model for app in self.apps for model in models_of(app)]
        chosen = _with_what_rows_need(wanted) if self.wishes.rows else wanted
        for field in self.wishes.types:
            if field.model not in chosen:
                raise Refusal(
                    f"--type {field}: that model is not imported; name its app too"
                )
        by_app = {
            app: [model for model in models_of(app) if model in chosen]
            for app in installed.get_app_configs()
        }
        return {app: found for app, found in by_app.items() if found}

    def note(self, place: str, text: str) -> None:
        """Something that is lost if modelmap replaces the Python. With `--rows`, that stays."""
        if not self.wishes.rows:
            self.notes.append(f"{place}: {text}")

    def note_for_rows(self, place: str, text: str) -> None:
        self.notes.append(f"{place}: {text}")


class Scope:
    """The Rust module of one app."""

    def __init__(self, project: Project, app: AppConfig) -> None:
        self.project = project
        self.label = app.label
        self.uses: set[str] = set()
        # The module of each class that the generated Python imports by its short name.
        self.python_modules: dict[str, str] = {}
        self._used: set[str] = set()
        self.items: list[rust.Node] = []
        self.names = {project.structs[model] for model in project.models[app]}
        # The name of each enum and newtype, by its declaration.
        self._declared: dict[str, str] = {}
        # A project that imports an installed package's models still keeps that package.
        rewritten = [
            it for it in project.apps if _is_installed(app) or not _is_installed(it)
        ]
        self._replaced = [
            it.models_module.__name__ for it in rewritten if it.models_module
        ]

    def replaces(self, path: str) -> bool:
        """Whether a module, or a thing in one, goes when modelmap writes the imported apps."""
        return any(f"{path}.".startswith(f"{module}.") for module in self._replaced)

    def use(self, path: str) -> str:
        """The shortest name for a type or a derive."""
        name = path.rpartition("::")[2]
        if name in self.names:
            return path
        self._used.add(name)
        if path not in PRELUDE:
            self.uses.add(path)
        return name

    def generic(self, path: str, argument: str) -> str:
        return f"{self.use(path)}<{argument}>"

    def derives(self, *names: str, modelmap: str, has_rows: bool = False) -> list[str]:
        paths = ["serde::Serialize", "serde::Deserialize", f"modelmap::{modelmap}"]
        paths += ["modelmap::DjangoRow"] if has_rows else []
        added = self.project.wishes.added_derives(
            [*names, *paths], is_model=modelmap == "DjangoModel"
        )
        return [*names, *added, *map(self.use, paths)]

    def is_taken(self, name: str) -> bool:
        return name in self.names or name in self._used or name in IMPORTABLE

    def declare(self, item: rust.Node, origin: str, name: str) -> str:
        """Adds the item, unless the same from the same origin is there. Gives its name."""
        key = f"{origin} {item}"
        if key not in self._declared:
            name = rust.unused(name, self.names | self._used | IMPORTABLE)
            self._declared[key] = name
            self.names.add(name)
            self.items.append({**item, "name": name})
        return self._declared[key]

    def model(self, model: Any) -> rust.Node:
        """The model's struct, or its label if it stays in Python."""
        if model not in self.project.structs:
            return rust.text(model._meta.label)
        name, label = self.project.structs[model], model._meta.app_label
        return rust.code(
            name
            if label == self.label
            else f"super::{self.project.modules[label]}::{name}"
        )
