"""What the rows must be like for one field to become another, and how they change."""

from dataclasses import dataclass, field
from decimal import Decimal
from typing import Any

from django.db import models
from django.db.models import F, Q
from django.db.models.functions import Abs, Floor, Length, Round
from django.db.models.lookups import Exact, GreaterThan, GreaterThanOrEqual

from ..operations.values import is_comparable, is_list, stored, successors
from ..shapes import ANY, reads_all, rewrites
from .columns import Column, family_of, json_keys, referent, without_option

Check = dict[str, Any]


@dataclass
class Change:
    """The change from `old` to `new`. The checks' "field" is still to be filled in."""

    old: Column
    new: Column
    # What the old field is called when the rows are looked at.
    name: str
    checks: list[Check] = field(default_factory=list)
    # How `ConvertField` rewrites the values, if Django cannot alter the field.
    how: dict[str, Any] | None = None
    # Whether the field is removed and added again.
    is_replaced: bool = False

    def refuse(self, problem: str, **rule: Any) -> None:
        self.checks.append({"field": self.name, "problem": problem, **rule})


def compare(old: Column, new: Column, name: str) -> Change:
    change = Change(old, new, name)
    is_same = _declaration(old.field) == _declaration(new.field)
    if is_same and old.facts == new.facts and not new.target:
        return change
    if new.field.generated:
        change.is_replaced = not old.field.generated or _column(old) != _column(new)
        if not old.field.generated:
            change.refuse("the stored value would be replaced by a computed one.")
    elif "links" in (old.family, new.family):
        if (old.family, old.target, old.through) != (
            new.family,
            new.target,
            new.through,
        ):
            change.is_replaced = True
            require_empty(change, "a relation of another kind cannot keep the value.")
    elif new.target:
        _key(change)
    else:
        _value(change)
        if old.field.generated and change.how is None:
            change.how = {"copy": True}
    return change


def require_values(change: Change) -> None:
    """For a field that cannot be NULL, and has nothing to put in the place of one."""
    is_emptied = change.is_replaced or change.how == {}
    rule = {} if is_emptied else {"where": Q(**{f"{change.name}__isnull": True})}
    problem = "there is no value. Keep the `Option`, or give the field a `default`."
    change.checks.append({"problem": problem, **rule})


def may_lack_values(change: Change) -> bool:
    field, facts = change.new.field, change.new.facts or {}
    if (
        field.null
        or field.generated
        or field.many_to_many
        or "fill" in (change.how or {})
    ):
        return False
    # modelmap gives a flag set its default unasked, and no flags is not the same as NULL.
    is_implied = facts.get("flags") and field.default == 0
    has_default = (field.has_default() and not is_implied) or field.has_db_default()
    is_emptied = change.is_replaced or change.how == {}
    return not has_default and bool(is_emptied or change.old.type.get("null"))


def _column(column: Column) -> Any:
    field = column.field
    return (field.expression, field.db_persist, _declaration(field.output_field))


def _declaration(value: Any) -> Any:
    """Django takes two fields for equal only if they are one, so each is spelled out."""
    if not isinstance(value, models.Field):
        return value
    _, path, arguments, options = value.deconstruct()
    return path, arguments, {key: _declaration(one) for key, one in options.items()}


def require_empty(change: Change, problem: str) -> None:
    old, empty = change.old, (change.old.facts or {}).get("empty")
    if old.family == "json" and not old.is_recorded:
        empty = []
    # PostgreSQL writes an empty array as JSON does an empty map.
    text = "{}" if old.family == "array" else None if empty is None else str(empty)
    remedy = (
        "Add a field of the new type, and move the data in a migration of your own."
    )
    change.refuse(f"{problem} {remedy}", **({"unlike": text} if text else {}))


def _key(change: Change) -> None:
    old, new = change.old, change.new
    assert new.target
    is_same = old.referent and new.referent and old.referent[:2] == new.referent[:2]
    if is_same and old.target == new.target:
        return
    is_there = new.target in old.project.models
    key = referent(old.project, new.model, new.field) if is_there else None
    is_plain = not (old.target or old.field.generated)
    if not (
        key
        and (is_same or (is_plain and old.family == family_of(key[2]) == new.family))
    ):
        change.is_replaced = not old.is_key
        require_empty(change, "the value would become the key of another model's row.")
        return
    to_field = new.field.remote_field.field_name or "pk"
    change.refuse(
        f"the value is not the key of any {new.target[1]}.",
        missing_from=[(".".join(new.target), to_field)],
    )


