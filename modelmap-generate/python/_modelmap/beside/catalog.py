"""Reads a table's columns from the database.

Django's own introspection has no enum labels, and gives types as codes.
"""

import dataclasses
import re
from typing import Any

_STRING = r"'((?:[^']|'')*)'"


@dataclasses.dataclass(frozen=True)
class Column:
    name: str
    # As the database spells it.
    type: str
    null: bool
    is_key: bool
    # As SQL.
    default: str | None
    # The database gives it the next number.
    is_numbered: bool
    # The database refuses any value for it.
    is_computed: bool
    is_enum: bool = False
    # All that it can hold, if an enum type or a CHECK lists that.
    labels: tuple[str, ...] | None = None

    @property
    def length(self) -> int | None:
        """The first number of the type, such as the 50 of `varchar(50)`."""
        found = None if self.is_enum else re.search(r"\((\d+)", self.type)
        return int(found[1]) if found else None

    @property
    def is_filled(self) -> bool:
        """Whether a new row gets a value if none is given."""
        return self.default is not None or self.is_numbered or self.is_computed


@dataclasses.dataclass(frozen=True)
class Table:
    columns: list[Column]
    is_view: bool
    ignores_case: bool = True

    def get(self, name: str) -> Column | None:
        for column in self.columns:
            if column.name == name or (
                self.ignores_case and column.name.lower() == name.lower()
            ):
                return column
        return None


def read(connection: Any, name: str) -> Table | None:
    """The table as it is now, or None if there is none."""
    reader = _READERS.get(connection.vendor)
    if reader is None:
        return None
    with connection.cursor() as cursor:
        table = reader(cursor, connection, name)
    return table if table.columns else None


def can_read(connection: Any) -> bool:
    return connection.vendor in _READERS


_known: dict[tuple[str, str, str], Table] = {}


def table_of(model: Any, connection: Any) -> Table | None:
    """The table of an unmanaged model, as it was when this process first saw it."""
    meta = model._meta.concrete_model._meta
    key = (connection.alias, str(connection.settings_dict["NAME"]), meta.db_table)
    is_new = not meta.managed and key not in _known
    if is_new and (table := read(connection, meta.db_table)):
        _known[key] = table
    return _known.get(key)


def column_of(field: Any, connection: Any) -> Column | None:
    table = table_of(field.model, connection)
    return table.get(field.column) if table and field.column else None


def portable_default(field: Any, connection: Any) -> str | None:
    """Rust often bundles a newer SQLite than Python has. Before 3.42, this is NULL."""
    column = column_of(field, connection) if connection.vendor == "sqlite" else None
    now = r"datetime\('now',\s*'subsec(ond)?'\)"
    if column and re.fullmatch(now, column.default or "", re.IGNORECASE):
        return "strftime('%%Y-%%m-%%d %%H:%%M:%%f', 'now')"
    return None


def _strings(sql: str) -> tuple[str, ...]:
    return tuple(text.replace("''", "'") for text in re.findall(_STRING, sql))


_POSTGRESQL = """
SELECT a.attname, format_type(t.oid, greatest(a.atttypmod, own.typtypmod)),
    NOT (a.attnotnull OR own.typnotnull), c.relkind IN ('v', 'm'),
    coalesce(pg_get_expr(d.adbin, d.adrelid), own.typdefault),
    a.attidentity::text, a.attgenerated::text,
    EXISTS (SELECT FROM pg_constraint k
        WHERE k.conrelid = c.oid AND k.contype = 'p' AND a.attnum = ANY (k.conkey)),
    ARRAY(SELECT enumlabel::text FROM pg_enum
        WHERE enumtypid IN (t.oid, t.typelem) ORDER BY enumsortorder),
    ARRAY(SELECT pg_get_constraintdef(k.oid) FROM pg_constraint k
        WHERE k.conrelid = c.oid AND k.contype = 'c' AND k.conkey = ARRAY[a.attnum])
FROM pg_class c
JOIN pg_attribute a ON a.attrelid = c.oid AND a.attnum > 0 AND NOT a.attisdropped
JOIN pg_type own ON own.oid = a.atttypid
JOIN pg_type t ON t.oid = coalesce(nullif(own.typbasetype, 0), own.oid)
LEFT JOIN pg_attrdef d ON d.adrelid = c.oid AND d.adnum = a.attnum
WHERE c.oid = to_regclass(%s) ORDER BY a.attnum
"""

