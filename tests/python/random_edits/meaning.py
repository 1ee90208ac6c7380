"""What one stored value must become when its type is edited."""

from dataclasses import dataclass, replace
from decimal import Decimal
from fractions import Fraction
from ipaddress import ip_address
from uuid import UUID

from .reading import Misfit, from_json, read, read_json, require, to_json, uid_with
from .schema import COLLECTIONS, JSON, NUMBERS, Type, find

SEQUENCES = {"list", "array"}
SPELLED = {"int": int, "uuid": UUID, "address": ip_address}
# What a float keeps of any decimal. SQLite holds a decimal as a float.
FLOAT_DIGITS = 15


@dataclass
class AnyOf:
    values: list


def empty(ty):
    return {} if ty.kind == "map" else []


class Carrier:
    """Carries values from the schema `old` to `new`, or raises `Misfit`.

    Where the value may be carried or refused, `doubt` is set to the reason.
    """

    def __init__(self, old, new, rows, vendor):
        self.old, self.new, self.rows, self.vendor = old, new, rows, vendor
        self.doubt = ""

    def column(self, was, field, value):
        now = field.type
        if value is None:
            return self.nothing(was, field)
        if was.kind in COLLECTIONS and not value and not self.keeps_items(was, now):
            return self.nothing(was, field)
        value = self.value(was, now, value)
        read(self.new, now, value)
        return value

    def keeps_items(self, was, now):
        is_sequence = {was.kind, now.kind} <= SEQUENCES
        return is_sequence or was.kind == now.kind or now.kind == "any"

    def nothing(self, was, field):
        """What NULL becomes, or an empty collection that changes its kind."""
        now = field.type
        if now.kind in COLLECTIONS:
            if now.optional:
                is_null = was.kind not in COLLECTIONS or self.keeps_items(was, now)
                return None if is_null else AnyOf([None, empty(now)])
            is_wrapped = now.kind in SEQUENCES and now.item.kind == was.kind
            if was.optional and not is_wrapped and now.kind != "links":
                self.doubt = "NULL in a collection that has no default"
            return empty(now)
        if now.optional:
            return None
        require(field.default is not None, None, "in a required field")
        if was.kind in COLLECTIONS:
            self.doubt = "an empty collection becomes a default"
        return self.new.default_of(field)

    def value(self, was, now, value):
        kinds = (was.kind, now.kind)
        if was.kind == now.kind and was.kind in JSON or now.kind == "any":
            require(was.kind in JSON, value, "is no JSON")
            return self.json(was, now, value)
        if was.kind in SEQUENCES or now.kind in SEQUENCES:
            return self.sequence(was, now, value)
        if {*kinds} <= NUMBERS:
            number = self.number(now, value)
            is_exact = read(self.new, now, number) == number
            require(is_exact or was.rust == "f32", value, "rounds")
            return number
        if kinds == ("enum", "enum"):
            uid = uid_with(self.old[was.of].stored(), value)
            return self.new[now.of].stored()[self.variant(was, now, uid)]
        if kinds == ("flags", "flags"):
            held = [
                uid for uid, bit in self.old[was.of].stored().items() if value & bit
            ]
            bits = self.new[now.of].stored()
            return sum(bits[self.variant(was, now, uid)] for uid in held)
        if kinds == ("union", "union"):
            require(
                find(self.new[now.of].variants, value[0]), value, "lost its variant"
            )
            return value
        if kinds == ("key", "key") and self.are_relatives(was.of, now.of):
            require(value in self.rows.get(now.of, ()), value, "is no key")
            self.doubt = "a key moves between a parent and its child"
            return value
        if {*kinds} <= {"key", "links"}:
            is_same = (was.kind, was.of, was.through) == (now.kind, now.of, now.through)
            require(is_same or not value, value, "is another relation")
            return value
        if {*kinds} == {"key", "union"}:
            return self.union_member(was, now, value)
        if was.kind == "key" and now.kind in ("text", "uuid"):
            self.doubt = "a key becomes a plain value that is no integer"
            return self.value(Type("int" if type(value) is int else "uuid"), now, value)
        if was.kind == "text" and now.kind in SPELLED:
            return self.text(now, value)
        if was.kind in SPELLED and now.kind == "text":
            return str(value)
        if kinds == ("int", "key"):
            require(value in self.rows.get(now.of, ()), value, "is no key")
            return value
        # The new type then says whether it can read the value as it is stored.
        stays = [{"text", "enum"}, {"int", "enum"}, {"int", "flags"}, {"int", "key"}]
        require(was.kind == now.kind or {*kinds} in stays, value, f"is no {now.kind}")
        return value

    def are_relatives(self, was, now):
        return was != now and self.old.root(was).uid == self.new.root(now).uid

    def union_member(self, was, now, value):
        self.doubt = "a key enters or leaves a union"
        if was.kind == "union":
            model = find(self.old[was.of].variants, value[0]).model
            require(model == now.of, value, "refers to another model")
            return value[1]
        uids = [each.uid for each in self.new[now.of].variants if each.model == was.of]
        require(uids, value, "has no variant")
        return (uids[0], value)

    def text(self, now, value):
        """Only a value's one proper spelling reads as that value."""
        try:
            parsed = SPELLED[now.kind](value)
        except ValueError:
            raise Misfit(f"{value!r:.60} is no {now.kind}") from None
        require(str(parsed) == value, value, f"is not how one writes a {now.kind}")
        return value if now.kind == "address" else parsed

    def sequence(self, was, now, value):
        one_was = was.item if was.kind in SEQUENCES else replace(was, optional=False)
        one_now = now.item if now.kind in SEQUENCES else replace(now, optional=False)
        items = value if was.kind in SEQUENCES else [value]
        if was.kind == "list":
            items = [from_json(self.old, one_was, item) for item in items]
        kinds = {one_was.kind, one_now.kind}
        is_enum_array = was.kind == now.kind and "enum" in kinds
        if items and len(kinds) > 1 and not is_enum_array:
            self.doubt = "the items of a list change their kind"
        items = [self.value(one_was, one_now, item) for item in items]
        if now.kind == "list":
            return [to_json(self.new, one_now, item) for item in items]
        if now.kind == "array":
            return items
        require(len(items) == 1, value, "is not one item")
        return items[0]

    def number(self, now, value):
        exact = Fraction(value)
        if now.kind == "int":
            require(exact.denominator == 1, value, "is no integer")
            return int(value)
        if now.kind == "float":
            result = float(value)
            # 0.1 is the same number to a person, though no float is exactly that.
            is_close = type(value) is Decimal and Decimal(repr(result)) == value
            require(Fraction(result) == exact or is_close, value, "rounds")
        else:
            result = Decimal(value)
            if (exact * 10**now.places).denominator != 1:
                result = Decimal(str(value))
        classes = {type(value), type(result)}
        if Decimal in classes and (float in classes or self.vendor == "sqlite"):
            number = result if type(result) is Decimal else value
            if (
                len(str(number.copy_abs()).replace(".", "").strip("0")) > FLOAT_DIGITS
                or abs(number) >= 10**FLOAT_DIGITS
            ):
                self.doubt = "a decimal with more digits than a float is sure to keep"
        if Fraction(result) != exact:
            self.doubt = "a fraction that is exact only in decimal"
        return result

    def variant(self, was, now, uid):
        """The uid that a variant has now."""
        before, after = self.old[was.of].stored(), self.new[now.of].stored()
        if uid in after:
            return uid
        heirs = [v for v in after if v not in before and after[v] == before[uid]]
        # A number says nothing of what it stands for.
        if not heirs or type(before[uid]) is int:
            raise Misfit(f"the variant with the value {before[uid]!r} is gone")
        return heirs[0]

    def spelled_variant(self, was, now, name):
        uid, names = (
            uid_with(self.old[was.of].spelled(), name),
            self.new[now.of].spelled(),
        )
        require(uid in names, name, "is gone")
        return names[uid]

    def json(self, was, now, value):
        kinds = (was.kind, now.kind)
        if value is None:
            return None
        if kinds == ("enum", "enum"):
            return self.spelled_variant(was, now, value)
        if kinds == ("list", "list"):
            return [self.json(was.item, now.item, item) for item in value]
        if kinds == ("map", "map"):
            items = {k: self.json(was.item, now.item, v) for k, v in value.items()}
            if was.of and now.of:
                return {self.spelled_variant(was, now, k): v for k, v in items.items()}
            return items
        if kinds == ("record", "record"):
            return self.record(self.old[was.of], self.new[now.of], value)
        if kinds == ("int", "float"):
            self.number(now, value)
        if was.kind in NUMBERS and was.rust != "f32" == now.rust:
            near = read_json(self.new, now, value)
            # serde writes an f32 with the fewest digits that tell it from the others.
            require(near == value or float(f"{near:.7g}") == value, value, "rounds")
            if near != value:
                self.doubt = "a fraction that is how an f32 is written"
        if kinds == ("float", "int") and type(value) is float:
            self.doubt = "serde reads no integer from 1.0"
            return self.number(now, value)
        return value

    def record(self, was, now, value):
        carried = dict(value)
        for member in was.members:
            for key in set(member.keys) & set(value):
                if heir := find(now.members, member.uid):
                    carried[key] = self.json(member.type, heir.type, value[key])
        return carried
