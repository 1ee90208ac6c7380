"""What a model has besides columns and `Meta`: base classes, managers, generic relations, methods."""

import dis
import functools
import inspect
import sys
from collections.abc import Iterable
from typing import Any

from django.db import models
from django.db.models.manager import ManagerDescriptor

from .. import rust
from .scope import Project, Scope
from .spelling import Speller, Unspellable, path_of

GENERIC = "django.contrib.contenttypes.fields"
ADDED_BY_DJANGO = {
    "_meta",
    "Meta",
    "DoesNotExist",
    "MultipleObjectsReturned",
    "NotUpdated",
}
RETURNS_AN_ATTRIBUTE = (
    "RESUME",
    "LOAD_FAST",
    "LOAD_ATTR",
    "LOAD_GLOBAL",
    "PRECALL",
    "CALL",
    "RETURN_VALUE",
)


def _has_table(base: Any) -> bool:
    return hasattr(base, "_meta") and not base._meta.abstract


def _is_importable(thing: Any) -> bool:
    return getattr(sys.modules.get(thing.__module__), thing.__qualname__, None) is thing


def _field_names(model: Any) -> set[str]:
    meta = model._meta
    return {
        it.name
        for it in (*meta.local_fields, *meta.local_many_to_many, *meta.private_fields)
    }


class Behaviour:
    def __init__(
        self, scope: Scope, spell: Speller, model: Any, has_meta: bool
    ) -> None:
        self.scope, self.spell, self.model, self.has_meta = (
            scope,
            spell,
            model,
            has_meta,
        )
        self.parents: list[Any] = []
        # The bases that the new class has too, and the classes whose bodies it loses.
        self.kept: list[Any] = []
        self.lost: list[Any] = [model]
        self._sort_bases(model)
        bases = self.kept + self.parents
        self.kept = [
            it
            for it in self.kept
            if not any(it in other.__mro__[1:] for other in bases)
        ]

    def _sort_bases(self, child: Any) -> None:
        for base in child.__bases__:
            if base in (object, models.Model, *self.parents, *self.kept, *self.lost):
                continue
            if _has_table(base):
                self.parents.append(base)
            elif self._can_keep(base):
                self.kept.append(base)
            else:
                self.lost.append(base)
                self._sort_bases(base)

    def _can_keep(self, base: Any) -> bool:
        """The struct repeats an abstract base's fields, so the base adds only its behaviour."""
        is_doomed = any(self.scope.replaces(it.__module__) for it in base.__mro__)
        if is_doomed or not _is_importable(base) or base.__module__ == "typing":
            return False
        if not hasattr(base, "_meta"):
            return True
        brings_meta = not self.has_meta and base._meta.original_attrs.keys() - {
            "abstract",
            "app_label",
        }
        brings_table = any(map(_has_table, base.__mro__))
        # An earlier mixin removes a field with `username = None`.
        hidden = {name for it in self.kept for name in vars(it)}
        return (
            not brings_meta
            and not brings_table
            and _field_names(base) <= _field_names(self.model) | hidden
        )

    def bases(self) -> list[rust.Node]:
        keys, mixins = [], [*self.kept, *self.parents[:-1]]
        if mixins:
            keys.append(
                rust.pair("mixins", rust.sequence(map(self._python_class, mixins)))
            )
        return keys + (self._extends(self.parents[-1]) if self.parents else [])

    def _extends(self, parent: Any) -> list[rust.Node]:
        path, app = path_of(parent), parent._meta.app_config
        if parent in self.scope.project.structs:
            # modelmap imports a parent from `<label>.models`, which is not where a nested app is.
            is_nested = app.label != self.scope.label and app.name.endswith(
                f".{app.label}"
            )
            if not is_nested or self.scope.project.wishes.rows:
                return [rust.pair("extends", self.scope.model(parent))]
            path = f"{app.name}.models.{parent.__name__}"
        table = rust.pair("db_table", rust.text(self.model._meta.db_table))
        return [
            rust.pair("extends", self._path(path)),
            *([table] if self.model._meta.proxy else []),
        ]

    def _python_class(self, base: Any) -> rust.Node:
        if _has_table(base) and base in self.scope.project.structs:
            # A further parent is written anew, above its child or in its own app.
            app = base._meta.app_config
            if app.label == self.scope.label:
                return rust.python(base.__name__)
            return self._path(f"{app.name}.models.{base.__name__}")
        return self._path(path_of(base))

    def _path(self, path: str, call: str = "") -> rust.Node:
        """A short name could be that of a class in the file, or of another that it imports."""
        module, _, name = path.rpartition(".")
        first = self.scope.python_modules.setdefault(name, module)
        return (
            rust.python(path + call, [f"import {module}"])
            if name in self.scope.names or first != module
            else rust.text(path)
        )

    def managers(self, others: Iterable[rust.Node] = ()) -> rust.Node:
        meta = self.model._meta
        inherited = {
            id(it)
            for parent in self.parents
            for base in parent.__mro__
            for it in _local_managers(base)
        }
        declared = {}
        for base in reversed(self.model.__mro__):
            declared.update(
                {it.name: id(it) not in inherited for it in _local_managers(base)}
            )
        own = [it for it in meta.managers if declared[it.name]]
        # The first is the default, and a class's own managers come before those that it inherits.
        wanted = own if list(meta.managers[: len(own)]) == own else meta.managers
        if "objects" in _field_names(self.model):
            # modelmap must see that the model has another manager.
            wanted = meta.managers
        spelt = {it.name: value for it in wanted if (value := self._manager(it))}
        is_implied = spelt == {"objects": _PLAIN_MANAGER} and not self.parents
        if is_implied and not any(
            _local_managers(it) for base in self.kept for it in base.__mro__
        ):
            spelt = {}
        entries = (rust.pair(name, value) for name, value in spelt.items())
        return rust.group("managers", [*entries, *others])

    def _manager(self, manager: Any) -> rust.Node | None:
        if type(manager) is models.Manager:
            return _PLAIN_MANAGER
        try:
            is_queryset, path, queryset, arguments, keywords = manager.deconstruct()
            path = queryset if is_queryset else path
            if manager.use_in_migrations or not self.scope.replaces(path):
                self.spell.check_survives(path)
                if not (is_queryset or arguments or keywords):
                    return self._path(path, "()")
                code, imports = self.spell.call(arguments or (), keywords or {})
                call = ".as_manager()" if is_queryset else f"({code})"
                return rust.python(
                    path + call, {f"import {path.rpartition('.')[0]}", *imports}
                )
        except (ValueError, Unspellable):
            pass
        meta = self.model._meta
        # Migrations record the names of these two.
        is_needed = manager is meta.default_manager or manager is meta.base_manager
        self.spell.note(
            f"the manager `{manager.name}` {'becomes a plain one' if is_needed else 'is left out'}; "
            f"declare {type(manager).__name__} as a class in another module, and import again"
        )
        return _PLAIN_MANAGER if is_needed else None

    def generic_relations(self) -> list[rust.Node]:
        inherited = {
            it
            for base in self.parents + self.kept
            if hasattr(base, "_meta")
            for it in _field_names(base)
        }
        keys = []
        for field in self.model._meta.private_fields:
            if field.name in inherited:
                continue
            if path_of(type(field)) == f"{GENERIC}.GenericForeignKey":
                key, target = "generic_foreign_key", []
                given = {"ct_field": field.ct_field, "fk_field": field.fk_field}
            elif path_of(type(field)) == f"{GENERIC}.GenericRelation":
                key, target = (
                    "generic_relation",
                    [rust.pair("to", self._generic_target(field))],
                )
                given = {
                    "content_type_field": field.content_type_field_name,
                    "object_id_field": field.object_id_field_name,
                    "related_query_name": field.remote_field.related_query_name,
                }
            else:
                self.spell.note(
                    f"`{field.name}`, a {type(field).__name__} without a column, is left out"
                )
                continue
            given = {"name": field.name} | {
                k: v
                for k, v in given.items()
                if v not in (None, "content_type", "object_id")
            }
            name, *rest = (
                rust.pair(name, rust.text(value)) for name, value in given.items()
            )
            rest += (
                []
                if field.for_concrete_model
                else [rust.flag("for_concrete_model", False)]
            )
            keys.append(rust.group(key, [name, *target, *rest]))
        return keys

    def _generic_target(self, relation: Any) -> rust.Node:
        """modelmap asks a struct for a matching generic key. Django works without one."""
        target = relation.related_model
        wanted = relation.content_type_field_name, relation.object_id_field_name
        keys = [
            it
            for it in target._meta.private_fields
            if path_of(type(it)) == f"{GENERIC}.GenericForeignKey"
        ]
        has_key = any((key.ct_field, key.fk_field) == wanted for key in keys)
        return self.scope.model(target) if has_key else rust.text(target._meta.label)

    def display(self) -> str | None:
        """The field that `__str__` returns, if that is all it does and the method would be lost."""
        owner = next(base for base in self.model.__mro__ if "__str__" in vars(base))
        method = vars(owner)["__str__"]
        if owner not in self.lost or not inspect.isfunction(method):
            return None
        names = [name for name in method.__code__.co_names if name != "str"]
        is_simple = all(
            it.opname.startswith(RETURNS_AN_ATTRIBUTE)
            for it in dis.get_instructions(method)
        )
        plain = [it.name for it in self.model._meta.fields if not it.choices]
        return names[0] if is_simple and len(names) == 1 and names[0] in plain else None

    def note_lost_members(self) -> None:
        kept = ADDED_BY_DJANGO | ({"__str__"} if self.display() else set())
        kept |= {field.name for field in self.model._meta.get_fields()}
        for base in self.lost:
            names = [
                name
                for name, it in vars(base).items()
                if name not in kept and _is_written(name, it)
            ]
            if names:
                place = self.spell.place if base is self.model else path_of(base)
                self.scope.project.note(
                    place,
                    f"leaves behind {', '.join(names)}; move each to a class named in `mixins`",
                )


