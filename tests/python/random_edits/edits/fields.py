"""Edits to a field's type."""

from dataclasses import replace

from ..invent import FIELD_KINDS, Impossible
from ..meaning import SPELLED
from ..schema import NUMBERS, Type
from .editing import Editing, edit


class FieldEdits(Editing):
    @edit(10)
    def resize(self):
        field = self.retypable("int", "float", "decimal", "text", "date", "timestamp")
        self.retype(field, self.type(field.type.kind))

    @edit(4)
    def change_number(self):
        field = self.retypable(*NUMBERS)
        self.retype(field, self.type(self.pick(sorted(NUMBERS - {field.type.kind}))))

    @edit(7)
    def toggle_option(self):
        field = self.retypable(*(kind for kind in FIELD_KINDS if kind != "links"))
        field.type = replace(field.type, optional=not field.type.optional)
        if self.chance(40):
            field.default = self.default(field.type)

    @edit(1)
    def change_default(self):
        field = self.retypable()
        field.default = self.default(field.type) if self.chance(70) else None

    @edit(5)
    def toggle_enum(self):
        field = self.retypable("text", "int", "enum", "flags")
        if field.type.kind == "text":
            ty = Type("enum", of=self.enum("text").uid)
        elif field.type.kind == "int":
            enum = self.enum("integer", "flags")
            ty = Type("flags" if enum.style == "flags" else "enum", of=enum.uid)
        else:
            ty = self.type("text" if self.old[field.type.of].style == "text" else "int")
        self.retype(field, ty)

    @edit(3)
    def toggle_text(self):
        field = self.retypable("text", *SPELLED)
        kind = self.pick(SPELLED) if field.type.kind == "text" else "text"
        self.retype(field, self.type(kind))

    @edit(3)
    def toggle_key(self):
        field = self.retypable("int", "key")
        ty = Type("int", "i64") if field.type.of else self.type("key")
        if self.schema.key_of(field.type.of or ty.of) == "uuid::Uuid":
            raise Impossible
        self.retype(field, ty)

    @edit(2)
    def respell_relation(self):
        field = self.retypable("key", "links", "flags")
        field.type = replace(field.type, rust="" if field.type.rust else "plain")

    @edit(2)
    def change_relation(self):
        field = self.retypable("key", "links")
        ty = self.type(self.pick(["key", "links"]))
        is_kept = ty.kind != field.type.kind and self.chance(70)
        self.retype(field, replace(ty, of=field.type.of) if is_kept else ty)

    @edit(1)
    def drop_through(self):
        _, field, _ = self.pick(f for f in self.old_fields() if f[1].type.through)
        field.type = replace(field.type, through=0)

    def sequence_kind(self, item):
        fits_array = self.vendor == "postgresql" and item.kind in (
            "int",
            "text",
            "enum",
        )
        return "array" if fits_array and self.chance(50) else "list"

    @edit(4)
    def wrap_in_list(self):
        kinds = ["int", "text", "enum", "float", "bool", "uuid", "record"]
        field = self.retypable(*kinds)
        item = Type(field.type.kind, field.type.rust, of=field.type.of)
        if item.rust in ("u8", "char"):
            raise Impossible
        self.retype(field, Type(self.sequence_kind(item), item=item))

    @edit(3)
    def unwrap_list(self):
        field = self.retypable("list", "array")
        self.retype(field, field.type.item)

    @edit(3)
    def toggle_array(self):
        field = self.retypable("list", "array")
        item = replace(field.type.item, length=0)
        kind = "list" if field.type.kind == "array" else self.sequence_kind(item)
        if kind == field.type.kind:
            raise Impossible
        self.retype(field, Type(kind, item=item))

    @edit(4)
    def change_items(self):
        field = self.retypable("list", "map", "array")
        item = field.type.item
        if field.type.kind == "array" and item.kind == "text":
            item = replace(item, length=self.pick([0, 2, 5, 120]))
        else:
            item = self.other_item(item)
        self.retype(field, replace(field.type, item=item))

    @edit(1)
    def forget_json_type(self):
        self.retype(self.retypable("list", "map", "record"), self.type("any"))

    @edit(7)
    def change_kind(self):
        field = self.retypable(*(kind for kind in FIELD_KINDS if kind != "any"))
        ty = self.type(self.weighted({**FIELD_KINDS, "any": 0}))
        was, now = ((each.item or each).kind for each in (field.type, ty))
        # Other edits cover the changes that keep a value.
        alike = [NUMBERS | {"enum", "flags", "key"}, {"text", "enum"}, {"key", "links"}]
        if was == now or any({was, now} <= kinds for kinds in alike):
            raise Impossible
        self.retype(field, ty)

    @edit(1)
    def list_to_other_collection(self):
        field = self.retypable("list")
        is_map = self.chance(30)
        self.retype(
            field, replace(field.type, kind="map") if is_map else self.type("links")
        )
