"""The structs of the adopted classes. They hold the columns, and leave the rest to Python."""

from collections.abc import Mapping
from typing import Any

from django.apps import AppConfig
from django.db import models

from .. import rust
from ..django_project import models_of
from ..from_django.model import docstring
from ..from_django.scope import Project, Scope
from ..from_django.spelling import path_of
from .classes import Class
from .members import Members

DOC = """\
The tables of a Django project. To change one, edit its struct, and run `cargo build` and
`manage.py makemigrations`. A field with `managed = false` is declared in Python."""


class Adopted(Project):
    """An app may have nothing but abstract models."""

    def _choose_models(self) -> dict[AppConfig, list[Any]]:
        return {app: models_of(app) for app in self.apps}


class Lasting(Scope):
    """No module goes, so a field can name anything in one."""

    def replaces(self, path: str) -> bool:
        return False


class Structs:
    def __init__(
        self,
        apps: list[AppConfig],
        classes: dict[type, Class],
        setbacks: Mapping[str, list[str]],
        request: dict[str, Any],
    ) -> None:
        """Removes the abstract models that need no struct from `classes`."""
        self.classes, self.setbacks = classes, setbacks
        self.notes: list[str] = []
        # What each `module::Struct` and `module::Struct::field` stands for.
        self.labels: dict[str, str] = {}
        self.project = Adopted(apps, request["classes"], request["arguments"])
        self.scopes = {app.label: Lasting(self.project, app) for app in apps}
        names = self.project.structs
        for model in names.keys() - classes.keys():
            del names[model]
        # The fields in the struct of each abstract model, with those of its own bases.
        self.passed_on: dict[type, set[tuple[str, int]]] = {}
        # An abstract model comes before its children.
        abstract = sorted(
            (it for it in classes.values() if it.model._meta.abstract),
            key=lambda it: len(it.model.__mro__),
        )
        for it in abstract:
            scope = self.scopes[it.model._meta.app_label]
            names[it.model] = rust.unused(
                rust.camel_case(it.model.__name__), scope.names
            )
        for it in dict.fromkeys([*abstract, *classes.values()]):
            self._add(it)
        modules = [
            {
                "name": self.project.modules[label],
                "uses": sorted(scope.uses),
                "items": scope.items,
            }
            for label, scope in self.scopes.items()
        ]
        self.file = {"doc": DOC, "modules": modules}

    def declares(self, owner: Class, field: Any) -> bool:
        """Whether the field is one that the class's struct makes, or a child's copy of one."""
        is_moved = field.name in owner.leaving or _is_automatic_key(field)
        return is_moved and _identity(field) in map(_identity, owner.fields)

    def _add(self, owner: Class) -> None:
        model, meta = owner.model, owner.model._meta
        scope = self.scopes[meta.app_label]
        module = self.project.modules[meta.app_label]
        path = f"{module}::{self.project.structs[model]}"
        bases = self._flattened(owner, model, set())
        inherited = {it for base in bases for it in self.passed_on[base]}
        fields = [it for it in owner.fields if _identity(it) not in inherited]
        if meta.abstract:
            # What it inherits from Python is listed in each model that has the column.
            fields = [it for it in fields if it.name in owner.assigned]
        members = Members(scope, owner, fields, self.setbacks)
        for field in fields:
            label, count = f"{owner.label}.{field.name}", len(scope.items)
            if member := members.add(field, self.declares(owner, field)):
                self.labels[f"{path}::{member}"] = label
            self.labels.update(
                {f"{module}::{it['name']}": label for it in scope.items[count:]}
            )
        for base in bases:
            members.flatten(base)
        if meta.abstract and (meta.parents or not (owner.leaving or bases)):
            self._leave_abstract(owner)
            return
        if meta.abstract:
            self.passed_on[model] = inherited | set(map(_identity, fields))
        if members.foreign:
            names = ", ".join(members.foreign)
            self.notes.append(
                f"{owner.label}: {names}: inherited, or added by other code"
            )
        self.labels[path] = owner.label
        keys = self._keys(scope, model)
        keys += [rust.word("gettext_lazy")] if members.is_translated else []
        scope.items.append(
            {
                "name": self.project.structs[model],
                "doc": docstring(model),
                "derives": scope.derives("Clone", "Debug", modelmap="DjangoModel"),
                "attributes": [rust.group("django", keys)],
                "members": members.list,
            }
        )

    def _leave_abstract(self, owner: Class) -> None:
        """Its children's structs then list its fields as Python's."""
        self.notes += [
            f"{owner.label}.{name}: {reason}" for name, reason in owner.staying.items()
        ]
        if owner.leaving:
            self.notes.append(
                f"{owner.label}: the whole class, since it is abstract and has a parent with a table"
            )
        del self.classes[owner.model], self.project.structs[owner.model]

    def _flattened(
        self, owner: Class, child: Any, taken: set[tuple[str, int]]
    ) -> list[type]:
        """The abstract structs of which the model has every field, each field once."""
        found, own = [], set(map(_identity, owner.fields))
        for base in child.__bases__:
            fields = self.passed_on.get(base, set())
            if fields and fields <= own - taken:
                taken |= fields
                found.append(base)
            elif hasattr(base, "_meta") and base._meta.abstract:
                found += self._flattened(owner, base, taken)
        return found

    def _keys(self, scope: Scope, model: Any) -> list[rust.Node]:
        """Of `Meta`, only what tells Rust where the rows are."""
        meta = model._meta
        keys = [rust.pair("app_label", rust.text(meta.app_label))]
        if self.project.structs[model] != model.__name__:
            keys.append(rust.pair("rename", rust.text(model.__name__)))
        if meta.abstract:
            return [*keys, rust.word("abstract")]
        keys += [rust.word("proxy")] if meta.proxy else []
        parents = (
            it
            for it in model.__mro__[1:]
            if hasattr(it, "_meta") and not it._meta.abstract
        )
        parent = next(parents, None)
        if parent in self.project.structs:
            keys.append(rust.pair("extends", scope.model(parent)))
        elif parent:
            keys.append(
                rust.pair(
                    "extends",
                    rust.python(path_of(parent), [f"import {parent.__module__}"]),
                )
            )
        is_named = not meta.proxy and meta.original_attrs.get("db_table")
        if is_named or (meta.proxy and parent not in self.project.structs):
            keys.append(rust.pair("db_table", rust.text(meta.db_table)))
        order = meta.original_attrs.get("order_with_respect_to")
        if any(it.name == order for it in meta.local_concrete_fields):
            keys.append(rust.pair("order_with_respect_to", rust.text(order)))
        if isinstance(meta.pk, models.CompositePrimaryKey) and not meta.proxy:
            keys.append(
                rust.pair(
                    "primary_key", rust.sequence(map(rust.text, meta.pk.field_names))
                )
            )
        return keys


def _identity(field: Any) -> tuple[str, int]:
    """The same for a field of an abstract model and for a child's copy of it."""
    return field.name, field.creation_counter


def _is_automatic_key(field: Any) -> bool:
    return bool(field.auto_created and field.primary_key and not field.is_relation)
