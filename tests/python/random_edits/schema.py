"""A crate's types as plain data. An item keeps its `uid` through every edit."""

import re
from dataclasses import dataclass, field

APPS = ("shop", "depot")
INTEGERS = {
    "i8": (-(2**7), 2**7 - 1),
    "i16": (-(2**15), 2**15 - 1),
    "i32": (-(2**31), 2**31 - 1),
    "i64": (-(2**63), 2**63 - 1),
    "u8": (0, 2**8 - 1),
    "u16": (0, 2**16 - 1),
    "u32": (0, 2**32 - 1),
    # The column is signed.
    "u64": (0, 2**63 - 1),
    "std::num::NonZeroI32": (-(2**31), 2**31 - 1),
}
NUMBERS = {"int", "float", "decimal"}
JSON = {"list", "map", "record", "any"}
COLLECTIONS = {"list", "map", "array", "links"}
RELATIONS = {"key", "links", "union"}


@dataclass(frozen=True)
class Type:
    kind: str
    rust: str = ""
    """A scalar's Rust type. For a key, links or flags, "plain" spells it as a number."""
    option: str = ""
    length: int = 0
    digits: int = 0
    places: int = 0
    of: int = 0
    """The uid of the enum, record, union or model. For a map, the enum of its keys."""
    item: "Type | None" = None
    through: int = 0
    optional: bool = False

    def limit(self):
        """The most characters that a text can have, if there is a most."""
        implied = {"slug": 50, "email": 254}.get(self.option)
        return 1 if self.rust == "char" else self.length or implied

    def parts(self):
        return [self, *(self.item.parts() if self.item else [])]


@dataclass(kw_only=True)
class Item:
    uid: int
    name: str
    renamed_from: str = ""
    unmarked: bool = False
    """Whether a new name, in this step, goes without `renamed_from`."""


@dataclass(kw_only=True)
class Variant(Item):
    value: int | str | None = None
    model: int = 0
    """What the variant of a union wraps."""


@dataclass(kw_only=True)
class Enum(Item):
    style: str
    """One of "text", "integer", "flags" and "union"."""
    variants: list[Variant]
    rename_all: str = ""
    serde_rename_all: str = ""

    def stored(self):
        """Each variant's value in a column, by uid."""
        values, number = {}, -1
        for place, variant in enumerate(self.variants):
            if self.style == "text":
                rule = self.rename_all or self.serde_rename_all
                values[variant.uid] = variant.value or recase(variant.name, rule)
            elif self.style == "flags":
                values[variant.uid] = variant.value or 1 << place
            else:
                number = number + 1 if variant.value is None else variant.value
                values[variant.uid] = number
        return values

    def spelled(self):
        """Each variant's name in JSON, by uid."""
        return {v.uid: recase(v.name, self.serde_rename_all) for v in self.variants}


@dataclass(kw_only=True)
class Member(Item):
    type: Type
    keys: tuple[str, ...]
    """The key that serde writes, then its aliases."""
    has_default: bool = False


@dataclass(kw_only=True)
class Record(Item):
    """A struct that is stored as JSON."""

    members: list[Member]
    denies_unknown: bool = False
    dropped_keys: tuple[str, ...] = ()


@dataclass(kw_only=True)
class Field(Item):
    type: Type
    default: object = None
    """For an enum, the uid of a variant."""
    unique: bool = False
    indexed: bool = False
    rename: str = ""
    db_column: str = ""
    generated: tuple[int, int] | None = None
    """The uid of the field that it is computed from, and a number in the formula."""

    def django_name(self):
        is_plain_key = self.type.kind == "key" and self.type.rust == "plain"
        return self.rename or self.name.removesuffix("_id" if is_plain_key else "")


@dataclass
class Constraint:
    kind: str
    """One of "index", "unique", "at_least", "ordered", "filled" and "other_than"."""
    fields: tuple[int, ...]
    operand: int = 0
    name: str = ""


@dataclass(kw_only=True)
class Model(Item):
    app: str
    key: str = "i64"
    parent: int = 0
    db_table: str = ""
    fields: list[Field] = field(default_factory=list)
    constraints: list[Constraint] = field(default_factory=list)

    def field(self, uid):
        return find(self.fields, uid)


@dataclass
class Schema:
    models: list[Model] = field(default_factory=list)
    enums: list[Enum] = field(default_factory=list)
    records: list[Record] = field(default_factory=list)
    used_names: set[str] = field(default_factory=set)
    last_uid: int = 0

    def __getitem__(self, uid):
        return find([*self.models, *self.enums, *self.records], uid)

    def fields(self):
        return [(model, field) for model in self.models for field in model.fields]

    def root(self, uid):
        """The model itself, or its topmost parent."""
        model = self[uid]
        return self.root(model.parent) if model.parent else model

    def key_of(self, uid):
        """The Rust type of a model's primary key."""
        return self.root(uid).key

    def default_of(self, field):
        """The default as the column holds it."""
        if field.type.kind == "enum" and field.default:
            return self[field.type.of].stored()[field.default]
        if field.type.kind == "flags":
            none = None if field.type.optional else 0
            return self[field.type.of].stored().get(field.default, none)
        return field.default


def find(items, uid):
    return next((item for item in items if item.uid == uid), None)


def recase(name, rule):
    snake = re.sub(r"(?<!^)(?=[A-Z])", "_", name).lower()
    return {
        "": name,
        "lowercase": name.lower(),
        "snake_case": snake,
        "SCREAMING_SNAKE_CASE": snake.upper(),
        "kebab-case": snake.replace("_", "-"),
    }[rule]