def _value(change: Change) -> None:
    old, new = change.old.type, change.new.type
    if old["family"] == new["family"] == "json":
        _json(change)
    elif "variants" in new and not is_list(old) and is_comparable(old, new):
        _variants(change)
    elif is_list(old) or is_list(new):
        _list(change)
    elif is_comparable(old, new):
        _scalar(change)
    else:
        _clear(change)
    is_simple = {old["family"], new["family"]} <= {"text", "integer"}
    if change.how and change.old.is_key and not (is_simple and "values" in change.how):
        change.checks.clear()
        _clear(change)


def _clear(change: Change) -> None:
    change.how = {}
    require_empty(change, "the value has no meaning in the new type.")
    empty = (change.new.facts or {}).get("empty")
    if empty is not None and not change.new.field.null:
        change.how["fill"] = empty


def _carry(change: Change, old: Any, new: Any, is_rewritten: bool) -> None:
    """Has Python look at each value, where SQL cannot judge it."""
    change.refuse("the value does not fit the new type.", types=[old, new])
    if is_rewritten:
        change.how = {"types": [old, new]}
        if is_list(new) and not is_list(old) and not change.new.field.null:
            change.how["fill"] = []


def _json(change: Change) -> None:
    old, new = change.old.type, change.new.type
    if "shape" not in old or "shape" not in new:
        return
    gained = json_keys(new["shape"]) - json_keys(old["shape"])
    if reads_all(old["shape"], new["shape"]) and not gained & change.old.dropped_keys:
        return
    one, many = (old, new) if is_list(new) else (new, old)
    item = many.get("item", {})
    shapes = [without_option(kind.get("shape", ANY)) for kind in (item, one)]
    if item.get("family") == "json" and (
        shapes[0] == shapes[1]
        or not is_list(one)
        and _sort(shapes[0]) == _sort(shapes[1])
    ):
        _carry(change, old | {"wrap": True}, new | {"wrap": True}, True)
    else:
        old, new = ({"family": "json", "shape": kind["shape"]} for kind in (old, new))
        _carry(change, old, new, rewrites(old["shape"], new["shape"]))


def _sort(shape: Any) -> str:
    """What a value is at its top, such as a struct, whatever changes within it."""
    types = shape.get("types", {})
    while shape["is"] in ("json", "ref"):
        shape = types[shape["to"]] if "to" in shape else shape["of"]
    return str(shape["is"])


def _list(change: Change) -> None:
    old, new = change.old.type, change.new.type
    if old["family"] == "json" and "shape" not in old:
        # Without a record, what the column holds is judged as the new type's items.
        old = old | {"item": new.get("item", new)}
    source, target = old.get("item", old), new.get("item", new)
    while is_list(source) and is_list(target):
        source, target = source["item"], target["item"]
    if is_list(source) or is_list(target) or not is_comparable(source, target):
        _clear(change)
    elif old["family"] != new["family"] or source["family"] != target["family"]:
        _carry(change, old, new, True)
    elif "variants" in source and "variants" in target:
        kept, moved = _mapping(source, target)
        if moved or len(kept) < len(source["variants"]):
            _carry(change, old, new, bool(moved))
    elif {**old, "null": None} != {**new, "null": None}:
        _carry(change, old, new, False)


def _mapping(old: Any, new: Any) -> tuple[list[tuple[Any, Any]], list[tuple[Any, Any]]]:
    """The old and new value of each variant that stays, and of those that change it."""
    kept = [
        (stored(old, old["variants"][was]), stored(new, new["variants"][now]))
        for was, now in successors(old, new).items()
    ]
    is_recast = old["family"] != new["family"]
    return kept, [(was, now) for was, now in kept if is_recast or was != now]


