"""A model's class statement, and which of its fields can leave it."""

import ast
import sys
from collections.abc import Iterator
from typing import Any

from django.db import models

from . import source
from .constancy import Constancy


class Stays(Exception):
    """Why a class cannot be given a base."""


def local_fields(model: Any) -> list[Any]:
    fields = (*model._meta.local_fields, *model._meta.local_many_to_many)
    return sorted(
        it
        for it in fields
        if (it.column or it.many_to_many) and not isinstance(it, models.OrderWrt)
    )


class Class:
    def __init__(self, model: Any) -> None:
        self.model, self.label = model, str(model._meta.label)
        file = source.of_module(model.__module__)
        found = file.classes(model.__qualname__) if file else []
        if not file or len(found) != 1:
            raise Stays(
                "it has several class statements"
                if found
                else "it has no class statement in the project"
            )
        self.file, ((self.node, around),) = file, found
        if any(it.arg in ("metaclass", None) for it in self.node.keywords):
            raise Stays("it names its metaclass")
        self.bases = vars(model).get("__orig_bases__", model.__bases__)
        if any(isinstance(it, ast.Starred) for it in self.node.bases):
            raise Stays("its bases are computed")
        # A struct is a model wherever the project runs.
        condition = Constancy(model.__module__)
        condition.allows_calls = True
        for test in (it.test for it in around if isinstance(it, ast.If)):
            if doubt := condition.doubt(test):
                raise Stays(f"it depends on {doubt}")

        # The statement of each field that Rust may declare, and the reason for each other one.
        self.leaving: dict[str, ast.stmt] = {}
        self.staying: dict[str, str] = {}
        self.names = [it for node in self.node.body for it in _names(node)]
        self.assigned = self._assigned_above(sys.maxsize)
        self.fields = local_fields(model)
        for field in self.fields:
            if field.name in self.assigned:
                self._sort(field)

    def keep(self, name: str, reason: str) -> None:
        self.leaving.pop(name, None)
        self.staying.setdefault(name, reason)

    def _sort(self, field: Any) -> None:
        node = next((it for it in self.node.body if _target(it) == field.name), None)
        value = getattr(node, "value", None)
        if (
            not node
            or not isinstance(value, ast.Call)
            or not self.file.stands_alone(node)
        ):
            return self.keep(
                field.name, "it is not a plain assignment on lines of its own"
            )
        above = self._assigned_above(node.lineno)
        below = (it.id for it in self.names if it.lineno > (node.end_lineno or 0))
        if field.name in above or field.name in below:
            return self.keep(field.name, "the class body uses its name")
        if above & {it.name for it in self.fields} & {it.id for it in _names(value)}:
            return self.keep(field.name, "it refers to another field of the class")
        if doubt := self._doubt(field, value):
            return self.keep(field.name, f"it depends on {doubt}")
        self.leaving[field.name] = node
        return None

    def _doubt(self, field: Any, call: ast.Call) -> str | None:
        storage = vars(field).get("storage")
        is_given = any(it.arg == "storage" for it in call.keywords)
        if storage is not None and is_given and not hasattr(field, "_storage_callable"):
            return "a storage object"
        if getattr(field, "swappable_setting", None) not in (None, "AUTH_USER_MODEL"):
            return f"`settings.{field.swappable_setting}`"
        constancy = Constancy(self.model.__module__, self.model)
        constancy.hidden = self.assigned - self._assigned_above(call.lineno)
        return constancy.doubt(call)

    def _assigned_above(self, line: int) -> set[str]:
        stored = (it for it in self.names if isinstance(it.ctx, ast.Store))
        return {it.id for it in stored if it.lineno < line}

    def edit(self, alias: str) -> None:
        """Takes the fields out, and puts the base in. `alias` is the name of its module."""
        self.file.remove(
            self.node, sorted(self.leaving.values(), key=lambda it: it.lineno)
        )
        base = f"{alias}.{self.node.name}"
        # Before Python 3.12, `Generic` takes all that follows it for a class.
        is_plain = all(isinstance(it, type) for it in self.bases)
        at = next(
            at
            for at, it in enumerate(self.bases)
            if not is_plain or issubclass(it, models.Model)
        )
        if self.bases[at] is models.Model:
            self.file.replace(self.node.bases[at], base)
        else:
            self.file.insert_item(self.node.bases[at], base)


def _target(node: ast.stmt) -> str | None:
    targets = (
        [node.target]
        if isinstance(node, ast.AnnAssign)
        else getattr(node, "targets", [])
    )
    return getattr(targets[0], "id", None) if len(targets) == 1 else None


def _names(node: ast.AST) -> Iterator[ast.Name]:
    """The names that are looked up in the class, which leaves out the bodies of its methods."""
    if isinstance(node, ast.Name):
        yield node
    for key, value in ast.iter_fields(node):
        if key != "body" or not isinstance(node, (*source.SCOPES, ast.Lambda)):
            for child in value if isinstance(value, list) else [value]:
                yield from _names(child) if isinstance(child, ast.AST) else ()
