"""What is being imported, and the names that it has in Rust."""

from pathlib import Path
from typing import Any

from django.apps import AppConfig

from .. import rust
from ..django_project import models_of

PRELUDE = {"std::option::Option", "std::string::String", "std::vec::Vec"}
# A module with one of these names would hide a crate from the code beside it.
CRATES = {"chrono", "modelmap", "rust_decimal", "serde", "serde_json", "std", "uuid"}


def _is_installed(app: AppConfig) -> bool:
    return not {"site-packages", "dist-packages"}.isdisjoint(Path(app.path).parts)


class Project:
    def __init__(
        self, apps: list[AppConfig], classes: dict[str, Any], arguments: list[str]
    ) -> None:
        # modelmap's registry by field class, and the arguments that are keys of `#[django(...)]`.
        self.classes = classes
        self.arguments = arguments
        self.notes: list[str] = []
        self.modules: dict[str, str] = {}
        self.structs: dict[type, str] = {}
        self.apps = apps
        modules = set(CRATES)
        for app in apps:
            self.modules[app.label] = rust.identifier(
                rust.unused(rust.snake_case(app.label), modules)
            )
            taken = {"Self"}
            for model in models_of(app):
                name = model.__name__
                is_camel = name[0].isupper() and "_" not in name
                self.structs[model] = rust.unused(
                    name if is_camel else rust.camel_case(name), taken
                )

    def note(self, place: str, text: str) -> None:
        self.notes.append(f"{place}: {text}")


class Scope:
    """The Rust module of one app."""

    def __init__(self, project: Project, app: AppConfig) -> None:
        self.project = project
        self.label = app.label
        self.uses: set[str] = set()
        self.items: list[rust.Node] = []
        self.names = {project.structs[model] for model in models_of(app)}
        # The name of each enum, by its declaration.
        self.enums: dict[str, str] = {}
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
        if path not in PRELUDE:
            self.uses.add(path)
        return name

    def generic(self, path: str, argument: str) -> str:
        return f"{self.use(path)}<{argument}>"

    def derives(self, *names: str, modelmap: str) -> list[str]:
        paths = ["serde::Serialize", "serde::Deserialize", f"modelmap::{modelmap}"]
        return [*names, *map(self.use, paths)]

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
