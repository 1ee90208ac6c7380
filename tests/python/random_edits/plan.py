"""Draws schemas and steps, and keeps those whose right outcome is beyond dispute."""

import pickle
from dataclasses import replace

from .edits import Editor
from .invent import Impossible, Inventor, is_indexable
from .schema import RELATIONS, Schema, find

# Two fields are clearly unlike if their kinds share none of these sets.
FAMILIES = [
    {"int", "float", "decimal", "bool", "enum", "flags", "key", "duration", "union"},
    {"text", "enum", "uuid", "address", "bytes"},
    {"date", "time", "timestamp", "duration"},
    {"list", "map", "record", "any", "array", "links"},
    RELATIONS,
]
OPERANDS = {"at_least": "int", "ordered": "int", "filled": "text", "other_than": "enum"}


def copy(schema):
    return pickle.loads(pickle.dumps(schema))


def first_schema(dice, vendor):
    while True:
        schema = Schema()
        try:
            Inventor(dice, schema, vendor).whole_schema()
            tidy(schema)
        except Impossible:
            continue
        return schema


def next_schema(dice, old, vendor):
    """An edited copy, and the names of the edits."""
    wanted, schema, names = dice.choice([1, 2, 2, 3]), copy(old), []
    for _, items in siblings(old, schema):
        for item in items:
            item.unmarked = False
            if dice.random() < 0.3:
                item.renamed_from = ""
    while len(names) < wanted:
        editor = Editor(dice, old, copy(schema), vendor)
        try:
            name = editor.make_an_edit()
            tidy(editor.schema)
            mark_renames(old, editor.schema)
            require_clarity(old, editor.schema)
        except Impossible:
            continue
        if editor.schema != schema:
            schema, names = editor.schema, [*names, name]
    return schema, names


def insist(condition):
    if not condition:
        raise Impossible


def tidy(schema):
    """Follows an edit up as its author would, or finds that it leaves no valid crate."""
    types, pending = set(), [field.type for _, field in schema.fields()]
    while pending:
        for part in pending.pop().parts():
            types.add(part.of)
            if part.kind == "record":
                pending += [member.type for member in schema[part.of].members]
    schema.enums = [enum for enum in schema.enums if enum.uid in types]
    schema.records = [record for record in schema.records if record.uid in types]
    insist(schema.models and are_distinct(model.name for model in schema.models))
    for enum in schema.enums:
        insist(enum.variants and are_distinct(enum.stored().values()))
        insist(are_distinct(variant.name for variant in enum.variants))
        insist(all(schema[v.model] for v in enum.variants if enum.style == "union"))
    for model in schema.models:
        insist(not model.parent or schema[model.parent])
        insist(are_distinct(field.name.removesuffix("_id") for field in model.fields))
        insist(are_distinct(field.django_name() for field in model.fields))
        for field in model.fields:
            tidy_field(schema, model, field)
        model.constraints = [c for c in model.constraints if applies(schema, model, c)]
    imports = {(m.app, schema[m.parent].app) for m in schema.models if m.parent}
    insist(not any(a != b and (b, a) in imports for a, b in imports))


def are_distinct(values):
    values = list(values)
    return len(set(values)) == len(values)


def tidy_field(schema, model, field):
    kind = field.type.kind
    if not is_indexable(field):
        field.unique = field.indexed = False
    if (
        kind in ("enum", "flags")
        and field.default not in schema[field.type.of].stored()
    ):
        field.default = None
    insist(not (field.db_column and kind in ("links", "union")))
    insist(not (field.rename and kind in RELATIONS))
    insist(not field.name.endswith("_id") or kind == "int" or field.type.rust)
    if field.generated:
        origin = model.field(field.generated[0])
        insist(origin.type.kind in ("int", "text") and not origin.generated)
        field.type = replace(field.type, optional=origin.type.optional)


def applies(schema, model, constraint):
    fields = [model.field(uid) for uid in constraint.fields]
    if constraint.kind not in OPERANDS:
        return all(is_indexable(field) for field in fields)
    if any(field.type.kind != OPERANDS[constraint.kind] for field in fields):
        return False
    is_enum = constraint.kind == "other_than"
    return not is_enum or constraint.operand in schema[fields[0].type.of].stored()


def siblings(old, new):
    """The old and the new list of each kind of item that can have `renamed_from`."""
    yield old.models, new.models
    for model in new.models:
        yield getattr(old[model.uid], "fields", []), model.fields
    for enum in new.enums:
        yield getattr(old[enum.uid], "variants", []), enum.variants


def place(item):
    return getattr(item, "app", None), item.name


def mark_renames(old, new):
    for before, after in siblings(old, new):
        for item in after:
            was = find(before, item.uid)
            namesake = next(
                (each for each in before if place(each) == place(item)), None
            )
            if not was:
                item.unmarked, item.renamed_from = False, ""
                # The name is free only if its last owner says where it went.
                heir = namesake and find(after, namesake.uid)
                insist(not namesake or heir and not heir.unmarked)
            elif place(was) == place(item):
                insist(item.renamed_from in ("", was.renamed_from))
                item.unmarked = False
            elif getattr(item, "rename", "") and item.rename == was.django_name():
                insist(not namesake)
                item.unmarked, item.renamed_from = False, ""
            elif item.unmarked:
                insist(
                    not namesake
                    and all(each.name != was.name for each in after if each is not item)
                )
                item.renamed_from = ""
            else:
                has_moved = place(was)[0] != place(item)[0]
                item.renamed_from = f"{was.app}.{was.name}" if has_moved else was.name
                # Otherwise the source would read as it did before.
                insist(not namesake or namesake.renamed_from != item.renamed_from)
                insist(not namesake or find(after, namesake.uid))


def require_clarity(old, new):
    """Only a true rename may look like one, and one without the attribute has to."""
    for model in new.models:
        if not (was := old[model.uid]):
            gone = [each for each in old.models if not new[each.uid]]
            insist(all(len(each.fields) != len(model.fields) for each in gone))
            continue
        gone = [field for field in was.fields if not model.field(field.uid)]
        for field in model.fields:
            former = was.field(field.uid)
            if not former:
                pairs = [{field.type.kind, each.type.kind} for each in gone]
                insist(not any(pair <= family for pair in pairs for family in FAMILIES))
            elif field.unmarked:
                # Without the attribute, a computed column loses nothing.
                insist(not former.generated)
                insist(
                    field.type.optional == former.type.optional
                    or field.default is None
                    and field.type.kind != "flags"
                )
                insist(field.type.kind == former.type.kind)
                insist(field.type.of == former.type.of)
                insist(field.django_name() != former.django_name())
        if model.unmarked:
            shared = {f.name for f in was.fields} & {f.name for f in model.fields}
            insist(
                shared and 2 * len(shared) >= max(len(was.fields), len(model.fields))
            )
    for record in new.records:
        # JSON has no `renamed_from`, so a removal with an addition may always be a rename.
        uids = [
            {m.uid for m in each.members}
            for each in (old[record.uid] or record, record)
        ]
        insist(uids[0] <= uids[1] or uids[1] <= uids[0])
        for member in record.members:
            former = old[record.uid] and find(old[record.uid].members, member.uid)
            # serde would read this as one member removed and another added.
            if former and not set(former.keys) <= set(member.keys):
                insist(not member.type.optional and not member.has_default)
