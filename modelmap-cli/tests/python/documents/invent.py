"""Random Pydantic models, as the source of a module, and documents for them."""

import dataclasses
import json
import random
from collections.abc import Callable

HEAD = """\
import enum
from datetime import date, datetime, time, timedelta
from decimal import Decimal
from pathlib import Path
from typing import Annotated, Any, Literal
from uuid import UUID

from pydantic import *
from typing_extensions import NotRequired, TypedDict


class Colour(str, enum.Enum):
    RED = "red"
    DARK_BLUE = "Dark blue"


class Level(enum.IntEnum):
    LOW = -1
    HIGH = 20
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
    "Level": ([-1, 20], []),
    'Literal["a", "B", "c d"]': (["a", "B", "c d"], []),
    "Literal[1, 2]": ([1, 2], []),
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


@dataclasses.dataclass
class Type:
    source: str
    # Makes JSON for it, with no more than so many levels of models.
    make: Callable[[int], object]


class Inventor:
    def __init__(self, seed):
        self.random = random.Random(seed)
        self.classes, self.sources = [], [HEAD]
        # How often a document takes one of the hard values.
        self.daring = 0.0

    def chance(self, share):
        return self.random.random() < share

    def scalar(self):
        source = self.random.choice([*SCALARS, "int", "str", "str", "float"])
        usual, hard = SCALARS[source]
        choose = self.random.choice
        return Type(
            source,
            lambda _: choose(hard if hard and self.chance(self.daring) else usual),
        )

    def several(self, item, depth):
        return [
            item.make(depth) for _ in range(self.random.randrange(4) if depth else 0)
        ]

    def type(self, level=0):
        kinds = {"scalar": 8, "class": 3 * bool(self.classes)}
        if level < 2:
            kinds |= {
                "list": 3,
                "union": 3,
                "option": 2,
                "dict": 1,
                "tuple": 1,
                "set": 0.5,
            }
        kind = self.random.choices(list(kinds), list(kinds.values()))[0]
        if kind == "scalar":
            return self.scalar()
        if kind == "class":
            return self.random.choice(self.classes)
        if kind == "set":
            key = self.random.choice(list(KEYS))
            item = Type(key, lambda _: self.random.choice(SCALARS[key][0]))
            return Type(
                f"set[{key}]", lambda d: list(dict.fromkeys(self.several(item, d)))
            )
        one = self.type(level + 1)
        if kind == "list":
            one = (
                self.random.choice(self.classes)
                if self.classes and self.chance(0.4)
                else one
            )
            return Type(f"list[{one.source}]", lambda depth: self.several(one, depth))
        if kind == "option":
            return self.union([one, Type("None", lambda _: None)])
        if kind == "dict":
            key = self.random.choice(list(KEYS))
            return Type(
                f"dict[{key}, {one.source}]",
                lambda depth: dict(
                    zip(KEYS[key], self.several(one, depth), strict=False)
                ),
            )
        other = self.type(level + 1)
        if kind == "tuple":
            source = f"tuple[{one.source}, {other.source}]"
            return Type(source, lambda depth: [one.make(depth), other.make(depth)])
        if len(self.classes) > 1 and self.chance(0.4):
            one, other = self.random.sample(self.classes, 2)
        return self.union([one, other])

    def union(self, members):
        source = " | ".join(member.source for member in members)
        return Type(source, lambda depth: self.random.choice(members).make(depth))

    def add(self, name):
        """Adds a model or a `TypedDict`, and tells whether it is a model."""
        is_model = self.chance(0.85)
        is_open = is_model and self.chance(0.2)
        lines = [f"class {name}({'BaseModel' if is_model else 'TypedDict'}):"]
        lines += ['model_config = ConfigDict(extra="allow")'] if is_open else []
        # Each field's key, its type, and whether a document may lack it.
        fields = []
        if is_model and self.chance(0.5):
            source, keys = self.random.choice(list(IDS.items()))
            lines.append(f"id: {source}")
            fields.append(
                ("id", Type(source, lambda _: self.random.choice(keys)), False)
            )
        for field in self.random.sample(NAMES, self.random.randint(1, 5)):
            kind, key, has_default = self.type(), field, self.chance(0.4)
            source = kind.source
            if self.chance(0.15):
                key = f"{field}-Key"
                source = f"Annotated[{source}, Field(alias={key!r})]"
            if has_default and not is_model:
                source = f"NotRequired[{source}]"
            elif has_default:
                text = json.dumps(
                    None if "None" in source.split(" | ") else kind.make(1)
                )
                source += f" = TypeAdapter({kind.source}).validate_json({text!r})"
            lines.append(f"{field}: {source}")
            fields.append((key, kind, has_default))

        def make(depth):
            given = [
                it for it in fields if not (it[2] and (not depth or self.chance(0.4)))
            ]
            document = {key: kind.make(max(depth - 1, 0)) for key, kind, _ in given}
            for key in self.random.sample(["extra2", "other", "é"], is_open * 2):
                document[key] = self.random.choice(SCALARS["Any"][0])
            return document

        this = Type(name, make)
        if is_model and self.chance(0.2):
            lines.append(f'parent: "{name} | None" = None')
            fields.append(
                ("parent", self.union([this, Type("None", lambda _: None)]), True)
            )
        self.sources.append("\n    ".join(lines) + "\n")
        self.classes.append(this)
        return is_model


def invent(seed, classes, documents):
    """A module's source, and for each of its models the JSON of some documents."""
    inventor = Inventor(seed)
    is_model = [inventor.add(f"Shape{number}") for number in range(classes)]
    found = []
    for kind in (
        kind for kind, wanted in zip(inventor.classes, is_model, strict=False) if wanted
    ):
        for number in range(documents):
            inventor.daring = 0.2 * (number % 3 == 0)
            found.append((kind.source, json.dumps(kind.make(3))))
    return "\n\n".join(inventor.sources), found
