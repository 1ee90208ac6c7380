"""The bases of one app, and the models that have no hand-written class."""

import importlib
import sys
from collections.abc import Callable
from typing import Any

from django.apps import apps
from django.core import checks
from django.core.exceptions import ImproperlyConfigured

from ..declared import MODELS
from .base import Base
from .body import Declaration
from .checks import compare
from .history import declare_histories

MODULE = "modelmap_bases"


def model(label: str) -> Any:
    """A model of another app, which may not have been imported yet."""
    app_label, name = label.split(".")
    if found := apps.all_models[app_label].get(name.lower()):
        return found
    app = apps.get_app_config(app_label)
    return getattr(importlib.import_module(f"{app.name}.models"), name, None) or (
        apps.get_registered_model(app_label, name)
    )


class App:
    def __init__(
        self, module: str, then: Callable[[dict[str, Any]], None] | None = None
    ) -> None:
        """`then` is given all the models, once they exist."""
        self.package, self.then = module.rpartition(".")[0], then
        self.bases: dict[str, Base] = {}
        if not apps.models_ready and apps.app_configs:
            self._complete_before_ready()
        # Another app's `models` may import a model that has no class statement.
        if models := sys.modules.get(f"{self.package}.models"):
            vars(models).setdefault("__getattr__", self._unwritten)

    def base(
        self, table: str = "", is_abstract: bool = False, origin: str = ""
    ) -> Callable[[Callable[[], Declaration]], Any]:
        """`origin` is the label of the app that has an abstract model's class."""

        def add(function: Callable[[], Declaration]) -> Any:
            if origin:
                return _Foreign(origin, function.__name__)
            base = self.bases[function.__name__] = Base(function, table, is_abstract)
            return base

        return add

    def missing(self, name: str) -> Any:
        """The `__getattr__` of the generated module."""
        new = [it for it, facts in MODELS.items() if facts.get("renamed_from") == name]
        advice = (
            f"It was renamed, so write `class {new[0]}(bases.{new[0]})`"
            if new
            else "Add the struct and run `cargo build`, or remove the class"
        )
        raise AttributeError(f"{self.package} has no struct `{name}`. {advice}.")

    def _unwritten(self, name: str) -> Any:
        """A model without a class statement, an enum or a field class."""
        module, generated = f"{self.package}.models", f"{self.package}.{MODULE}"
        found = vars(sys.modules[generated]).get(name)
        if isinstance(found, type) and found.__module__ == generated:
            return found
        # Until the import ends, the class statement may still come.
        is_loading = getattr(sys.modules[module].__spec__, "_initializing", False)
        if is_loading or name not in self.bases or self.bases[name].is_abstract:
            raise AttributeError(f"module {module!r} has no attribute {name!r}")
        return self.bases[name].resolve()

    def _complete_before_ready(self) -> None:
        """Django has no signal for the moment when all `models` modules are imported."""
        first: Any = next(iter(apps.app_configs.values()))
        ready = first.ready

        def complete_and_ready() -> None:
            first.ready = ready
            self._complete()
            ready()

        first.ready = complete_and_ready

    def _complete(self) -> None:
        app = apps.get_containing_app_config(self.package)
        if app is None or app.name != self.package:
            return
        for name, base in self.bases.items():
            if base.model is None and name.lower() in apps.all_models[app.label]:
                raise ImproperlyConfigured(
                    f"{app.label}.{name} has a struct, but does not use its fields. "
                    f"Write `class {name}(bases.{name})`, or remove the struct."
                )
            if not base.is_abstract:
                base.resolve()
        structs = {it.model: name for name, it in self.bases.items() if name in MODELS}
        declare_histories(MODELS, structs, apps.all_models[app.label].values())
        if self.then:
            self.then({name: base.model for name, base in self.bases.items()})

        def check(app_configs: Any = None, **_: Any) -> list[checks.CheckMessage]:
            chosen = (
                self.bases.values() if not app_configs or app in app_configs else ()
            )
            return [it for base in chosen if base.model for it in compare(base)]

        checks.register(check, checks.Tags.models)


class _Foreign:
    """An abstract struct of another app in `bases`."""

    def __init__(self, label: str, name: str) -> None:
        self.label, self.name = label, name

    def __mro_entries__(self, written: Any) -> tuple[()]:
        return ()

    def __getattr__(self, attribute: str) -> Any:
        package = apps.get_app_config(self.label).name
        base = getattr(importlib.import_module(f"{package}.{MODULE}"), self.name)
        # An import that the hand-written code does not make could be circular.
        if base.model is None:
            importlib.import_module(f"{package}.models")
        return getattr(base, attribute)
