"""Other names for tables and columns, mostly where PostgreSQL's 63 bytes do not hold Django's."""

import zlib

from .. import rust
from .scope import Scope
from .shapes import Named, Slot

LIMIT = 63
# The bytes that are left for the app's label where it is not known.
UNKNOWN_APP = 24
TAKEN_IN_JOIN = ("id", "pk", "objects", "save", "delete")


def model_keys(scope: Scope, model: Named) -> list[rust.Node]:
    name, found = class_name(scope, model), []
    if name != scope.names[model]:
        scope.summary.note(
            model.name, f"its name does not suit a join table, so Django has `{name}`"
        )
        found.append(rust.pair("rename", rust.text(name)))
    if model.table is not None or _is_too_long(scope, name.lower()):
        found.append(rust.pair("db_table", rust.text(_table(scope, model))))
    return found


def field_keys(scope: Scope, model: Named, slot: Slot, name: str) -> list[rust.Node]:
    if not slot.is_to_many():
        column = f"{name}_id" if slot.target() else name
        short = _shortened(column, LIMIT)
        return [] if short == column else [rust.pair("db_column", rust.text(short))]
    if not _is_too_long(scope, f"{class_name(scope, model).lower()}_{name}"):
        return []
    table = _shortened(f"{_table(scope, model)}_{name}", LIMIT)
    return [rust.pair("db_table", rust.text(table))]


def class_name(scope: Scope, model: Named) -> str:
    """A join table names its columns after the class."""
    name = scope.names[model]
    if name.lower() in TAKEN_IN_JOIN and any(
        slot.is_to_many() and model in (owner, slot.target())
        for owner in scope.names
        for slot in owner.slots
    ):
        return f"{name}Model"
    joins_itself = any(it.is_to_many() and it.target() is model for it in model.slots)
    room = LIMIT - len("from__id" if joins_itself else "_id")
    return _shortened(name, room).replace("_", "X")


def _table(scope: Scope, model: Named) -> str:
    if model.table is not None:
        return str(model.table.name)
    prefix = f"{scope.options.app}_" if scope.options.app else ""
    return _shortened(prefix + class_name(scope, model).lower(), LIMIT)


def _is_too_long(scope: Scope, name: str) -> bool:
    """Whether the name does not fit after the app's label."""
    unknown = 1 if scope.options.keeps_tables else UNKNOWN_APP
    app = len(scope.options.app.encode()) if scope.options.app else unknown
    return app + len(f"_{name}".encode()) > LIMIT


def _shortened(name: str, room: int) -> str:
    """Its start and a hash of the whole, if it does not fit."""
    whole = name.encode()
    if len(whole) <= room:
        return name
    # Django cuts the names of its indexes by characters, which for others than ASCII is too late.
    start = name.encode("ascii", "ignore").decode()[: room - 9].rstrip("_")
    return f"{start or 'long'}_{zlib.crc32(whole):08x}"
