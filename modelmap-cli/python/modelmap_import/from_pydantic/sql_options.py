"""The keys, indexes and relationships of a SQLModel table, as modelmap's options."""

from collections.abc import Iterator
from typing import Any

from .. import rust
from .scope import Scope
from .shapes import Named, Slot
from .sql_tables import referent

ON_DELETE = {"CASCADE": "cascade", "SET NULL": "set_null", "RESTRICT": "restrict"}


def target(scope: Scope, slot: Slot) -> Named | None:
    found = referent(list(scope.names), slot) if slot.column is not None else None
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
    column, found = slot.column, referent(list(scope.names), slot)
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
    if not rule and any(
        it.secondary is slot.column.table for it in _relationships(other)
    ):
        rule = "cascade"
    if back and not rule:
        rule = "cascade" if back.cascade.delete else "set_null"
    if not rule or (rule == "set_null" and slot.shape.kind != "option"):
        rule = "protect"
    yield rust.pair("on_delete", rust.text(rule))
    if back:
        yield rust.pair("related_name", rust.text(back.key))


def links(scope: Scope, model: Named) -> Iterator[rust.Node]:
    """A many-to-many field for each link model, on the side whose name sorts first."""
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
        name, other_name = (scope.names[it].lower() for it in (model, other))
        is_second = (name, ends[0].name) > (other_name, ends[1].name)
        if relationship.back_populates and is_second:
            continue
        if len(through.table.primary_key) > 1 and scope.names[through].lower() < name:
            # Django's migration would create the link's key before the columns in it.
            text = (
                f"its many-to-many field, since `{through.name}` sorts before its class"
            )
            scope.summary.note(f"{model.name}.{relationship.key}", text)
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
