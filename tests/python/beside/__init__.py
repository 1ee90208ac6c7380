"""What the tests on an ORM's tables share."""

from django.contrib import admin
from django.db import connection

from admin_site import url
from harness import equal, sql


def show_database():
    print(connection.settings_dict["NAME"])


def stored(model):
    """Every value in the table, as exactly as the database can say it."""
    quote = connection.ops.quote_name
    spelling = {"postgresql": "{}::text", "sqlite": "quote({})", "mysql": "hex({})"}
    columns = {f.name: quote(f.column) for f in model._meta.concrete_fields}
    values = map(spelling[connection.vendor].format, columns.values())
    keys = ", ".join(columns[field.name] for field in model._meta.pk_fields)
    table = quote(model._meta.db_table)
    rows = sql(f"SELECT {', '.join(values)} FROM {table} ORDER BY {keys}")
    return [dict(zip(columns, row, strict=True)) for row in rows]


def saving_changes_no_byte(visitor, *models):
    before = [stored(model) for model in models]
    assert all(before), "a table is empty"
    for model in filter(admin.site.is_registered, models):
        visitor.tour(model)
        for row in model.objects.all():
            equal(visitor.send(url(row), {}), [])
    equal([stored(model) for model in models], before)


def changed_by(visitor, row, **values):
    """Saves the page of the table's only row, and gives the columns that changed."""
    (before,) = stored(type(row))
    visitor.change(row, **values)
    (after,) = stored(type(row))
    return {name for name in before if before[name] != after[name]}
