"""Edits to enums, unions and the structs that are stored as JSON."""

from dataclasses import replace

from ..invent import RULES
from ..schema import JSON, Variant
from .editing import Editing, edit


class TypeEdits(Editing):
    @edit(5)
    def add_variant(self):
        enum = self.any_enum("text", "integer", "flags", "union")
        variant = self.variant(enum)
        if self.chance(30):
            variant.name = self.vacated_name(enum.variants) or variant.name
        enum.variants.insert(self.pick([0, 0, 1, len(enum.variants)]), variant)

    @edit(4)
    def remove_variant(self):
        enum = self.any_enum("text", "integer", "flags", "union")
        enum.variants.remove(self.pick(enum.variants[len(enum.variants) < 2 :]))

    @edit(4)
    def reorder_variants(self):
        self.dice.shuffle(self.any_enum().variants)

    @edit(5)
    def rename_variant(self):
        enum = self.any_enum("text", "integer", "flags", "union")
        variant = self.pick(enum.variants)
        self.rename(variant, "variant")
        if variant.unmarked and enum.style != "union":
            fresh = Variant(**self.identity("variant"), value=variant.value)
            enum.variants[enum.variants.index(variant)] = fresh
        variant.unmarked = False

    @edit(1)
    def swap_variant_names(self):
        self.swap_names(self.any_enum().variants)

    @edit(3)
    def change_values(self):
        enum = self.any_enum()
        stored, first = enum.stored(), self.pick(enum.variants)
        if self.chance(50):
            second = self.pick(each for each in enum.variants if each is not first)
            first.value, second.value = stored[second.uid], stored[first.uid]
        else:
            first.value = self.stored_value(enum)

    @edit(3)
    def change_rename_all(self):
        enum = self.any_enum("text", "integer")
        if enum.style == "text" and self.chance(60):
            enum.rename_all = self.pick(RULES)
        else:
            enum.serde_rename_all = self.pick(RULES)

    @edit(3)
    def toggle_repr(self):
        enum = self.any_enum("text", "integer")
        enum.style = "text" if enum.style == "integer" else "integer"
        for variant in enum.variants:
            variant.value = None

    @edit(1)
    def rename_type(self):
        self.pick([*self.schema.enums, *self.schema.records]).name = self.name("type")

    def toggle_serde_default(self, member):
        kinds = {"int", "float", "bool", "text", "list", "map"}
        if member.type.kind in kinds and "NonZero" not in member.type.rust:
            member.has_default = not member.has_default

    @edit(4)
    def add_member(self):
        record, member = self.any_record(), self.member(may_nest=False)
        if self.chance(60):
            self.toggle_serde_default(member)
        if record.dropped_keys and self.chance(70):
            member.keys, record.dropped_keys = record.dropped_keys, ()
        record.members.append(member)

    @edit(2)
    def remove_member(self):
        record = self.any_record()
        member = self.pick(record.members[len(record.members) < 2 :])
        record.members.remove(member)
        record.dropped_keys = member.keys

    @edit(2)
    def rename_member(self):
        member = self.pick(self.any_record().members)
        member.name = self.name("field")
        # With `alias`, with `rename`, or with neither.
        member.keys = self.pick(
            [(member.name, *member.keys), member.keys, (member.name,)]
        )

    @edit(5)
    def change_member(self):
        record = self.any_record()
        member = self.pick(record.members)
        ty, choice = member.type, self.dice.randrange(10)
        if choice < 1:
            record.denies_unknown = not record.denies_unknown
        elif choice < 3:
            self.toggle_serde_default(member)
        elif choice < 6:
            member.type = replace(ty, optional=not ty.optional)
        elif ty.kind in JSON and ty.item:
            member.type = replace(ty, item=self.other_item(ty.item))
        else:
            member.type, member.has_default = self.other_item(ty), False
