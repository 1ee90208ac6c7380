"""Finds and replaces the fields that conditions, indexes and constraints refer to."""

import copy
from collections.abc import Callable, Iterator
from typing import Any

from django.db.models import F, Q


def replaced(node: Any, rename: Callable[[str], str]) -> Any:
    """A copy of a condition or an expression, with other names for its fields."""

    def path(text: str) -> str:
        name, separator, rest = text.partition("__")
        return rename(name) + separator + rest

    if isinstance(node, Q):
        children = [
            (path(child[0]), replaced(child[1], rename))
            if isinstance(child, tuple)
            else replaced(child, rename)
            for child in node.children
        ]
        return Q(*children, _connector=node.connector, _negated=node.negated)
    if isinstance(node, F):
        return F(path(node.name))  # type: ignore[attr-defined]
    if type(node) in (list, tuple):
        return type(node)(replaced(item, rename) for item in node)
    if not hasattr(node, "get_source_expressions"):
        return node
    # Django writes an expression to a migration from the arguments that it was made of.
    arguments, options = node._constructor_args
    names = set(mentioned(node))

    def argument(value: Any) -> Any:
        is_name = isinstance(value, str) and value.partition("__")[0] in names
        return path(value) if is_name else replaced(value, rename)

    if not names:
        return copy.copy(node)
    return type(node)(
        *map(argument, arguments),
        **{
            path(key) if key.partition("__")[0] in names else key: argument(value)
            for key, value in options.items()
        },
    )


def mentioned(node: Any) -> Iterator[str]:
    """The names of the fields in a condition or an expression."""
    if isinstance(node, Q):
        for child in node.children:
            if isinstance(child, tuple):
                yield child[0].partition("__")[0]
                child = child[1]
            yield from mentioned(child)
    elif isinstance(node, F):
        yield node.name.partition("__")[0]  # type: ignore[attr-defined]
    elif type(node) in (list, tuple):
        for item in node:
            yield from mentioned(item)
    elif hasattr(node, "get_source_expressions"):
        yield from mentioned(node.get_source_expressions())


def parts(entry: Any) -> list[Any]:
    """What an index or a constraint is on, as expressions."""
    names = [F(name.lstrip("-")) for name in getattr(entry, "fields", ())]
    return [*names, *getattr(entry, "expressions", ())]


def fields_of(entry: Any) -> set[str]:
    """The names of all the fields that an index or a constraint needs."""
    others = [getattr(entry, "condition", None), *map(F, getattr(entry, "include", ()))]
    return set(mentioned([*parts(entry), *others]))


def leaves(condition: Any) -> Iterator[Any]:
    for child in condition.children if isinstance(condition, Q) else [condition]:
        yield from leaves(child) if isinstance(child, Q) else [child]
