"""Random Pydantic models, as the source of a module, and documents for them."""

import dataclasses
import json
import random
from collections.abc import Callable

from pydantic.alias_generators import to_camel

HEAD = """\
import dataclasses
import enum
from datetime import date, datetime, time, timedelta
from decimal import Decimal
from pathlib import Path
from typing import Annotated, Any, Literal
from uuid import UUID

from pydantic import *
from pydantic.alias_generators import to_camel
from typing_extensions import NotRequired, TypedDict


class Colour(str, enum.Enum):
    RED = "red"
    DARK_BLUE = "Dark blue"


class Level(enum.IntEnum):
    LOW = -1
    HIGH = 20


class Right(enum.IntFlag):
    READ = 1
    WRITE = 2
"""
UUID = "0e4e6f3c-7c0b-4a55-8a0e-3a4b1d2c9f10"
MOMENT = "2030-01-31T09:30:00"
# Each type's usual values, and those that something on the way may not hold.
SCALARS = {
    "int": ([0, 1, -7, 2**31 - 1], [2**40, -(2**63), 2**53 + 1, 2**64]),
    "float": ([0.0, 1.0, -2.5, 0.1 + 0.2], [1e16, 1e300, 5e-324, 3]),
    "bool": ([True, False], []),
    "str": (["", "a", "red", "é😀 ", "1", "null"], ["a\0", UUID.upper(), "20300131"]),
    "Annotated[str, Field(max_length=5)]": (["", "abcde", "😀😀😀😀😀", "a  "], []),
    "Annotated[int, Field(ge=0)]": ([0, 5], [2**31]),
    "Decimal": (["0", "1.50", "-12"], ["1E-12", "1E-30", "1E+20", "1234567.123456789"]),
    "Annotated[Decimal, Field(max_digits=5, decimal_places=2)]": (
        ["999.99", "0.1"],
        [],
    ),
    "UUID": ([UUID], []),
    "date": (["2030-01-31"], ["0001-01-01", "9999-12-31"]),
    "time": (["09:30:00", "23:59:59.500000"], ["09:30:00Z"]),
    "datetime": (
        [f"{MOMENT}Z", f"{MOMENT}.500000-05:30"],
        [MOMENT, "0001-01-01T00:00:00+01:00"],
    ),
    "NaiveDatetime": ([MOMENT, f"{MOMENT}.000001"], []),
    "timedelta": (["PT0S", "P1Y35DT1.5S", "-PT0.000001S"], ["P999999999D"]),
    "bytes": (["", "hi", "é\0"], []),
    "SecretStr": (["hunter2", ""], []),
    "AnyUrl": (["s3://bucket/key", "https://example.com/?a=%20"], ["a:" + "b" * 300]),
    "HttpUrl": (["https://example.com/"], ["http://example.com/" + "b" * 300]),
    "IPvAnyAddress": (["10.0.0.1", "2001:db8::1"], ["::ffff:1.2.3.4", "::1.2.3.4"]),
    "Path": (["a/b.txt", "/"], ["b" * 300]),
    "Colour": (["red", "Dark blue"], []),
    "Right": ([0, 1, 3], []),
    "Level": ([-1, 20], []),
    'Literal["a", "B", "c d"]': (["a", "B", "c d"], []),
    "Literal[1, 2]": ([1, 2], []),
    'Annotated[str, Field(pattern=r"^[a-z]+$")]': (["a", "red"], []),
    "Annotated[float, Field(gt=0, multiple_of=0.5)]": ([0.5, 2.0], [3]),
    "EmailStr": (["ada@example.com"], []),
    "dict": ([{}, {"b": 1, "a": {"c": None}}], [{"a": 1e16}]),
    "Any": ([None, 1, 1.0, "a", [], {"a": [None, True]}], [1e23, 2**64, {"\0": 1}]),
}
KEYS = {"str": ["", "a", "A", "é"], "int": ["1", "-2"], "Colour": ["red", "Dark blue"]}
IDS = {
    "int": [1, 2, 3, 0, -1],
    "Annotated[str, Field(max_length=9)]": ["a", "b", "A", "a ", ""],
    "UUID": [UUID, UUID[:-1] + "1", UUID[:-1] + "2"],
    "int | None": [None, 10, 20, 30],
}
NAMES = ["name", "value", "type", "data", "extra", "items", "order", "userName", "pk"]
NAMES += ["objects", "save", "root", "kind", "match", "text", "created_at", "size"]


CONFIGS = [
    *[""] * 6,
    *['extra="allow"'] * 2,
    'extra="forbid"',
    "alias_generator=to_camel",
    'ser_json_timedelta="float"',
]


@dataclasses.dataclass
class Type:
    source: str
    # Makes JSON for it, with no more than so many levels of classes.
    make: Callable[[int], object]


@dataclasses.dataclass
class Field:
    line: str
    key: str
    type: Type
    has_default: bool = False


NONE = Type("None", lambda _: None)


