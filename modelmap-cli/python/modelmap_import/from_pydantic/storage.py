"""Decides how each field of a model is stored: as a relation, as JSON, or in a narrower column."""

from . import annotations, losses, scalars, sql_tables, unions
from .options import Options
from .shapes import Named, Shape, Slot
from .summary import Summary


def plan(named: list[Named], options: Options, summary: Summary) -> None:
    models = [it for it in named if it.kind == "model"]
    for owner in models:
        for slot in owner.slots:
            _place(owner, slot, options, summary)
    copied = {
        part.named
        for owner in named
        for slot in owner.slots
        if slot.is_json
        for part in slot.shape.reach()
    }
    for owner in models:
        for slot in owner.slots:
            _narrow(slot, options, owner in copied and owner.table is None)
    sql_tables.fit(models, summary)


def _place(owner: Named, slot: Slot, options: Options, summary: Summary) -> None:
    shape = slot.shape.required()
    may_relate = not options.nests_json and owner.table is None
    slot.is_json = not (
        may_relate and (shape.kind == "model" or shape.is_list_of_models())
    )
    if slot.is_to_many() and slot.shape.kind == "option":
        # A many-to-many field cannot tell None from an empty list.
        slot.is_json = not options.keep()
        if not slot.is_json:
            summary.lose(slot.place, losses.KEPT_NONE)
    if shape.named and shape.named.members == unions.TIMESTAMP:
        shape.kind, shape.named = "datetime", None
        summary.lose(slot.place, losses.NAIVE)
    if shape.kind == "text":
        annotations.text_class(shape.limits, slot.info)
    if slot.keeps_null:
        slot.keeps_null, slot.shape = False, slot.shape.optional()
        summary.lose(slot.place, losses.ABSENT)


def _narrow(slot: Slot, options: Options, is_copied: bool) -> None:
    """`is_copied` tells that the model is also stored in JSON, where 64 bits have room."""
    shape = slot.shape.required()
    if shape.kind != "i64" or scalars.narrowest(shape, slot.default) == "i64":
        return
    if "choices" in shape.limits:
        shape.kind = "i32"
    elif options.is_wide:
        return
    elif is_copied and not slot.is_key():
        slot.field_class = f"{'Positive' * _is_positive(shape)}IntegerField"
    else:
        shape.kind = "i32"


def _is_positive(shape: Shape) -> bool:
    return any(shape.limits.get(key, -1) >= 0 for key in ("ge", "gt"))
