"""Plans what happens to the columns of one model that has rows."""

from collections.abc import Iterator, Mapping
from typing import Any

from django.db import migrations, models

from ..operations import ConvertField, RenameField
from ..operations.steps import changed
from . import names
from .columns import (
    Column,
    Facts,
    Key,
    ancestry,
    inferred,
    is_outdated,
    is_stored,
    label,
)
from .compare import (
    Change,
    Check,
    compare,
    may_lack_values,
    require_empty,
    require_values,
)
from .constraints import Future, new_constraints
from .expressions import fields_of, mentioned
from .questions import Questions
from .reverse import undo

REMOVALS: Mapping[str, Any] = {
    "constraints": migrations.RemoveConstraint,
    "indexes": migrations.RemoveIndex,
}


def columns(project: Any, key: Key, facts: Mapping[str, Facts]) -> dict[str, Column]:
    fields = project.models[key].fields
    return {
        name: Column(project, key, name, facts.get(name), name in facts)
        for name, field in fields.items()
        if is_stored(field)
    }


def before_deletion(state: Any) -> Iterator[Any]:
    """Django may remove the keys of a model that it deletes, under their constraints."""
    keys = {name for name, field in state.fields.items() if field.is_relation}
    for kind, remove in REMOVALS.items():
        for entry in state.options[kind]:
            if _touches(fields_of(entry), keys):
                yield remove(state.name_lower, entry.name)


def parent_links(project: Any, key: Key) -> list[Column]:
    return [
        column
        for column in columns(project, key, {}).values()
        if isinstance(column.field, models.OneToOneField)
        and column.field.remote_field.parent_link
    ]


