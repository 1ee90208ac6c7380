"""What SQLAlchemy knows of a SQLModel class with `table=True`, as modelmap's options."""

from collections.abc import Iterator
from typing import Any

from .. import one_line, rust
from . import classes, losses
from .scope import Scope
from .shapes import MISSING, Named, Slot
from .summary import Summary

ON_DELETE = {"CASCADE": "cascade", "SET NULL": "set_null", "RESTRICT": "restrict"}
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
        if target := _target(tables, slot):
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


def _target(models: list[Named], slot: Slot) -> tuple[Named, Slot] | None:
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


def target(scope: Scope, slot: Slot) -> Named | None:
    found = _target(list(scope.names), slot) if slot.column is not None else None
    return found[0] if found else None


def model_keys(model: Named, names: dict[str, str]) -> Iterator[rust.Node]:
    """`names` has the Rust name of each column."""

    def fields(group: Any) -> rust.Node:
        return rust.sequence(rust.text(names[it.name]) for it in group.columns)

    table = model.table
    if len(table.primary_key) > 1:
        yield rust.pair("primary_key", fields(table.primary_key))
    uniques = [
        it for it in table.constraints if type(it).__name__ == "UniqueConstraint"
    ]
    groups = [*uniques, *table.indexes]
    for group in sorted(groups, key=lambda it: it.columns.keys()):
        # The column itself tells of those that its own options made.
        if not group._column_flag and len(group.columns):
            is_unique = group in uniques or group.unique
            yield rust.group(
                "unique" if is_unique else "index", [rust.pair("fields", fields(group))]
            )


def field_keys(
    scope: Scope, model: Named, slot: Slot, name: str
) -> Iterator[rust.Node]:
    column, found = slot.column, _target(list(scope.names), slot)
    is_key = column.primary_key and len(model.table.primary_key) == 1
    if is_key and name != "id":
        yield rust.word("primary_key")
    if column.name != name:
        yield rust.pair("db_column", rust.text(column.name))
    if found:
        other, key = found
        kind = "one_to_one" if is_key or column.unique else "foreign_key"
        yield rust.pair(kind, rust.code(scope.names[other]))
        if not key.column.primary_key:
            yield rust.pair("to_field", rust.text(key.name))
        yield from _reverse(slot, other)
    elif column.unique and not is_key:
        yield rust.word("unique")
    elif column.index and not is_key:
        yield rust.word("db_index")


def _relationships(model: Named) -> list[Any]:
    mapper = model.cls.__mapper__
    return list(mapper.relationships) if mapper.configured else []


def _reverse(slot: Slot, other: Named) -> Iterator[rust.Node]:
    """What deleting the other row does, and that row's name for these."""
    back = next(
        (
            it
            for it in _relationships(other)
            if it.direction.name == "ONETOMANY" and slot.column in it.remote_side
        ),
        None,
    )
    rule = ON_DELETE.get((next(iter(slot.column.foreign_keys)).ondelete or "").upper())
    if back and not rule:
        rule = "cascade" if back.cascade.delete else "set_null"
    if not rule or (rule == "set_null" and slot.shape.kind != "option"):
        rule = "protect"
    yield rust.pair("on_delete", rust.text(rule))
    if back:
        yield rust.pair("related_name", rust.text(back.key))


def links(scope: Scope, model: Named) -> Iterator[rust.Node]:
    """A many-to-many field for each link model, on the side that its first column refers to."""
    by_table = {it.table: it for it in scope.names if it.table is not None}
    for relationship in _relationships(model):
        through = by_table.get(relationship.secondary)
        other = by_table.get(relationship.target)
        if not through or not other or len(other.table.primary_key) > 1:
            continue
        pairs = (
            relationship.synchronize_pairs,
            relationship.secondary_synchronize_pairs,
        )
        ends = [
            slot
            for pair in pairs
            for slot in through.slots
            if slot.column is pair[0][1]
        ]
        is_first = through.slots.index(ends[0]) < through.slots.index(ends[1])
        if relationship.back_populates and not is_first:
            continue
        keys = [
            rust.pair("many_to_many", rust.code(scope.names[other])),
            rust.pair("through", rust.code(scope.names[through])),
            rust.pair(
                "through_fields", rust.sequence(rust.text(it.name) for it in ends)
            ),
            rust.pair("related_name", rust.text(relationship.back_populates or "+")),
            *([rust.flag("symmetrical", False)] if other is model else []),
        ]
        yield {
            "name": rust.identifier(relationship.key),
            "type": f"{scope.use('std::vec::Vec')}<{scope.type(ends[1].shape.required(), None)}>",
            # SQLModel's JSON has no relationships.
            "attributes": [
                rust.group("serde", [rust.word("skip")]),
                rust.group("django", keys),
            ],
        }
