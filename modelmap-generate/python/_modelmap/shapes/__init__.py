"""Judges values by a shape: the description of what a Rust type reads.

Migrations keep a copy of this package, so it imports only the standard library.

A shape is a node, and its `types` holds the nodes that have names. By its `is`:

    any      `custom` if Rust code decides what is read
    json     `of`: below it a value is serde's JSON, above it Django's Python value
    ref      `to`, a key of `types`
    option   `of`
    unit
    int      `min`, `max`, `nonzero`
    scalar   `rust`, the name of the type or of its spelling
    list     `of`, `set`, `length`, `bytes`
    tuple    `items`, `required`
    map      `key`, `of`
    struct   `fields`, `closed`, `tag`
    enum     `layout`, `tag`, `content`, `closed`, `variants`, `choices`, `parsed`
    flags    `variants`, `holder`

A field or a variant has its Rust `name`, the spelling that serde `writes`, and all
that it `reads` if those are others. A field adds `of`, `flatten`, `default` and
`omitted`. A variant adds `body`, `untagged`, `other` and `was`, its former name.
"""

from collections.abc import Callable
from typing import Any

from .carrying import Change
from .comparing import Comparison
from .nodes import ANY, COLUMN, TOO_DEEP, Carry, Node, Refusal, Unfit, explain
from .reading import Reader

__all__ = ["ANY", "Unfit", "carrier", "checker", "reads_all", "rewrites"]


def checker(shape: Node, *, sure: bool = False) -> Callable[[Any], str | None]:
    """A function that says why Rust could not read a value, or gives None.

    With `sure`, it also refuses what Rust reads only with some cargo feature.
    """
    check = Reader(shape, sure=sure).check(shape, COLUMN)

    def reason(value: Any) -> str | None:
        try:
            problem = check(value)
        except RecursionError:
            return TOO_DEEP
        return explain(problem) if problem else None

    return reason


def reads_all(old: Node, new: Node) -> bool:
    """Whether `new` surely reads, unchanged and alike, all that `old` stored."""
    return Comparison(old, new).reads_all(old, new, set())


def rewrites(old: Node, new: Node) -> bool:
    """Whether the carrier can ever change a value."""
    change = Change(old, new)
    change.carry(old, new)
    return change.rewrites


def carrier(old: Node, new: Node) -> Carry:
    """A function from a value of `old` to that of `new` which means the same.

    It never changes its argument, and raises `Unfit` if there is no such value.
    """
    carry, reason = Change(old, new).carry(old, new), checker(new)

    def carried(value: Any) -> Any:
        try:
            value = carry(value)
        except Refusal as refusal:
            raise Unfit(explain(refusal.problem)) from None
        except RecursionError:
            raise Unfit(TOO_DEEP) from None
        if why := reason(value):
            raise Unfit(why)
        return value

    return carried