def _variants(change: Change) -> None:
    old, new = change.old.type, change.new.type
    is_enum, has_flags = "variants" in old, old.get("flags") or new.get("flags")
    moved = _mapping(old, new)[1] if is_enum else []
    gone = old["variants"].keys() - successors(old, new) if is_enum else set()
    lost = (
        f"the value is {' or '.join(sorted(gone))}, which the enum no longer has. "
        'If that was renamed, write `#[django(renamed_from = "...")]` on the variant.'
    )
    unknown = "the value is not one of the enum's."
    values = [stored(new, value) for value in new["variants"].values()]
    is_alike = old["family"] == new["family"]
    if has_flags and not (is_alike and new["family"] == "integer"):
        if gone or moved or not is_enum or old.get("flags") != new.get("flags"):
            _carry(change, old, new, bool(moved) or not is_alike)
        return
    if not is_enum and has_flags:
        change.refuse(unknown, where=~Q(Exact(F(change.name).bitand(~sum(values)), 0)))
    elif not is_enum:
        change.refuse(unknown, outside=values)
    elif old.get("flags") and new.get("flags"):
        # A bit that was no flag must not turn into one of the flags that move.
        taken = sum(now for _, now in moved) & ~sum(old["variants"].values())
        if mask := sum(old["variants"][name] for name in gone) | taken:
            has_one = GreaterThan(F(change.name).bitand(mask), 0)
            change.refuse(lost if gone else unknown, where=Q(has_one))
        change.how = {"bits": moved} if moved else None
    else:
        before = [stored(old, value) for value in old["variants"].values()]
        if gone:
            among = [stored(old, old["variants"][name]) for name in sorted(gone)]
            change.refuse(lost, among=among)
        if not is_alike or old.get("flags"):
            change.refuse(unknown, outside=before)
        elif taken := [now for _, now in moved if now not in before]:
            change.refuse(unknown, among=taken)
        if moved or not is_alike:
            change.how = {"values": moved, "keep_others": is_alike} if moved else {}


def _scalar(change: Change) -> None:
    old, new = change.old.type, change.new.type
    source, target = old["family"], new["family"]
    if "text" in (source, target) and source != target:
        _carry(change, old, new, True)
    elif target == "integer":
        _integer(change)
    elif source != target:
        _carry(change, old, new, True)
    else:
        length = new.get("max_length")
        if length and old.get("max_length", length + 1) > length:
            is_long = GreaterThan(Length(change.name), length)
            change.refuse(
                f"the text is longer than {length} characters.", where=Q(is_long)
            )
        if "max_digits" in new:
            _decimal(change)
        is_known = "shape" in old or "variants" in old
        if (
            is_known
            and "shape" in new
            and not reads_all(old.get("shape", ANY), new["shape"])
        ):
            _carry(change, {"family": source}, new, False)


def _integer(change: Change) -> None:
    old, new, name = change.old.type, change.new.type, change.name
    (low, high), was = new["range"], old.get("range")
    if was is None:
        has_fraction = ~Q(Exact(Floor(name), F(name)))
        change.refuse("the number would be rounded.", where=has_fraction)
    if was is None or was[0] < low or was[1] > high:
        # Django skips a comparison with a number that it thinks no such column holds.
        number = models.ExpressionWrapper(F(name), models.DecimalField())
        is_outside = Q(GreaterThanOrEqual(number, high + 1)) | ~Q(
            GreaterThanOrEqual(number, low)
        )
        if was is not None:
            is_outside = ~Q(**{f"{name}__range": (low, high)})
        change.refuse(f"the number is not between {low} and {high}.", where=is_outside)
    if new.get("nonzero") and not old.get("nonzero"):
        change.refuse("the number is zero.", where=Q(**{name: 0}))


def _decimal(change: Change) -> None:
    old, new, name = change.old.type, change.new.type, change.name
    places = new["decimal_places"]
    whole = new["max_digits"] - places
    if "max_digits" not in old or old["decimal_places"] > places:
        change.refuse(
            f"the number would be rounded to {places} decimal places.",
            where=~Q(Exact(Round(name, places), F(name))),
        )
    if "max_digits" not in old or old["max_digits"] - old["decimal_places"] > whole:
        change.refuse(
            f"the number has more than {whole} digits before the point.",
            where=Q(GreaterThanOrEqual(Abs(name), Decimal(10) ** whole)),
        )