class Table:
    """`before` already has the new names of the models, but not yet of their fields."""

    def __init__(self, before: Any, after: Any, key: Key, old_label: str) -> None:
        self.before, self.after, self.key = before, after, key
        self.old_label, self.label = old_label, label(after.models[key])
        self.old: dict[str, Column] = {}
        self.new: dict[str, Column] = {}
        # The new name of each field that stays.
        self.pairs: dict[str, str] = {}
        self.changes: dict[str, Change] = {}
        self.checks: list[Check] = []

    def pair_parent_links(self) -> None:
        """Django names the link after the parent, in a hand-written child too."""
        links = {link.target: link.name for link in parent_links(self.after, self.key)}
        for link in parent_links(self.before, self.key):
            if link.target in links:
                self.pairs[link.name] = links[link.target]

    def pair(self, recorded: Facts, declared: Facts, questions: Questions) -> None:
        self.old = columns(self.before, self.key, recorded)
        self.new = columns(self.after, self.key, declared)
        olds = [c for c in self.old.values() if c.name not in self.pairs]
        news = [c for c in self.new.values() if c.name not in self.pairs.values()]
        pairs, greedy = names.pair(
            [names.Named(c.name, names.field_name(c).rust) for c in olds],
            [names.field_name(column, olds) for column in news],
        )
        self.pairs |= pairs
        for name in greedy:
            questions.refuse_greedy(self.key[0], f"{self.label}.{name}")
        for new in (c for c in news if c.name not in self.pairs.values()):
            for old in (c for c in olds if c.name not in self.pairs):
                if _enters_or_leaves_union(old, new) or (
                    names.fields_look_alike(old, new)
                    and questions.is_field_renamed(self.label, old, new)
                ):
                    self.pairs[old.name] = new.name
                    break

    def _in_the_way(self) -> set[str]:
        """The fields whose column a field of another name needs, as `a` does `a_id`."""
        old, new = (columns(s, self.key, {}) for s in (self.before, self.after))
        renamed = {now for was, now in self.pairs.items() if was != now}
        return {
            was
            for was in old
            for now in (new if was in self.pairs else renamed)
            if now not in (was, self.pairs.get(was))
            and _spellings(old[was]) & _spellings(new[now])
        }

    def renames(self, dropped: frozenset[str] = frozenset()) -> Iterator[RenameField]:
        old, new = (columns(s, self.key, {}) for s in (self.before, self.after))
        pairs = {was: now for was, now in self.pairs.items() if was not in dropped}
        sources = {now: was for was, now in pairs.items()}
        taken = old.keys() - dropped
        for name in sorted(self._in_the_way() - dropped):
            spare = names.spare_name(name, {*old, *new, *taken})
            taken = taken - {name} | {spare}
            if name in pairs:
                pairs[spare] = pairs.pop(name)
            yield RenameField(self.key[1], name, spare)
        for was, now in names.moves(pairs, taken):
            column = None
            if now in sources:
                is_alike = bool(old[sources[now]].target) == bool(new[now].target)
                is_plain = is_alike or "links" in (
                    old[sources[now]].family,
                    new[now].family,
                )
                column = new[now].field.db_column if is_plain else new[now].db_name
            yield RenameField(self.key[1], was, now, *filter(None, [column]))

    def compare(
        self,
        renamed: Any,
        is_current: bool,
        dropped_keys: frozenset[str],
        questions: Questions,
    ) -> None:
        """`renamed` is the old state with all its new names."""
        for was, now in self.pairs.items():
            new, facts = self.new[now], self.old[was].facts
            fields = (self.old[was].field, new.field)
            if (
                facts
                and not is_current
                and is_outdated(facts, *fields, new.facts or {})
            ):
                facts = None
            old = Column(renamed, self.key, now, facts, facts is not None, dropped_keys)
            if facts is None:
                old.facts = inferred(*fields, new.facts or {})
            change = self.changes[now] = compare(old, new, was)
            if change.is_replaced:
                questions.settled.add((self.key[1], now))
            if may_lack_values(change) and not questions.fills(change):
                require_values(change)
            self._add(now, change.checks)
        for name in sorted(self.old.keys() - self.pairs.keys()):
            self._check_removal(self.old[name])
        for name in self.new.keys() - self.changes.keys():
            questions.expect(self.new[name])
            self._check_addition(self.new[name], questions)
        old, new = (state.models[self.key] for state in (self.before, self.after))
        for name, check in new_constraints(old, new, Future(self.new, self.changes)):
            self._add(name, [check])
        if _parents(self.before, self.key) != _parents(self.after, self.key):
            self.require_no_rows(
                "the row would lose or lack a row in a parent's table."
            )

    def changes_keys(self) -> bool:
        changes = self.changes.values()
        return any(
            c.old.is_key for c in changes if c.how is not None or c.name != c.new.name
        )

    def require_no_rows(self, problem: str) -> None:
        self.checks.append(
            {"name": self.label, "model": self.old_label, "problem": problem}
        )

    def _add(self, name: str, checks: list[Check]) -> None:
        own = {"name": f"{self.label}.{name}", "model": self.old_label}
        self.checks += [own | check for check in checks]

    def _check_addition(self, new: Column, questions: Questions) -> None:
        """A column may be new although the struct's field is not, as after a union."""
        named = names.field_name(new, self.old.values())
        rust = (named.source or named.rust or ("",))[0]
        for old in (c for c in self.old.values() if c.name not in self.pairs):
            if old.is_recorded and names.rust_name(old) == rust:
                change = Change(old, new, old.name, is_replaced=True)
                if may_lack_values(change) and not questions.fills(change):
                    require_values(change)
                self._add(new.name, change.checks)
                return

    def _check_removal(self, old: Column) -> None:
        """A column may go although the struct's field stays."""
        change, rust = Change(old, old, old.name), names.rust_name(old)
        sources = [
            names.field_name(new, self.old.values()) for new in self.new.values()
        ]
        unions = [
            names.rust_name(c) for c in self.new.values() if "member" in (c.facts or {})
        ]
        if old.is_recorded:
            is_kept = rust in {
                (named.source or named.rust or ("",))[0] for named in sources
            }
        else:
            is_kept = bool(old.target) and old.name.startswith(
                tuple(f"{u}_" for u in unions)
            )
        if is_kept:
            require_empty(change, "the new type has no place for the value.")
        elif any(old.name in fields for fields in self._fields_of_relatives()):
            require_empty(change, "the value would not move to the other table.")
        if not old.field.generated:
            self._add(old.name, change.checks)

    def _fields_of_relatives(self) -> Iterator[Any]:
        """What the model's parents and children gain."""
        for key, state in self.after.models.items():
            is_related = key in ancestry(self.after, self.key) or self.key in ancestry(
                self.after, key
            )
            if key != self.key and is_related:
                had = getattr(self.before.models.get(key), "fields", {})
                yield state.fields.keys() - had.keys()

    def operations(self) -> list[Any]:
        """What comes before Django's own operations, which add back what is dropped."""
        state, model = self.before.models[self.key], self.key[1]
        converted = [c for c in self.changes.values() if c.how is not None]
        renamed = {was for was, now in self.pairs.items() if was != now}
        renamed |= set(self.pairs.values()) & (state.fields.keys() - self.pairs.keys())
        renamed |= self._in_the_way()
        dropped = self._dropped(renamed)
        replaced = {*dropped, *(change.name for change in converted)}
        # Django removes a key to a deleted model before the constraints that name it.
        replaced |= {
            n for n in self.old.keys() - self.pairs.keys() if self.old[n].target
        }
        # On MariaDB, Django takes a unique constraint for the index that `unique` replaces.
        reindexed = {
            change.name
            for change in self.changes.values()
            if _has_plain_index(change.old) and not _has_plain_index(change.new)
        }
        found = list(self._removals(renamed | replaced | reindexed, replaced))
        # A generated column gives its values while its sources are still as they were.
        copied = [change for change in converted if change.old.field.generated]
        found += map(self._conversion, copied)
        for name in dropped:
            old = self.old[name]
            empty = (old.facts or {}).get("empty")
            if empty is not None and not (old.field.null or old.field.generated):
                # Going backwards, the column comes back and the rows need a value.
                field = changed(old.field, default=type(empty))
                found.append(migrations.AlterField(model, name, field))
            found.append(migrations.RemoveField(model, name))
        found += [
            self._conversion(change) for change in converted if change not in copied
        ]
        return [*found, *self.renames(frozenset(dropped))]

    def _dropped(self, renamed: set[str]) -> list[str]:
        """No database lets a column change under a generated one."""
        fields = self.before.models[self.key].fields
        dropped = [c.name for c in self.changes.values() if c.is_replaced]
        touched = {*renamed, *dropped, *(self.old.keys() - self.pairs.keys())}
        touched |= {c.name for c in self.changes.values() if _alters_column(c)}
        kept = {c.name for c in self.changes.values() if c.how is not None}
        waiting = [
            name for name in fields if fields[name].generated and name not in kept
        ]
        while more := [
            name
            for name in waiting
            if name not in dropped
            and _touches(mentioned(fields[name].expression), touched)
        ]:
            dropped, touched = [*more, *dropped], touched | set(more)
        return sorted(dropped, key=lambda name: not fields[name].generated)

    def _removals(self, touched: set[str], replaced: set[str]) -> Iterator[Any]:
        options, model = self.before.models[self.key].options, self.key[1]
        # The names that modelmap derives from the old table's go to another model.
        app, name = self.old_label.split(".")
        is_succeeded = (
            self.old_label != self.label and (app, name.lower()) in self.after.models
        )
        for kind, remove in REMOVALS.items():
            for entry in options[kind]:
                if is_succeeded or _touches(fields_of(entry), touched):
                    yield remove(model, entry.name)
        groups = set(options.get("unique_together") or ())
        if (kept := {g for g in groups if not _touches(g, replaced)}) != groups:
            yield migrations.AlterUniqueTogether(model, kept)

    def _conversion(self, change: Change) -> ConvertField:
        """Django then makes the field required or unique, as it does any other."""
        old, new, how = change.old.field, change.new.field, change.how or {}
        may_be_null = "fill" not in how and (old.null or old.generated or not how)
        field = changed(
            new,
            null=new.null or (may_be_null and not change.old.is_key),
            unique=old.unique and new.unique and not new.primary_key,
            primary_key=old.primary_key,
            db_column=self.old[change.name].field.db_column,
        )
        back = undo(change)
        own = {"name": f"{self.label}.{change.name}", "model": self.label}
        checks = [[own | check for check in back.checks]] if back.checks else []
        return ConvertField(
            self.key[1], change.name, field, how, back.how or {}, *checks
        )


