"""Has the original class compare a document with what became of it."""

import collections
import dataclasses
import functools
import json
import re

import pydantic
from summary import REORDERED, Summary

TOKEN = re.compile(r'"(?:[^"\\]|\\.)*"|[][{},]')
adapter = functools.cache(pydantic.TypeAdapter)


@dataclasses.dataclass(frozen=True)
class Place:
    """The innermost field around a value, and the keys of dicts within that field."""

    cls: type
    field: str = ""
    keys: tuple = ()

    def at(self, key):
        return dataclasses.replace(self, keys=(*self.keys, str(key)))

    def __str__(self):
        return ".".join([self.cls.__name__, self.field, *self.keys])


def fields(value):
    """A model's or a dataclass's values by name, and nothing for another value."""
    if isinstance(value, pydantic.BaseModel):
        return {name: getattr(value, name) for name in type(value).model_fields}
    if dataclasses.is_dataclass(value):
        return {it.name: getattr(value, it.name) for it in dataclasses.fields(value)}
    return None


def is_equal(one, other):
    return one == other or all(it != it for it in (one, other))  # noqa: PLR0124 - NaN


def unwrapped(value):
    return unwrapped(value.root) if isinstance(value, pydantic.RootModel) else value


def parts(value, place):
    """The values within a value, each by its name or index and with its place."""
    if (named := fields(value)) is not None:
        found = {name: (it, Place(type(value), name)) for name, it in named.items()}
        if (extra := getattr(value, "model_extra", None)) is not None:
            found["model_extra"] = (extra, Place(type(value), "model_extra"))
        return found
    if isinstance(value, dict):
        return {key: (it, place.at(key)) for key, it in value.items()}
    if isinstance(value, list | tuple | collections.deque):
        return {index: (it, place) for index, it in enumerate(value)}
    return {}


def path_at(text, column):
    """The keys and indexes that lead to a place in JSON."""
    path, is_key = [], False
    for token in TOKEN.findall(
        text.encode()[:column].decode(errors="ignore").rstrip(", ")
    ):
        if token in "[{":
            path.append(0 if token == "[" else None)
        elif token in "]}":
            path.pop()
        elif token == "," and isinstance(path[-1], int):
            path[-1] += 1
        elif is_key:
            path[-1] = json.loads(token)
        is_key = token in "{," and not isinstance(path[-1], int)
    return path


def name_of(value, key):
    for name, info in getattr(type(value), "__pydantic_fields__", {}).items():
        aliases = getattr(info.validation_alias, "choices", [info.validation_alias])
        if key in [info.alias, *aliases]:
            return name
    return key


def within(value, place):
    """A value and all that it holds, each with its place."""
    pending = [(value, place)]
    for held, inner in pending:
        yield unwrapped(held), inner
        pending.extend(parts(unwrapped(held), inner).values())
        if isinstance(held, set | frozenset | dict):
            pending.extend((member, inner) for member in held)


def follow(value, path):
    place = Place(type(value))
    for key in path:
        value = unwrapped(value)
        value, place = parts(value, place).get(name_of(value, key), (value, place))
    return value, place


class Judge:
    def __init__(self, summary):
        self.summary = Summary(summary)

    def excuse(self, place, value):
        """What the import listed for the value, or for a part of it."""
        parts = list(within(value, place))
        found = [self.summary.excuse(place, [part for part, _ in parts])]
        # One part that Rust cannot read makes it take another member of a union, or none.
        found += [self.summary.excuse(inner, [part]) for part, inner in parts]
        return next(filter(None, found), None)

    def differences(self, old, again, new, place):
        """`again` is a second reading of the document, which has other fresh defaults."""
        old, again, new = map(unwrapped, (old, again, new))
        before, twice, after = (parts(it, place) for it in (old, again, new))
        if type(old) is not type(new) or before.keys() != after.keys():
            return [(place, old, new)]
        if not before:
            is_same = is_equal(old, new) or not is_equal(old, again)
            return [] if is_same else [(place, old, new)]

        def compare(key, other):
            (value, inner), (second, _) = before[key], twice.get(key, before[key])
            return self.differences(value, second, after[other][0], inner)

        def is_excused(found):
            return all(self.excuse(inner, value) for inner, value, _ in found)

        found = [difference for key in before for difference in compare(key, key)]
        if isinstance(old, list) and not is_excused(found):
            fits = [
                [it for it in after if is_excused(compare(key, it))] for key in before
            ]
            if can_pair(fits):
                return [(place, REORDERED, "another order")]
        return found

    def stored(self, cls, text, answer):
        if "refused" in answer:
            return "refused", answer["refused"]
        if "error" in answer:
            return "failed", answer["error"]
        old, again = (adapter(cls).validate_json(text) for _ in range(2))
        try:
            new = adapter(cls).validate_json(answer["json"])
        except pydantic.ValidationError as error:
            places = [follow(old, problem["loc"]) for problem in error.errors()]
            excuses = [self.excuse(place, value) for value, place in places]
            return ("listed", excuses[0]) if all(excuses) else ("changed", str(error))
        found = self.differences(old, again, new, Place(cls))
        for place, before, after in found:
            if not self.excuse(place, before):
                return "changed", f"{place}: {before!r} became {after!r}"
        return ("listed", self.excuse(*found[0][:2])) if found else ("equal", "")

    def unread(self, cls, text, answer):
        """serde's error is no refusal by a save, so the import must have foreseen it."""
        path = path_at(text, answer["column"])
        path += re.findall(r"^missing field `(.*)`", answer["error"])
        value, place = follow(adapter(cls).validate_json(text), path)
        if excuse := self.excuse(place, value):
            return "listed", excuse
        return "failed", f"{place}: serde says {answer['error']}"


def can_pair(fits):
    """Whether each item can have one of the partners that it fits, to itself."""
    owners = {}

    def place(item, tried):
        for partner in fits[item]:
            if partner not in tried:
                tried.add(partner)
                if partner not in owners or place(owners[partner], tried):
                    owners[partner] = item
                    return True
        return False

    return all(place(item, set()) for item in range(len(fits)))
