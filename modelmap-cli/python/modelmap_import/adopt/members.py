"""The fields of one struct: those that Rust declares, and those that it only reads."""

import copy
import enum
from collections.abc import Mapping
from typing import Any

from django.apps import apps
from django.db import models

from .. import Refusal, rust
from ..from_django.field import Field, labels
from ..from_django.scope import Scope
from ..from_django.spelling import Unspellable, is_translated, path_of
from .classes import Class, local_fields

# What Rust needs of a field that Python declares. The rest would be a copy that goes stale.
STORAGE = {
    *(
        "rename",
        "db_column",
        "db_type",
        "primary_key",
        "unique",
        "field",
        "json",
        "array",
    ),
    *(
        "max_length",
        "max_digits",
        "decimal_places",
        "auto_now",
        "auto_now_add",
        "generated",
    ),
    *(
        "foreign_key",
        "one_to_one",
        "many_to_many",
        "to_field",
        "parent_link",
        "related_name",
    ),
    *("through", "through_fields", "symmetrical", "db_table"),
}


class Members:
    def __init__(
        self,
        scope: Scope,
        owner: Class,
        fields: list[Any],
        setbacks: Mapping[str, list[str]],
    ) -> None:
        self.scope, self.owner, self.setbacks = scope, owner, setbacks
        self.list: list[rust.Node] = []
        # The number of members that stand first: the automatic key, and then the bases.
        self.head = 0
        self.taken: set[str] = set()
        self.names = {it.name for it in owner.fields}
        self.foreign: list[str] = []
        self.missing: list[str] = []
        moved = (it for it in fields if it.name in owner.leaving)
        self.is_translated = any(
            is_translated(text) for it in moved for text in labels(it)
        )

    def flatten(self, base: type) -> None:
        name = rust.snake_case(base.__name__).strip("_")
        name = rust.identifier(
            rust.unused(f"{name}_fields" if name in self.names else name, self.taken)
        )
        attributes = [
            rust.group(it, [rust.word("flatten")]) for it in ("serde", "django")
        ]
        self.list.insert(
            self.head,
            {
                "name": name,
                "type": self.scope.model(base)["code"],
                "attributes": attributes,
            },
        )

        self.head += 1

    def add(self, field: Any, is_moved: bool) -> str | None:
        """Gives the name in Rust, unless the struct has to do without the field."""
        setbacks = self.setbacks.get(f"{self.owner.label}.{field.name}", [])
        is_declared = field.name in self.owner.assigned or is_moved
        try:
            if len(setbacks) > is_declared:
                raise Refusal(setbacks[-1])
            field = self._resolved(field)
            member = self._moved(field) if is_moved and not setbacks else None
            self.list.append(member or self._mirror(field))
        except (Refusal, Unspellable) as reason:
            if field.name in self.owner.leaving:
                self.owner.keep(field.name, "Rust cannot describe it")
            self.missing.append(
                f"{self.owner.label}.{field.name}: it is not in the struct ({str(reason).removeprefix(f'{self.owner.label}.{field.name}').strip(': ').partition('; ')[0]})"
            )
            return None
        self.head += field.auto_created
        if not is_declared and not field.auto_created:
            self.foreign.append(field.name)
        return str(self.list[-1]["name"])

    def notes(self) -> list[str]:
        reason = "inherited, or added by other code"
        listed = (
            [f"{self.owner.label}: {', '.join(self.foreign)}: {reason}"]
            if self.foreign
            else []
        )
        return listed + self.missing

    def _resolved(self, field: Any) -> Any:
        """A relation of an abstract model gets its target only in a child."""
        if not (field.is_relation and field.model._meta.abstract):
            return field
        children = (it for it in apps.get_models() if issubclass(it, field.model))
        copies = (
            it
            for child in children
            for it in local_fields(child)
            if it.name == field.name and it.creation_counter == field.creation_counter
        )
        is_recursive = field.remote_field.model == "self"
        found = next(
            (it for it in copies if (it.related_model is it.model) == is_recursive),
            None,
        )
        if not found:
            raise Refusal("no child of the abstract model shows its target")
        return found

    def _moved(self, field: Any) -> rust.Node | None:
        """The field as Rust declares it, unless that would lose something."""
        notes, taken = self.scope.project.notes, set(self.taken)
        notes.clear()
        member = Field(self.scope, field, self.is_translated).member(taken)
        if notes:
            self.owner.keep(field.name, notes[0].partition(": ")[2].partition("; ")[0])
            return None
        self.taken = taken
        node = self.owner.leaving.get(field.name)
        comments = self.owner.file.comments_on(node) if node else []
        for form in (member, *member["fallbacks"]):
            form["comment"] = "\n".join(
                it.lstrip("#").removeprefix(" ") for it in comments
            )
            if field.auto_created and self.is_translated:
                _keys(form).append(rust.flag("gettext_lazy", False))
            if exact := _exact_default(field):
                keys = _keys(form)
                keys[:] = [
                    rust.pair("default", exact) if _name(it) == "default" else it
                    for it in keys
                ]
        return member

    def _mirror(self, field: Any) -> rust.Node:
        if field.choices and type(field).__module__.startswith("django."):
            # Python may add a choice, and Rust must still read the row.
            field = copy.copy(field)
            field.choices = None
        member = Field(self.scope, field, False).member(self.taken)
        wanted = STORAGE | ({"default"} if field.primary_key else set())
        for form in (member, *member["fallbacks"]):
            keys = _keys(form)
            keys[:] = [
                rust.flag("managed", False),
                *(it for it in keys if _name(it) in wanted),
            ]
            form["doc"] = ""
        return member


def _exact_default(field: Any) -> rust.Node | None:
    """A default of which the literal would give Python an equal value, but not the same."""
    default = field.default
    if (
        isinstance(default, enum.Enum)
        and default.name
        and "<" not in path_of(type(default))
    ):
        return rust.python(
            f"{path_of(type(default))}.{default.name}",
            [f"import {type(default).__module__}"],
        )
    is_whole = type(default) is int and isinstance(field, models.FloatField)
    return rust.python(repr(default)) if is_whole else None


def _keys(member: rust.Node) -> list[rust.Node]:
    groups = dict(it["group"] for it in member["attributes"] if "group" in it)
    keys: list[rust.Node] = groups["django"]
    return keys


def _name(key: rust.Node) -> str:
    return str(key.get("word") or (key.get("pair") or key["group"])[0])
