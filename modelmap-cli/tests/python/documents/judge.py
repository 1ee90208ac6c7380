"""Has the original class compare a document with what became of it."""

import collections
import dataclasses
import functools
import json
import re

import pydantic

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
        # An extra key may have the name of a field that has an alias.
        for key, extra in (getattr(value, "model_extra", None) or {}).items():
            found["extra", key] = (extra, Place(type(value), key))
        return found
    if isinstance(value, dict):
        return {key: (it, place.at(key)) for key, it in value.items()}
    if isinstance(value, list | tuple | collections.deque):
        return {index: (it, place) for index, it in enumerate(value)}
    return {}


def path_at(text, column):
    """The keys and indexes that lead to a place in JSON."""
    path, is_key = [], False
    for token in TOKEN.findall(text.encode()[:column].decode(errors="ignore")):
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


class Judge:
    def __init__(self, summary):
        # The rest of a summary is about what does not change a document.
        section = re.search(
            r"^Documents that do not survive.*\n((?: .*\n)*)", summary, re.MULTILINE
        )
        self.summary = section[1] if section else ""

    def note(self, place):
        """The line of the import's summary that names the place."""
        owners = "|".join(re.escape(cls.__name__) for cls in place.cls.__mro__)
        # A `TypedDict` leaves no trace in its value, so any class may have the key.
        names = [rf"(?:{owners})\.{re.escape(place.field)}"]
        names += [rf"\w+\.{re.escape(key)}" for key in place.keys if key]
        found = re.search(
            rf"^.*\b(?:{'|'.join(names)})(?!\w).*", self.summary, re.MULTILINE
        )
        return found and found[0].strip()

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

        def is_explained(found):
            return all(self.note(it[0]) for it in found)

        found = [difference for key in before for difference in compare(key, key)]
        if isinstance(old, list | tuple) and not is_explained(found):
            left = list(after)
            for key in before:
                for other in left:
                    if is_explained(compare(key, other)):
                        left.remove(other)
                        break
            if not left:
                return [(place, "one order", "another")]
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
            paths = [problem["loc"] for problem in error.errors()]
            notes = [self.note(self.follow(old, path)[1]) for path in paths]
            return ("listed", notes[0]) if all(notes) else ("changed", str(error))
        found = self.differences(old, again, new, Place(cls))
        for place, before, after in found:
            if not self.note(place):
                return "changed", f"{place}: {before!r} became {after!r}"
        return ("listed", self.note(found[0][0])) if found else ("equal", "")

    def unread(self, cls, text, answer):
        """serde's error is no refusal by a save, so the import must have foreseen it."""
        path = path_at(text, answer["column"])
        path += re.findall(r"^missing field `(.*)`", answer["error"])
        value, place = self.follow(adapter(cls).validate_json(text), path)
        # For a union or a flattened struct, serde points at the end of the whole value.
        pending = [(value, place)]
        for value, inner in pending:
            if note := self.note(inner):
                return "listed", note
            pending += parts(unwrapped(value), inner).values()
        return "failed", f"{place}: serde says {answer['error']}"

    def follow(self, value, path):
        place = Place(type(value))
        for key in path:
            value = unwrapped(value)
            value, place = parts(value, place).get(name_of(value, key), (value, place))
        return value, place
