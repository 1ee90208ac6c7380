"""What all edits share."""

from dataclasses import replace

from ..invent import FIELD_KINDS, Inventor

WEIGHTS = {}


def edit(weight):
    def register(method):
        WEIGHTS[method.__name__] = weight
        return method

    return register


class Editing(Inventor):
    """Edits `schema` in place. `old` is the schema of the last migration."""

    def __init__(self, dice, old, schema, vendor):
        super().__init__(dice, schema, vendor)
        self.old = old

    def any_model(self):
        return self.pick(model for model in self.schema.models if self.old[model.uid])

    def old_fields(self):
        for model, field in self.schema.fields():
            if was := self.old[model.uid] and self.old[model.uid].field(field.uid):
                yield model, field, was

    def any_field(self):
        return self.pick(self.old_fields())[:2]

    def holds_a_link(self, model, field):
        is_through = model.uid not in {target.uid for target in self.targets()}
        return field.type.through or is_through and field.type.kind == "key"

    def retypable(self, *kinds):
        """A field whose type this step has not changed yet."""
        return self.pick(
            field
            for model, field, was in self.old_fields()
            if field.type == was.type and field.type.kind in (kinds or FIELD_KINDS)
            if not was.generated and not self.holds_a_link(model, field)
        )

    def retype(self, field, ty):
        is_optional = field.type.optional != self.chance(10)
        field.type = replace(ty, optional=is_optional and ty.kind != "links")
        field.default = self.default(ty) if self.chance(15) else None

    def any_enum(self, *styles):
        styles = styles or ("text", "integer", "flags")
        enums = [enum for enum in self.schema.enums if self.old[enum.uid]]
        return self.pick(enum for enum in enums if enum.style in styles)

    def any_record(self):
        return self.pick(each for each in self.schema.records if self.old[each.uid])

    def rename(self, item, pool):
        goes_back = item.renamed_from and "." not in item.renamed_from
        item.name = (
            item.renamed_from if goes_back and self.chance(40) else self.name(pool)
        )
        item.unmarked = self.chance(12)

    def swap_names(self, items):
        first = self.pick(items)
        second = self.pick(item for item in items if item is not first)
        first.name, second.name = second.name, first.name

    def vacated_name(self, items):
        names = [item.renamed_from for item in items if "." not in item.renamed_from]
        olds = [*self.old.models, *(field for _, field in self.old.fields())]
        names += [old.name for old in olds if any(old.uid == i.uid for i in items)]
        names = [name for name in names if name not in ["", *(i.name for i in items)]]
        return self.pick(names) if names else None

    def other_item(self, item):
        kinds = {
            "int": ["int", "int", "int", "float", "text"],
            "float": ["int", "float"],
            "text": ["enum", "int"],
            "enum": ["text"],
        }
        other = self.item(self.pick(kinds.get(item.kind, [])))
        return replace(other, optional=item.optional)
