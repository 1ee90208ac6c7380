"""The fields of one struct: those that Rust declares, and those that it only reads."""

import copy
import enum
from collections.abc import Mapping
from typing import Any

from django.apps import apps
from django.db import models

from .. import Refusal, rust
from ..from_django.call import labels
from ..from_django.choices import flatten
from ..from_django.field import Field
from ..from_django.scope import Scope
from ..from_django.spelling import Speller, Unspellable, is_translated, path_of
from .classes import Class, local_fields

# What Rust needs of a field that Python declares. The rest would be a copy that goes stale.
STORAGE = frozenset(
    """rename db_column db_type primary_key unique field json array max_length max_digits
    decimal_places auto_now auto_now_add generated foreign_key one_to_one many_to_many to_field
    parent_link related_name related_query_name through through_fields symmetrical
    db_table""".split()  # noqa: SIM905
)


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
        # The fields that the class body does not declare.
        self.foreign: list[str] = []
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
        label = f"{self.owner.label}.{field.name}"
        setbacks = self.setbacks.get(label, [])
        is_declared = field.name in self.owner.assigned or is_moved
        # Each setback rules out one of the ways to write the field.
        ways = [self._moved, self._mirror, self._untyped]
        reasons, member = [*setbacks], None
        for way in ways[max(len(setbacks), not is_moved) :]:
            try:
                member = way(field)
                break
            except (Refusal, Unspellable) as reason:
                cause = str(reason).removeprefix(label).strip(": ").partition("; ")[0]
                reasons.append(cause)
                if field.name in self.owner.leaving:
                    self.owner.keep(field.name, cause)
        if not member or way == self._untyped:
            state = "has no type in the struct" if member else "is not in the struct"
            self.owner.staying[field.name] = f"{reasons[-1]}, so it {state}"
        if not member:
            return None
        self.list.append(member)
        self.head += field.auto_created
        if not (is_declared or field.auto_created or field.name in self.owner.staying):
            self.foreign.append(field.name)
        return str(self.list[-1]["name"])

    def _resolved(self, field: Any) -> Any:
        """A relation of an abstract model gets its target only in a child."""
        if not (field.is_relation and field.model._meta.abstract):
            return field
        children = (it for it in apps.get_models() if issubclass(it, field.model))
        copies = [
            it
            for child in children
            for it in local_fields(child)
            if it.name == field.name and it.creation_counter == field.creation_counter
        ]
        if not copies:
            raise Refusal("the abstract model has no child that shows its target")
        found = copy.copy(copies[0])
        if found.related_model is found.model and field.remote_field.model != "self":
            # It refers to that child in all children.
            found.model = field.model
        return found

    def _moved(self, field: Any) -> rust.Node:
        """The field as Rust declares it, unless that would lose something."""
        field = self._resolved(field)
        notes, taken = self.scope.project.notes, set(self.taken)
        notes.clear()
        member = Field(self.scope, field, self.is_translated).member(taken)
        if notes:
            raise Refusal(notes[0].partition(": ")[2])
        self.taken = taken
        node = self.owner.leaving.get(field.name)
        comments = self.owner.file.comments_on(node) if node else []
        comment = "\n".join(it.lstrip("#").removeprefix(" ") for it in comments)
        exact = self._exact_values(field)
        for form in (member, *member["fallbacks"]):
            form["comment"], keys = comment, _keys(form)
            if form["doc"] and "help_text" in exact:
                form["doc"] = ""
                keys.append(rust.word("help_text"))
            keys[:] = [
                rust.pair(name, exact[name]) if (name := _name(it)) in exact else it
                for it in keys
            ]
            if field.auto_created and self.is_translated:
                keys.append(rust.flag("gettext_lazy", False))
        return member

    def _exact_values(self, field: Any) -> dict[str, rust.Node]:
        """The arguments of which a literal would give Python an equal value, but not the same."""
        exact, default, spell = {}, field.default, Speller(self.scope, field.name)
        if isinstance(default, enum.Enum) and "<" not in (
            path := path_of(type(default))
        ):
            module = f"import {type(default).__module__}"
            exact["default"] = rust.python(f"{path}.{default.name}", [module])
        elif type(default) is int and isinstance(field, models.FloatField):
            exact["default"] = spell.python(default)
        # `gettext_lazy` would translate all of a field's texts.
        arguments = field.deconstruct()[3]
        texts = {key: [arguments.get(key)] for key in ("verbose_name", "help_text")}
        texts["choices"] = [it.label for it in flatten(arguments.get("choices")) or []]
        if any(map(is_translated, [*labels(field), *texts["choices"]])):
            plain = (key for key, some in texts.items() if str in map(type, some))
            exact.update({key: spell.python(arguments[key]) for key in plain})
        return exact

    def _mirror(self, field: Any) -> rust.Node:
        field = self._resolved(field)
        if field.choices and type(field).__module__.startswith("django."):
            # Python may add a choice, and Rust must still read the row.
            field = copy.copy(field)
            field.choices = None
        member = Field(self.scope, field, False).member(self.taken)
        wanted = STORAGE | ({"default"} if field.primary_key else set())
        path = rust.pair("field", rust.text(path_of(type(field))))
        # A struct extends only one of its parents.
        if field not in list(self.owner.model._meta.parents.values())[:1]:
            wanted -= {"parent_link"}
        for form in (member, *member["fallbacks"]):
            keys = _keys(form)
            keys[:] = [
                rust.flag("managed", False),
                *(it for it in keys if _name(it) in wanted),
            ]
            # Such code would repeat the arguments, and the class is all that matters here.
            keys[:] = [
                path if _name(it) == "field" and "python" in it["pair"][1] else it
                for it in keys
            ]
            form["doc"] = ""
        return member

    def _untyped(self, field: Any) -> rust.Node:
        """Only keeps the field's place in the order."""
        name = rust.identifier(rust.unused(rust.snake_case(field.name), self.taken))
        keys = [
            rust.flag("managed", False),
            rust.pair("field", rust.text(path_of(type(field)))),
        ]
        if name != field.name:
            keys.append(rust.pair("rename", rust.text(field.name)))
        if field.column not in (None, field.name):
            keys.append(rust.pair("db_column", rust.text(field.column)))
        keys += [rust.word("primary_key")] if field.primary_key else []
        return {
            "name": name,
            "comment": "To read this field, give it a type in place of `()`.",
            "type": "Option<()>" if field.null else "()",
            "attributes": [rust.group("django", keys)],
        }


def _keys(member: rust.Node) -> list[rust.Node]:
    groups = dict(it["group"] for it in member["attributes"] if "group" in it)
    keys: list[rust.Node] = groups["django"]
    return keys


def _name(key: rust.Node) -> str:
    return str(key.get("word") or (key.get("pair") or key["group"])[0])