_PLAIN_MANAGER = rust.python("models.Manager()")


def _local_managers(base: Any) -> list[Any]:
    return list(base._meta.local_managers) if hasattr(base, "_meta") else []


def _is_written(name: str, member: Any) -> bool:
    """Whether a person put the member in its class, and no field or enum stands for it."""
    kind = type(member)
    if name.startswith("__"):
        return kind in (type(_is_written), classmethod)
    is_accessor = kind.__module__.startswith(
        ("django.db.models.fields", "django.db.models.query_utils", GENERIC)
    )
    is_added = kind is functools.partialmethod and member.func.__module__.startswith(
        "django."
    )
    return not (
        is_accessor
        or is_added
        or issubclass(kind, ManagerDescriptor | type(models.Choices))
    )


def note_rest_of_module(project: Project, module: Any) -> None:
    """Functions and classes beside the models, such as signal receivers."""
    prefix = f"{module.__name__}."
    for name in sorted(name for name in sys.modules if f"{name}.".startswith(prefix)):
        names = [
            key
            for key, thing in vars(sys.modules[name]).items()
            if issubclass(type(thing), type | type(_is_written))
            and thing.__module__ == name
            and not issubclass(type(thing), type(models.Model) | type(models.Choices))
        ]
        if names:
            project.note(
                name, f"leaves behind {', '.join(names)}; move each to another module"
            )
