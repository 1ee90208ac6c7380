"""What `--rows` adds to the structs, so that each reads and writes its table."""

from collections.abc import Iterator
from typing import Any

from django.conf import settings
from django.db import connections, models

from .. import rust
from . import relations, types
from .scope import Project, Scope
from .spelling import Speller

DRIVERS = {
    "postgresql": "sqlx-postgres",
    "sqlite": "sqlx-sqlite",
    "mysql": "sqlx-mysql",
}
# modelmap refuses a longer name, which PostgreSQL would cut.
MAX_NAME = 63
SIMPLIFIED = "only its column is described, since modelmap refuses the rest"


def drivers(project: Project) -> list[str]:
    """modelmap's features for the project's databases."""
    vendors = {connections[alias].vendor for alias in connections}
    if not vendors & DRIVERS.keys():
        project.note_for_rows(
            "DATABASES",
            "rows need PostgreSQL, SQLite or MariaDB; choose the feature for yours",
        )
    if not settings.USE_TZ:
        project.note_for_rows(
            "USE_TZ",
            "it is off, so Django's timestamps are in TIME_ZONE, "
            "and Rust sets `auto_now` and reads PostgreSQL's in UTC",
        )
    found = [feature for vendor, feature in DRIVERS.items() if vendor in vendors]
    return found or [DRIVERS["postgresql"]]


def has_rows(model: Any) -> bool:
    """A model that a setting swaps for another has no table."""
    return not model._meta.concrete_model._meta.swapped


def parent_member(scope: Scope, parents: list[Any], taken: set[str]) -> rust.Node:
    """The field for the parent that the struct extends. It leaves the others their names."""
    name = rust.snake_case(scope.project.structs[parents[-1]])
    flatten = [rust.word("flatten")]
    return {
        "name": rust.identifier(rust.unused(name, taken)),
        "type": scope.model(parents[-1])["code"],
        "attributes": [rust.group("serde", flatten), rust.group("django", flatten)],
    }


def note_limits(scope: Scope, model: Any, parents: list[Any]) -> None:
    meta = model._meta
    for parent in [] if meta.proxy else parents[:-1]:
        scope.project.note_for_rows(
            meta.label,
            f"holds only the key of its parent {parent._meta.label}; read and insert that row apart",
        )
    if not all(isinstance(it, str) for it in meta.original_attrs.get("ordering", ())):
        scope.project.note_for_rows(
            meta.label,
            "`fetch_all` cannot sort by the expression in `ordering`; use `load` where that matters",
        )


def has_links(field: Any) -> bool:
    """Whether a list of keys can stand for the rows of a many-to-many field's table."""
    if table := relations.join_table(field):
        return len(table.encode()) <= MAX_NAME
    through = field.remote_field.through._meta
    keys = [it for it in through.local_fields if isinstance(it, models.ForeignKey)]
    if isinstance(field, models.ManyToManyField):
        names = field.m2m_field_name(), field.m2m_reverse_field_name()
        ends = [it for it in keys if it.name in names]
    else:
        # The table of a class for tags may have a generic key in place of one of the two.
        ends = [
            it for it in keys if it.related_model in (field.model, field.related_model)
        ]
        if len({it.related_model for it in ends}) < 2:
            return False
    return len(ends) == 2 and all("to_field" not in it.deconstruct()[3] for it in ends)


def class_attribute(scope: Scope, field: Any) -> rust.Node:
    """A field that no row holds, as an entry of `managers`. Its line stays in the class."""
    _, path, positional, keywords = field.deconstruct()
    spell = Speller(scope, str(field))
    code, imports = spell.call(positional, keywords)
    if field.many_to_many:
        source = relations.join_table(field) or field.remote_field.through._meta.label
        scope.project.note_for_rows(
            str(field), f"is not in the struct; its links are the rows of {source}"
        )
    imports.add(f"import {path.rpartition('.')[0]}")
    return rust.pair(field.name, rust.python(f"{path}({code})", imports))


def facts(field: Any) -> Iterator[tuple[str, Any]]:
    """The arguments that decide how a row is written, whether or not a migration shows them."""
    if field.many_to_many:
        table = relations.join_table(field)
        if table and table != relations.usual_join_table(field):
            yield "db_table", table
        return
    is_key = isinstance(field, models.ForeignKey)
    if field.column != field.name + ("_id" if is_key else ""):
        yield "db_column", field.column
    if is_key and not field.target_field.primary_key:
        yield "to_field", field.target_field.name
    for key in ("auto_now", "auto_now_add"):
        if getattr(field, key, False):
            # modelmap takes only one, and `auto_now` covers a new row too.
            yield key, True
            break


def bare_member(scope: Scope, field: Any, name: str) -> rust.Node | None:
    """The column alone, under a name that Django allows."""
    if field.many_to_many or field.generated:
        return None
    keys = [rust.pair("field", rust.text("django.db.models.Field"))]
    keys += [
        rust.pair("rename", rust.text("_".join([*rust.words(field.name), "field"]))),
        rust.pair("db_column", rust.text(field.column)),
    ]
    keys += [rust.word("primary_key")] if field.primary_key else []
    keys += [rust.word(key) for key, value in facts(field) if value is True]
    if sql := types.db_type(scope, field):
        keys.append(rust.pair("db_type", rust.text(sql)))
    return {
        "name": name,
        "comment": SIMPLIFIED,
        "note": f"{field}: {SIMPLIFIED}",
        "type": types.optional(scope, field, types.of(scope, field)),
        "attributes": [rust.group("django", keys)],
    }


def bare_options(model: Any) -> list[rust.Node]:
    """The part of `Meta` that rows need."""
    meta = model._meta
    if meta.proxy:
        return [rust.word("proxy")]
    keys = [rust.pair("db_table", rust.text(meta.db_table))]
    if group := meta.original_attrs.get("order_with_respect_to"):
        keys.append(rust.pair("order_with_respect_to", rust.python(repr(group))))
    return keys