class Inventor:
    def __init__(self, seed):
        self.random = random.Random(seed)
        self.sources = [HEAD]
        self.classes, self.models, self.tagged = [], [], []
        # How often a document takes one of the hard values.
        self.daring = 0.0

    def chance(self, share):
        return self.random.random() < share

    def one_of(self, source, usual, hard=()):
        def make(_):
            return self.random.choice(
                hard if hard and self.chance(self.daring) else usual
            )

        return Type(source, make)

    def several(self, item, depth):
        count = self.random.randrange(4) if depth else 0
        return [item.make(depth) for _ in range(count)]

    def union(self, *members, source="{}"):
        source = source.format(" | ".join(member.source for member in members))
        return Type(source, lambda depth: self.random.choice(members).make(depth))

    def type(self, level=0):
        kinds = {"scalar": 8, "class": 3 * bool(self.classes)}
        if level < 2:
            kinds |= {"list": 3, "union": 3, "option": 2, "dict": 1, "tuple": 1}
            kinds |= {"set": 0.5, "tagged": len(self.tagged) > 1}
        kind = self.random.choices(list(kinds), list(kinds.values()))[0]
        key = self.random.choice(list(KEYS))
        if kind == "scalar":
            source = self.random.choice([*SCALARS, "int", "str", "str", "float"])
            return self.one_of(source, *SCALARS[source])
        if kind == "class":
            return self.random.choice(self.classes)
        if kind == "tagged":
            source = 'Annotated[{}, Field(discriminator="tag")]'
            return self.union(*self.random.sample(self.tagged, 2), source=source)
        if kind == "set":
            item = self.one_of(key, SCALARS[key][0])
            return Type(
                f"set[{key}]", lambda d: [*dict.fromkeys(self.several(item, d))]
            )
        one, other = self.type(level + 1), self.type(level + 1)
        if len(self.classes) > 1 and self.chance(0.4):
            one, other = self.random.sample(self.classes, 2)
        if kind == "list":
            return Type(f"list[{one.source}]", lambda depth: self.several(one, depth))
        if kind == "dict":
            return Type(
                f"dict[{key}, {one.source}]",
                lambda depth: dict(
                    zip(KEYS[key], self.several(one, depth), strict=False)
                ),
            )
        if kind == "tuple":
            source = f"tuple[{one.source}, {other.source}]"
            return Type(source, lambda depth: [one.make(depth), other.make(depth)])
        return self.union(one, NONE if kind == "option" else other)

    def field(self, name, base, config):
        kind, has_default = self.type(), self.chance(0.4)
        source, key = kind.source, to_camel(name) if "camel" in config else name
        if self.chance(0.15) and base:
            key = f"{name}-Key"
            source = f"Annotated[{source}, Field(alias={key!r})]"
        if has_default and base == "TypedDict":
            source = f"NotRequired[{source}]"
        elif has_default and source.endswith(" | None"):
            source += " = None"
        elif has_default and base:
            text = json.dumps(kind.make(1))
            source += f" = TypeAdapter({kind.source}).validate_json({text!r})"
        else:
            has_default = False
        return Field(f"{name}: {source}", key, kind, has_default)

    def document(self, fields, is_open, depth):
        given = [
            it for it in fields if not it.has_default or (depth and self.chance(0.6))
        ]
        document = {it.key: it.type.make(max(depth - 1, 0)) for it in given}
        for key in self.random.sample(["extra2", "other", "é"], 2 * is_open):
            document[key] = self.random.choice(SCALARS["Any"][0])
        return document

    def add_root(self, name):
        kind = self.type()
        self.sources.append(f"class {name}(RootModel[{kind.source}]):\n    pass\n")
        self.classes.append(Type(name, kind.make))

    def add_struct(self, name):
        """A model, a `TypedDict`, or a dataclass, which has no base."""
        base = self.random.choices(["BaseModel", "TypedDict", ""], [10, 2, 1])[0]
        is_model, fields = base == "BaseModel", []
        config = self.random.choice(CONFIGS) if is_model else ""
        this = Type(name, lambda depth: self.document(fields, "allow" in config, depth))
        if is_model and self.chance(0.5):
            source, keys = self.random.choice(list(IDS.items()))
            fields.append(Field(f"id: {source}", "id", self.one_of(source, keys)))
        names = self.random.sample(NAMES, self.random.randint(1, 5))
        fields += [self.field(field, base, config) for field in names]
        if is_model and self.chance(0.3):
            fields.append(
                Field(f"tag: Literal[{name!r}]", "tag", self.one_of("", [name]))
            )
            self.tagged.append(this)
        if is_model and self.chance(0.2):
            line = f'parent: "{name} | None" = None'
            fields.append(Field(line, "parent", self.union(this, NONE), True))
        lines = [
            f"class {name}({base}):"
            if base
            else f"@dataclasses.dataclass(kw_only=True)\nclass {name}:"
        ]
        lines += [f"model_config = ConfigDict({config})"] if config else []
        self.sources.append("\n    ".join(lines + [it.line for it in fields]) + "\n")
        self.classes.append(this)
        # The other models are imported only where one of these holds them.
        if is_model and self.chance(0.75):
            self.models.append(this)


def invent(seed, classes, documents):
    """A module's source, and for most of its models the JSON of some documents."""
    inventor = Inventor(seed)
    for number in range(classes):
        add = inventor.add_root if inventor.chance(0.08) else inventor.add_struct
        add(f"Shape{number}")
    found = []
    for model in inventor.models:
        for number in range(documents):
            inventor.daring = 0.2 * (number % 3 == 0)
            found.append((model.source, json.dumps(model.make(3))))
    return "\n\n".join(inventor.sources), found