# How PostgreSQL gives `CHECK (column IN ('a', 'b'))` back.
_ANY_OF = re.compile(
    rf"CHECK [^']*= ANY \(+ARRAY\[(?:\(?{_STRING}[^,'\]]*(?:, )?)+\][^' ]*"
)


def _postgresql(cursor: Any, connection: Any, table: str) -> Table:
    cursor.execute(_POSTGRESQL, [connection.ops.quote_name(table)])
    columns, is_view = [], False
    for row in cursor.fetchall():
        name, type_, null, is_view, default, identity, generated, is_key = row[:8]
        labels, checks = row[8:]
        listed = next((_strings(x) for x in checks if _ANY_OF.fullmatch(x)), None)
        is_empty = generated or (default or "NULL").startswith("NULL")
        column = Column(
            name,
            type_,
            null,
            is_key,
            default=None if is_empty else default,
            is_numbered=bool(identity) or (default or "").startswith("nextval("),
            is_computed=bool(generated) or identity == "a",
            is_enum=bool(labels),
            labels=tuple(labels) or listed,
        )
        columns.append(column)
    return Table(columns, is_view, ignores_case=False)


def _sqlite(cursor: Any, connection: Any, table: str) -> Table:
    cursor.execute(
        "SELECT type, sql FROM sqlite_master WHERE name = %s COLLATE NOCASE", [table]
    )
    kind, source = cursor.fetchone() or ("", "")
    cursor.execute(
        'SELECT name, type, "notnull", dflt_value, pk, hidden'
        " FROM pragma_table_xinfo(%s) WHERE hidden <> 1",
        [table],
    )
    rows = cursor.fetchall()
    has_row_id = sum(bool(row[4]) for row in rows) == 1 and not re.search(
        r"\)[^)]*WITHOUT\s+ROWID[^)]*$", source or "", re.IGNORECASE
    )
    columns = []
    for name, type_, not_null, default, key, hidden in rows:
        quoted = rf"[\"`\[]?{re.escape(name)}[\"`\]]?"
        check = rf"CHECK\s*\(\s*{quoted}\s+IN\s*\(((?:\s*{_STRING}\s*,?)+)\)\s*\)"
        listed = re.search(check, source or "", re.IGNORECASE)
        column = Column(
            name,
            type_,
            # SQLite lets a key be NULL only by a slip that it must keep.
            null=not (not_null or key),
            is_key=bool(key),
            default=None if (default or "NULL").upper() == "NULL" else default,
            is_numbered=bool(key) and has_row_id and type_.upper() == "INTEGER",
            is_computed=bool(hidden),
            labels=_strings(listed[1]) if listed else None,
        )
        columns.append(column)
    return Table(columns, is_view=kind == "view")


_MYSQL = """
SELECT c.column_name, c.column_type, c.is_nullable, c.column_key, c.column_default,
    lower(c.extra), t.table_type
FROM information_schema.columns c, information_schema.tables t
WHERE c.table_schema = DATABASE() AND c.table_name = %s
    AND t.table_schema = DATABASE() AND t.table_name = %s
ORDER BY c.ordinal_position
"""


def _mysql(cursor: Any, connection: Any, table: str) -> Table:
    cursor.execute(_MYSQL, [table, table])
    columns, rows = [], cursor.fetchall()
    for name, type_, null, key, default, extra, _ in rows:
        # MariaDB gives every default as SQL, and MySQL a literal one as its text.
        is_sql = connection.mysql_is_mariadb or "default_generated" in extra
        if default is not None and not is_sql:
            default = "'{}'".format(default.replace("\\", "\\\\").replace("'", "''"))
        is_enum = type_.startswith("enum(")
        column = Column(
            name,
            type_,
            null=null == "YES",
            is_key=key == "PRI",
            default=None if default == "NULL" else default,
            is_numbered="auto_increment" in extra,
            is_computed="virtual" in extra or "stored" in extra,
            is_enum=is_enum,
            labels=_strings(type_) if is_enum else None,
        )
        columns.append(column)
    return Table(columns, is_view=any(row[-1] == "VIEW" for row in rows))


_READERS = {"postgresql": _postgresql, "sqlite": _sqlite, "mysql": _mysql}