def _touches(used: Any, names: set[str]) -> bool:
    return any(name in names or name.removesuffix("_id") in names for name in used)


def _spellings(column: Column) -> set[str]:
    """The name of the column, and that of the attribute which holds its value."""
    if column.field.many_to_many:
        return set()
    return {column.db_name, column.name + ("_id" if column.target else "")}


def _alters_column(change: Change) -> bool:
    old, new = change.old, change.new
    limits = ("max_length", "max_digits", "decimal_places", "null", "db_collation")
    return (
        change.how is not None
        or old.db_name != new.db_name
        or type(old.holder) is not type(new.holder)
        or any(
            getattr(old.field, k, None) != getattr(new.field, k, None) for k in limits
        )
    )


def _has_plain_index(column: Column) -> bool:
    return bool(column.field.db_index and not column.field.unique)


def _parents(project: Any, key: Key) -> set[Key | None]:
    return {link.target for link in parent_links(project, key)}


def _enters_or_leaves_union(old: Column, new: Column) -> bool:
    """Whether a key has become a variant of a union with the same model, or back."""
    facts = [old.facts or {}, new.facts or {}]
    return (
        names.rust_name(old) in (names.rust_name(new), facts[1].get("renamed_from"))
        and ("member" in facts[0]) != ("member" in facts[1])
        and old.target == new.target
        and not (old.field.many_to_many or new.field.many_to_many)
    )
