"""Random rows, with the values that edits tend to damage."""

import datetime as dt
import uuid
from decimal import Decimal

from .meaning import FLOAT_DIGITS, SPELLED, empty
from .oracle import broken, compute
from .reading import F32_MAX, can_read, to_json
from .schema import COLLECTIONS, INTEGERS, JSON

UTC = dt.timezone.utc
# Values that most narrower types can hold too.
MILD = {
    "bool": [False, True],
    "int": [1, 2, 3, 4],
    "float": [1.0, 2.0, 3.0, 100.0],
    "decimal": [Decimal(n) for n in (0, 1, 2, 3)],
    "text": ["a", "b", "1", "é", "x"],
    "uuid": [uuid.uuid5(uuid.NAMESPACE_OID, name) for name in "abcde"],
    "date": [dt.date(2030, 1, 31), dt.date(1999, 12, 1), dt.date(2024, 2, 29)],
    "time": [dt.time(9, 30), dt.time(0)],
    "timestamp": [dt.datetime(2030, 1, 31, tzinfo=UTC)],
    "duration": [dt.timedelta(0), dt.timedelta(hours=36)],
    "bytes": [b"a", b"1"],
    "address": ["192.0.2.1", "2001:db8::1"],
    "any": [{"a": [1, None]}, [1, "b"], "text", 5],
}
EDGES = {
    "int": [0, -1, 101, 2**24 + 1, 2**53, 2**53 + 1]
    + [n + step for ends in INTEGERS.values() for n in ends for step in (0, 1, -1)],
    "float": [0.0, -1.0, 1.5, -0.25, 0.1, 1e-7, 1e15, 1e300, F32_MAX]
    + [2.0**15, 2.0**24 + 1, 2.0**31, 2.0**63, -(2.0**63)],
    "decimal": [Decimal(n) for n in ("1.2345", "1.5", "-0.25", "0.1", "-1", "1.20")],
    "text": ["", " ", "null", "true", "1.5", "007", "[]", '["a"]', '"a"', "{}", "A"]
    + ["it's 100%s \\", "ab   ", "abcde  ", "🦀🦀🦀", "a\nb", "2030-01-31", "x" * 300]
    + ["y" * 51, "é" * 120, "-0", "+1", "1 ", "-12", "9" * 20, "192.0.2.01"]
    + [str(uuid.UUID(int=0xABC)), uuid.UUID(int=0xABC).hex, "2001:db8::1"],
    "date": [dt.date(1000, 1, 1), dt.date(9999, 12, 31)],
    "time": [dt.time(23, 59, 59, 999999)],
    "timestamp": [dt.datetime(1969, 12, 31, 23, 59, 59, 999999, tzinfo=UTC)],
    "duration": [dt.timedelta(microseconds=1), dt.timedelta(days=99999)],
    "bytes": [b"", b"\x00\xff"],
}
KEYS = range(1, 13)
# A field whose temper is at least this gets edge values and NULLs.
WILD = 55


class Filler:
    """Makes new rows for a schema. `rows` gains them too."""

    def __init__(self, dice, seed, schema, rows, vendor):
        self.dice, self.seed, self.schema, self.vendor = dice, seed, schema, vendor
        self.rows = {
            model.uid: dict(rows.get(model.uid, {})) for model in schema.models
        }

    def temper(self, item):
        """A number below 100 that stays with a model or a field for the whole series."""
        return hash((self.seed, item.uid, 7919 * item.uid)) % 100

    def new_rows(self):
        added = []
        for model in self.schema.models:
            table = self.rows[model.uid]
            wanted = 0 if self.temper(model) < 8 else 1 if table else 4
            for _ in range(wanted * 4):
                key = self.primary_key(model)
                row = key and self.row(model, key)
                if row is None or any(
                    broken(self.schema, model, [*table.values(), row])
                ):
                    continue
                table[key] = row
                added.append((model, key, row))
                if not (wanted := wanted - 1):
                    break
        return added

    def primary_key(self, model):
        if model.parent:
            keys = self.rows[model.parent]
        elif model.key == "i64" and self.dice.random() < 0.05:
            keys = [2**31]
        else:
            keys = KEYS if model.key in INTEGERS else [uuid.UUID(int=n) for n in KEYS]
        return next((key for key in keys if key not in self.rows[model.uid]), None)

    def row(self, model, key):
        row = {}
        for field in model.fields:
            ty, temper = field.type, self.temper(field)
            if temper < 15 and (ty.optional or ty.kind in COLLECTIONS):
                value = None if ty.optional else empty(ty)
            elif ty.kind in ("key", "links", "union"):
                value = self.relation(ty, temper)
                if value is None and ty.of == model.uid and not ty.optional:
                    value = key
            else:
                value = self.value(ty, temper)
            if value is None and not ty.optional:
                return None
            row[field.uid] = value
        compute(model, row)
        return row

    def relation(self, ty, temper):
        if ty.optional and temper >= WILD and self.dice.random() < 0.3:
            return None
        if ty.kind == "union":
            variant = self.dice.choice(self.schema[ty.of].variants)
            keys = list(self.rows[variant.model])
            return (variant.uid, self.dice.choice(keys)) if keys else None
        keys = list(self.rows[ty.of])
        if ty.kind == "links":
            return self.dice.sample(keys, min(len(keys), self.size(temper)))
        return self.dice.choice(keys) if keys else None

    def size(self, temper):
        return self.dice.randrange(4) if temper >= WILD else 1

    def value(self, ty, temper):
        if ty.optional and temper >= WILD and self.dice.random() < 0.3:
            return None
        if ty.kind in ("enum", "flags"):
            values = list(self.schema[ty.of].stored().values())
            values = values if temper >= WILD else values[:2]
            if ty.kind == "enum":
                return self.dice.choice(values)
            return sum(bit for bit in values if self.dice.random() < 0.5)
        if ty.kind == "array":
            return [self.value(ty.item, temper) for _ in range(self.size(temper))]
        if ty.kind == "list":
            return [self.json(ty.item, temper) for _ in range(self.size(temper))]
        if ty.kind == "map":
            keys = [*self.schema[ty.of].spelled().values()] if ty.of else ["a", "", "é"]
            keys = self.dice.sample(keys, min(len(keys), self.size(temper)))
            return {key: self.json(ty.item, temper) for key in keys}
        if ty.kind == "record":
            members = self.schema[ty.of].members
            return {each.keys[0]: self.json(each.type, temper) for each in members}
        return self.scalar(ty, temper)

    def json(self, ty, temper):
        value = self.value(ty, temper)
        return value if ty.kind in JSON else to_json(self.schema, ty, value)

    def scalar(self, ty, temper):
        mild, edges = MILD[ty.kind], EDGES.get(ty.kind, [])
        if ty.kind == "text":
            enums = [enum for enum in self.schema.enums if enum.style == "text"]
            themes = [mild, *([str(v) for v in MILD[kind]] for kind in SPELLED)]
            themes += [list(enum.stored().values()) for enum in enums] * 2
            mild = themes[temper % len(themes)]
            edges = [*edges, "z" * (ty.limit() or 1)]
        if ty.kind == "decimal":
            digits = min(ty.digits, FLOAT_DIGITS if self.vendor == "sqlite" else 28)
            edges = [*edges, Decimal(10**digits - 1).scaleb(-ty.places)]
        first = edges if temper >= WILD and self.dice.random() < 0.7 else []
        for candidates in (first, mild, MILD[ty.kind]):
            for value in self.dice.sample(candidates, len(candidates)):
                if can_read(self.schema, ty, value):
                    return value
        raise AssertionError(f"no value fits {ty}")
