"""What SQLAlchemy knows of a SQLModel class with `table=True`."""

from collections.abc import Iterator
from typing import Any

from .. import one_line
from . import classes, losses
from .shapes import MISSING, Named, Slot
from .summary import Summary

INTEGERS = {"BigInteger": "i64", "SmallInteger": "i16"}


def table_of(cls: type) -> Any:
    is_sqlmodel = "sqlmodel.SQLModel" in classes.paths(cls)
    return vars(cls).get("__table__") if is_sqlmodel else None


def neighbours(model: Named) -> Iterator[type]:
    """The classes whose tables its foreign keys and link models need."""
    if model.table is None:
        return
    names = {key.target_fullname.rpartition(".")[0] for key in model.table.foreign_keys}
    relationships = model.cls.__sqlmodel_relationships__.values()
    yield from (it.link_model for it in relationships if it.link_model)
    mappers = model.cls.__mapper__.registry.mappers
    found = (it.class_ for it in mappers if it.local_table.fullname in names)
    yield from sorted(found, key=lambda cls: cls.__name__)


def fit(models: list[Named], summary: Summary) -> None:
    """Gives each field the type of its column."""
    tables = [it for it in models if it.table is not None]
    for model in tables:
        try:
            model.cls.__mapper__.registry.configure()
        except Exception as error:  # noqa: BLE001 - SQLAlchemy evaluates the project's strings
            summary.note(model.name, f"its relationships (`{one_line(error)}`)")
        for slot in model.slots:
            slot.column = model.cls.__mapper__.columns[slot.name]
            _fit(model, slot, summary)
    for slot in (slot for model in tables for slot in model.slots):
        if target := referent(tables, slot):
            # A key has the type of what it refers to.
            slot.shape.required().kind = target[1].shape.required().kind
            summary.lose(slot.place, losses.FOREIGN_KEY)
        elif slot.column.foreign_keys:
            summary.note(
                slot.place,
                "its foreign key, since no one field of the import is its target",
            )


def _fit(model: Named, slot: Slot, summary: Summary) -> None:
    column, shape = slot.column, slot.shape.required()
    sql_type = getattr(column.type, "impl", column.type)
    for path in classes.paths(type(sql_type)):
        if shape.kind in ("i32", "i64"):
            shape.kind = INTEGERS.get(path.partition(".")[2], shape.kind)
    sizes = {
        "text": {"max_length": "length"},
        "decimal": {"max_digits": "precision", "decimal_places": "scale"},
    }
    for key, name in sizes.get(shape.kind, {}).items():
        if getattr(sql_type, name, None) is not None:
            shape.limits[key] = getattr(sql_type, name)
    if shape.named and shape.kind == "enum":
        names = [name for name, _ in shape.named.values.values()]
        if getattr(sql_type, "enums", None) == names:
            if isinstance(next(iter(shape.named.values)), str):
                shape.named.stores_names = True
            else:
                summary.note(
                    slot.place,
                    "its column holds the members' names, and Django's their numbers",
                )
    if column.server_default is not None:
        summary.note(slot.place, "the option `server_default`")
    is_filled_in = column is model.table.autoincrement_column or (
        column.primary_key and slot.factory and len(model.table.primary_key) == 1
    )
    if column.nullable:
        slot.shape = slot.shape.optional()
    elif slot.shape.kind == "option" and not is_filled_in:
        slot.shape, slot.may_be_absent = shape, False
        slot.default = MISSING if slot.default is None else slot.default
        summary.lose(slot.place, losses.NO_KEY)


def referent(models: list[Named], slot: Slot) -> tuple[Named, Slot] | None:
    """The model and the field that a foreign key refers to."""
    keys = [it for it in slot.column.foreign_keys if len(it.constraint.elements) == 1]
    for model in models if len(keys) == 1 else []:
        for other in model.slots:
            column = other.column
            if (
                column is None
                or keys[0].target_fullname != f"{model.table.fullname}.{column.key}"
            ):
                continue
            if column.unique or (
                column.primary_key and len(model.table.primary_key) == 1
            ):
                return model, other
    return None
