"""Decides which classes and fields go to Rust, and makes the edits that this takes."""

import ast
import sys
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from django.apps import AppConfig
from django.apps import apps as registry

from .. import Refusal
from ..django_project import abstract_models_of, models_of
from . import commands, source
from .classes import Class, Stays, local_fields
from .structs import Structs

MODULE = "modelmap_bases"


class Plan:
    def __init__(
        self, apps: list[AppConfig], late: list[type], request: dict[str, Any]
    ) -> None:
        """`late` are the models that are defined after all `models` modules have run."""
        self.adopted = [it for it in apps if f"{it.name}.{MODULE}" in sys.modules]
        self.apps = [it for it in apps if it not in self.adopted]
        # The reasons why earlier attempts failed, by the label of the model or the field.
        self.setbacks: dict[str, list[str]] = request["setbacks"]
        self.notes: list[str] = []
        self.classes: dict[Any, Class] = {}
        for app in self.apps:
            _require_own(app)
            taken: set[str] = set()
            for model in (*models_of(app), *abstract_models_of(app)):
                try:
                    self._add(model, model in late, taken)
                except Stays as reason:
                    self.notes.append(
                        f"{model._meta.label}: the whole class, since {reason}"
                    )
        self.structs = Structs(self.apps, self.classes, self.setbacks, request)
        for app in self.apps:
            if not any(it._meta.app_label == app.label for it in self.classes):
                problem = (
                    f"no class of `{app.label}` can be given a base; leave the app out"
                )
                raise Refusal("\n".join([problem, *self.notes]))

    def _add(self, model: Any, is_late: bool, taken: set[str]) -> None:
        if model._meta.abstract and not local_fields(model):
            return
        if reasons := self.setbacks.get(model._meta.label):
            raise Stays(reasons[0])
        if is_late:
            raise Stays("it is defined only after Django has imported all models")
        if model.__name__.lower() in taken:
            raise Stays("another model of the app has its name")
        found = self.classes[model] = Class(model)
        taken.add(model.__name__.lower())
        for field in found.fields:
            if reasons := self.setbacks.get(f"{found.label}.{field.name}"):
                found.keep(field.name, reasons[0])

    def owners(self) -> dict[str, str]:
        """For each model and field of the project, the declaration in Rust that it comes from."""
        owners = {}
        for model in registry.get_models(
            include_auto_created=True, include_swapped=True
        ):
            lineage = [self.classes[it] for it in model.__mro__ if it in self.classes]
            if lineage:
                owners[model._meta.label] = lineage[0].label
            for field in local_fields(model):
                for it in lineage:
                    if self.structs.declares(it, field):
                        owners[f"{model._meta.label}.{field.name}"] = (
                            f"{it.label}.{field.name}"
                        )
        return owners

    def answer(self) -> dict[str, Any]:
        staying = [
            f"{it.label}.{name}: {reason}"
            for it in self.classes.values()
            for name, reason in it.staying.items()
        ]
        return {
            "file": self.structs.file,
            "labels": self.structs.labels,
            "adopted": [app.label for app in self.adopted],
            "folders": {app.label: app.path for app in self.apps},
            "records": commands.record_folders(self.apps),
            "edits": {str(it.path): list(it.edited()) for it in self._edit()},
            "staying": [*self.notes, *staying, *self.structs.notes],
            "models": len(self.classes),
            "fields": sum(len(it.leaving) for it in self.classes.values()),
        }

    def _edit(self) -> Iterator[source.Source]:
        by_module: dict[str, dict[str, list[Class]]] = defaultdict(
            lambda: defaultdict(list)
        )
        for model, it in self.classes.items():
            by_module[model.__module__][it.model._meta.app_label].append(it)
        for module, by_app in by_module.items():
            for label, classes in by_app.items():
                file = classes[0].file
                names = {
                    it.id for it in ast.walk(file.tree) if isinstance(it, ast.Name)
                }
                taken = names | vars(sys.modules[module]).keys()
                wanted = ["bases"] if len(by_app) == 1 else []
                aliases = (*wanted, f"{label}_bases", f"{label}_{MODULE}")
                alias = next(it for it in aliases if it not in taken)
                for it in classes:
                    it.edit(alias)
                package = _package(registry.get_app_config(label), module)
                first = min((it.node for it in classes), key=lambda it: it.lineno)
                file.add_import(f"from {package} import {MODULE} as {alias}", first)
            yield file


def _package(app: AppConfig, module: str) -> str:
    """The app's package, as the module can import it."""
    inner = sys.modules[module].__package__ or ""
    is_inside = f"{inner}.".startswith(f"{app.name}.")
    return "." * (1 + inner.count(".") - app.name.count(".")) if is_inside else app.name


def _require_own(app: AppConfig) -> None:
    file = source.of_module(f"{app.name}.models")
    if file and "".join(file.lines[1:2]).startswith("# modelmap: "):
        raise Refusal(
            f"modelmap already generates the models of `{app.label}`; "
            "to write them by hand, list the app in `bases` in its package's Cargo.toml"
        )
    if source.is_installed(app.path):
        raise Refusal(
            f"`{app.label}` is an installed package, in {Path(app.path).parent}, and an upgrade "
            "would undo the edits; use `modelmap import django` to read its tables"
        )
