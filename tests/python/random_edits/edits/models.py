"""Edits to the models, and to which fields and constraints they have."""

from dataclasses import replace

from ..invent import Impossible, is_indexable
from ..schema import APPS, RELATIONS
from .editing import Editing, edit


class ModelEdits(Editing):
    @edit(8)
    def rename_model(self):
        self.rename(self.any_model(), "model")

    @edit(5)
    def move_model(self):
        model = self.any_model()
        model.app = self.pick(app for app in APPS if app != model.app)
        model.unmarked = self.chance(12)

    @edit(1)
    def swap_model_names(self):
        self.swap_names(self.schema.models)

    @edit(2)
    def add_model(self):
        model = self.model(self.pick(APPS))
        if self.chance(30):
            model.name = self.vacated_name(self.schema.models) or model.name

    @edit(2)
    def remove_model(self):
        model = self.any_model()
        self.schema.models.remove(model)
        for other, field in self.schema.fields():
            if model.uid in (field.type.of, field.type.through):
                self.drop(other, field)

    @edit(1)
    def name_table(self):
        model = self.any_model()
        model.db_table = "" if model.db_table else f"{self.name('field')}_table"

    @edit(1)
    def resize_primary_key(self):
        model = self.pick(m for m in self.schema.models if m.key in ("i32", "i64"))
        if model.parent:
            raise Impossible
        model.key = "i32" if model.key == "i64" else "i64"

    @edit(10)
    def rename_field(self):
        _, field = self.any_field()
        suffix = "_id" if field.name.endswith("_id") and self.chance(70) else ""
        self.rename(field, "field")
        field.name = field.name.removesuffix("_id") + suffix
        field.rename = ""

    @edit(1)
    def rename_field_in_rust_only(self):
        _, field, was = self.pick(self.old_fields())
        if field.type.kind in RELATIONS:
            raise Impossible
        field.rename, field.name = was.django_name(), self.name("field")

    @edit(2)
    def swap_field_names(self):
        self.swap_names(
            [field for field in self.any_model().fields if not field.rename]
        )

    @edit(1)
    def name_column(self):
        _, field = self.any_field()
        field.db_column = "" if field.db_column else f"{self.name('field')}_column"

    @edit(1)
    def reorder_fields(self):
        self.dice.shuffle(self.any_model().fields)

    @edit(7)
    def add_field(self):
        model, field = self.any_model(), self.field()
        if self.chance(40):
            field.name = self.vacated_name(model.fields) or field.name
        if not field.type.optional and self.chance(70):
            field.default = self.default(field.type)
        model.fields.insert(self.dice.randint(0, len(model.fields)), field)

    @edit(3)
    def add_collection(self):
        ty = self.type(self.pick(["list", "map", "array", "links"]))
        self.any_model().fields.append(self.field(ty))

    @edit(1)
    def add_union(self):
        ty = replace(self.type("union"), optional=self.chance(40))
        self.any_model().fields.append(self.field(ty))

    def drop(self, model, field):
        model.constraints = [c for c in model.constraints if field.uid not in c.fields]
        model.fields = [
            each
            for each in model.fields
            if each is not field and (each.generated or [0])[0] != field.uid
        ]

    @edit(4)
    def remove_field(self):
        model, field = self.any_field()
        if self.holds_a_link(model, field) and not field.type.through:
            raise Impossible
        self.drop(model, field)

    @edit(5)
    def add_constraint(self):
        model = self.any_model()
        model.constraints.append(self.constraint(model))

    @edit(1)
    def remove_constraint(self):
        constraints = self.any_model().constraints
        constraints.remove(self.pick(constraints))

    @edit(3)
    def toggle_unique(self):
        field = self.retypable()
        if not is_indexable(field):
            raise Impossible
        field.unique, field.indexed = not field.unique, False

    @edit(1)
    def add_generated(self):
        model = self.any_model()
        model.fields.append(self.generated_field(model))

    @edit(4)
    def change_generated(self):
        model, field, _ = self.pick(f for f in self.old_fields() if f[1].generated)
        if self.chance(20):
            field.generated = None
        else:
            field.type, field.generated = self.formula(model)
