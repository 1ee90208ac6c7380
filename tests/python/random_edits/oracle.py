"""What a step must do to the rows, worked out from the two schemas alone.

Rows are `{model uid: {primary key: {field uid: value}}}`.
"""

import math
from dataclasses import dataclass, field

from .meaning import AnyOf, Carrier, empty
from .reading import Misfit, read
from .schema import COLLECTIONS, INTEGERS, Constraint


@dataclass
class Reason:
    """Why a command must refuse, or may."""

    text: str
    words: list[set[str]]
    """The message has one word of each set."""
    commands: tuple[str, ...] = ("migrate",)
    is_binding: bool = True

    def explains(self, command, message):
        return command in self.commands and all(
            any(word.lower() in message.lower() for word in group)
            for group in self.words
        )


@dataclass
class Expectation:
    rows: dict = field(default_factory=dict)
    reasons: list[Reason] = field(default_factory=list)


def expect(old, new, rows, vendor):
    expected = Expectation(reasons=list(unmarked_renames(old, new)))
    for model in new.models:
        before = rows.get(model.uid, {})
        table = expected.rows[model.uid] = {key: {} for key in before}
        if was := old[model.uid]:
            carrier = Carrier(old, new, rows, vendor)
            expected.reasons += carry_table(carrier, was, model, before, table)
    return expected


def unmarked_renames(old, new):
    for model in new.models:
        for item in (model, *model.fields):
            if item.unmarked:
                text = f"{item.name} is renamed or moved without the attribute"
                yield Reason(text, [{"renamed_from"}], ("makemigrations",))


def carry_table(carrier, was, model, before, table):
    """Fills `table`, and gives the reasons to refuse."""

    def reason(text, uids, *more, **options):
        fields = [f for each in (was, model) for f in each.fields if f.uid in uids]
        names = {name for f in fields for name in (f.name, f.django_name())}
        words = [{was.name, model.name}, names or {"id"}, *more]
        return Reason(f"{model.name} {sorted(names)}: {text}", words, **options)

    low, high = INTEGERS.get(model.key, (None, None))
    if model.key != was.key and any(not low <= key <= high for key in before):
        yield reason("a primary key is out of range", ())
    for now in model.fields:
        former, uids = was.field(now.uid), [now.uid]
        if now.generated:
            continue
        if not former:
            value, is_known = first_value(carrier.new, now)
            for row in table.values():
                row[now.uid] = value
            if not is_known and now.type.kind != "union":
                commands = ("makemigrations", "migrate")
                text = "is new and has no default"
                yield reason(text, uids, commands=commands, is_binding=bool(table))
            elif not is_known and table:
                yield reason("is a new required union", uids, {"Option"})
            continue
        carrier.doubt = ""
        for key, row in before.items():
            try:
                table[key][now.uid] = carrier.column(former.type, now, row[now.uid])
            except Misfit as misfit:
                table[key][now.uid] = None
                yield reason(misfit, uids, {misfit.advice})
        if carrier.doubt:
            yield reason(carrier.doubt, uids, is_binding=False)
    for row in table.values():
        compute(model, row)
    for constraint in broken(carrier.new, model, list(table.values())):
        found = reason(f"rows break {constraint}", constraint.fields)
        found.words[1] |= {constraint.name} - {""}
        yield found


def first_value(schema, field):
    """What old rows get in a new field, and whether there is such a value."""
    ty, default = field.type, schema.default_of(field)
    if ty.kind in COLLECTIONS:
        return (AnyOf([None, empty(ty)]) if ty.optional else empty(ty)), True
    return default, default is not None or ty.optional


def compute(model, row):
    for each in model.fields:
        if each.generated:
            origin, number = row[each.generated[0]], each.generated[1]
            if isinstance(origin, str):
                row[each.uid] = len(origin) + number
            elif origin is not None:
                row[each.uid] = int(math.copysign(abs(origin) % number, origin))
            else:
                row[each.uid] = None


def broken(schema, model, rows):
    """The constraints that these rows do not satisfy."""
    unique = [Constraint("unique", (f.uid,)) for f in model.fields if f.unique]
    for constraint in [*unique, *model.constraints]:
        tuples = [tuple(row[uid] for uid in constraint.fields) for row in rows]
        tuples = [values for values in tuples if None not in values]
        if not holds(schema, model, constraint, tuples):
            yield constraint


def holds(schema, model, constraint, tuples):
    match constraint.kind:
        case "unique":
            return len(set(tuples)) == len(tuples)
        case "at_least":
            return all(value >= constraint.operand for (value,) in tuples)
        case "ordered":
            return all(first <= second for first, second in tuples)
        case "filled":
            return ("",) not in tuples
        case "other_than":
            enum = schema[model.field(constraint.fields[0]).type.of]
            return (enum.stored()[constraint.operand],) not in tuples
    return True


def differences(schema, expected, actual):
    for model in schema.models:
        wanted, found = expected[model.uid], actual[model.uid]
        if set(wanted) != set(found):
            yield f"{model.name} has the rows {list(found)}, not {list(wanted)}"
            continue
        for key, row in wanted.items():
            for each in model.fields:
                if problem := difference(schema, each, row, found[key]):
                    yield f"{model.name}.{each.name} of row {key} {problem}"


def difference(schema, field, wanted_row, found_row):
    wanted, found = wanted_row[field.uid], found_row[field.uid]
    try:
        meaning = read(schema, field.type, found)
    except Misfit as misfit:
        return f"is unreadable: {misfit}"
    allowed = wanted.values if isinstance(wanted, AnyOf) else [wanted]
    if all(read(schema, field.type, value) != meaning for value in allowed):
        return f"is {found!r:.200}, not {wanted!r:.200}"
    return None
