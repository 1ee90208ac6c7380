"""Works out which old model or field each new one is, and how to get to its name."""

from collections import Counter
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from .columns import Column, Key, is_stored


@dataclass(frozen=True)
class Named:
    """A model or a field, under Django's name and under Rust's."""

    name: Any
    rust: tuple[str, str] | None
    # The Rust name that `renamed_from` gives, and the Django names that it may have had.
    source: tuple[str, str] | None = None
    source_names: Sequence[Any] = ()


def pair(
    olds: Sequence[Named], news: Sequence[Named]
) -> tuple[dict[Any, Any], list[Any]]:
    """The new name of each old one that stays, and the new ones that claim too much."""
    old_names, new_names = {old.name for old in olds}, {new.name for new in news}
    counts = Counter(old.rust for old in olds)
    by_rust = {old.rust: old.name for old in olds if counts[old.rust] == 1}
    by_rust.pop(None, None)
    pairs: dict[Any, Any] = {}
    for new in (new for new in news if new.source):
        guesses = (name for name in new.source_names if name in old_names)
        if was := by_rust.get(new.source) or next(guesses, None):
            pairs.setdefault(was, new.name)
    # Both were there and both are still there, so the attribute would only drop one.
    greedy = [
        now
        for was, now in pairs.items()
        if was in new_names - set(pairs.values()) and now in old_names - pairs.keys()
    ]
    counts = Counter(new.rust for new in news)
    same_rust = [(by_rust.get(n.rust), n.name) for n in news if counts[n.rust] == 1]
    claimed = set(pairs.values())
    for was, now in (*same_rust, *((new.name, new.name) for new in news)):
        if was in old_names and was not in pairs and now not in claimed:
            pairs[was] = now
            claimed.add(now)
    return pairs, greedy


def moves(
    pairs: Mapping[Any, Any], taken: Collection[Any]
) -> Iterator[tuple[Any, Any]]:
    """Renames, in an order in which each name is free. `None` asks for a spare name."""
    waiting = {was: now for was, now in pairs.items() if was != now}
    held = {name: name for name in taken}
    while waiting:
        ready = next((was for was, now in waiting.items() if now not in held), None)
        if ready is None:
            ready = next(iter(waiting.values()))
            spare = spare_name(ready, held)
            if ready in waiting:
                waiting[spare] = waiting.pop(ready)
            waiting[ready] = spare
        now = waiting.pop(ready)
        held[now] = held.pop(ready)
        yield ready, now


def spare_name(name: Any, taken: Collection[Any]) -> Any:
    app, text = name if isinstance(name, tuple) else (None, name)
    spare = (app, f"{text}old") if app else f"{text}_old"
    return spare_name(spare, taken) if spare in taken else spare


def model_name(key: Key, facts: Any, recorded: Collection[Any] = ()) -> Named:
    """`recorded` holds the Rust name and `renamed_from` of each old model."""
    if facts is None:
        return Named(key, None)
    rust, source = (key[0], facts["rust"]), facts.get("renamed_from")
    if not source or (rust, source) in recorded:
        return Named(key, rust)
    app, _, name = source.rpartition(".")
    return Named(key, rust, (app or key[0], name), [(app or key[0], name.lower())])


def rust_name(column: Column) -> str:
    return str((column.facts or {}).get("rust", column.name))


def field_name(column: Column, olds: Collection[Column] = ()) -> Named:
    if column.facts is None:
        return Named(column.name, None)
    facts = column.facts
    name, member = rust = (rust_name(column), facts.get("member", ""))
    recorded = [(rust_name(old), old.facts) for old in olds if old.facts is not None]
    former = facts.get("renamed_from")
    if former and not any(
        rust == name and old.get("renamed_from") == former for rust, old in recorded
    ):
        name = former
    former = facts.get("member_from")
    if former and not any(
        (rust, old.get("member"), old.get("member_from")) == (name, member, former)
        for rust, old in recorded
    ):
        member = former
    if (name, member) == rust:
        return Named(column.name, rust)
    names = [name + member, name.removesuffix("_id") + member, f"{name}_field"]
    return Named(column.name, rust, (name, member), names)


def _sort(column: Column) -> str:
    """Lists are alike however they are stored, and so are numbers."""
    if column.field.is_relation:
        return "links" if column.field.many_to_many else "key"
    alike = {"array": "json", "float": "decimal"}
    return alike.get(column.family, column.family)


def fields_look_alike(old: Column, new: Column) -> bool:
    if old.field.generated or new.field.generated:
        return False
    is_alike = _sort(old) == _sort(new) and old.target == new.target
    return (is_alike and not _is_unrelated(old, new)) or old.db_name == new.db_name


def _is_unrelated(old: Column, new: Column) -> bool:
    """Nobody renames a field and changes its class, its `Option` and its default."""
    was, now = old.field, new.field
    gains_default = now.has_default() and not was.has_default()
    return bool(gains_default and was.null != now.null and type(was) is not type(now))


def models_look_alike(old: Sequence[Column], new: Sequence[Column]) -> bool:
    """Whether half of the fields are the same, or all are but for their names."""
    before, after = (
        {
            column.name: _sort(column)
            for column in columns
            if is_stored(column.field) and column.name != "id"
        }
        for columns in (old, new)
    )
    shared = len(before.items() & after.items())
    is_half = shared > 0 and 2 * shared >= min(len(before), len(after))
    return is_half or sorted(before.values()) == sorted(after.values())
