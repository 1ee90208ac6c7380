"""Django's side of the project in modelmap-cli/tests/python/owned."""

import datetime
import json
from decimal import Decimal
from pathlib import Path

from depot import models
from django.apps import apps
from django.contrib.auth.models import Permission, User
from django.contrib.postgres.operations import CreateExtension
from django.core.management import call_command
from django.db import connection
from django.db.backends.postgresql.psycopg_any import Range
from estate.models import Place

BEFORE = Path("before.json")
NOON = datetime.datetime(2030, 1, 31, 12, 0, 0, 5, datetime.timezone.utc)
FACTS = {'say "hi"\\': "a, b=>c", "none": None, "": "NULL"}


def stored():
    """Each row as the database spells it, without the one `auto_now` column."""
    cast = "::text" if connection.vendor == "postgresql" else ""
    quote, rows = connection.ops.quote_name, set()
    for model in apps.get_models(include_auto_created=True):
        meta = model._meta.concrete_model._meta
        if meta.app_label != "lab":
            fields = [it for it in meta.local_concrete_fields if it.name != "changed"]
            columns = ", ".join(quote(it.column) + cast for it in fields)
            with connection.cursor() as cursor:
                cursor.execute(f"SELECT {columns} FROM {quote(meta.db_table)}")
                rows |= {f"{meta.db_table} {row}" for row in cursor.fetchall()}
    return rows


def fill():
    if connection.vendor == "postgresql":
        with connection.schema_editor() as editor:
            for name in ("hstore", "ltree"):
                CreateExtension(name).database_forwards("atlas", editor, None, None)
    call_command("migrate", run_syncdb=True, verbosity=0, skip_checks=True)
    ada = User.objects.create(username="ada")
    depot = models.Depot.objects.create(name="North", zone="UTC")
    models.Depot.objects.create(name="South", zone="UTC")
    depot.staff.add(ada, through_defaults={"_order": 0})
    depot.visitors.add(ada)
    depot.neighbours.add(Place.objects.create(name="Park"))
    models.Crew.objects.create(name="Night").permissions.add(Permission.objects.first())
    models.Kiosk.objects.create(name="Stand")
    models.CustomField.rows.create(level=-1, tint="red", place=depot)
    models.ChoiceField.rows.create(
        objects=3, level=10, tint="", legacy="old", place=depot
    )
    parcel = models.Parcel.objects.create(
        # Only SQLite lets Django store more than `max_length`.
        label="too long" if connection.vendor == "sqlite" else "a",
        serial=2**40,
        rate=Decimal("0.000000000012"),
        scan="scans/a.pdf",
        data={"zz": 10**30, "a": [1.0, "é"]},
        address={"street": "High", "number": 3},
        tags=["x"],
    )
    models.Reminder.objects.create(subject=parcel)
    if connection.vendor == "postgresql":
        fill_atlas()
    BEFORE.write_text(json.dumps(list(stored())))


def fill_atlas():
    from atlas.models import Region, Survey

    Survey.objects.create(
        title="",
        pages=Range(empty=True),
        days=Range(empty=True),
        hours=Range(empty=True),
    )
    survey = Survey.objects.create(
        title="Green hills",
        pages=(1, 5),
        bytes=(2**40, None),
        prices=Range(Decimal("-1.50"), Decimal(2), "(]"),
        days=(None, NOON.date()),
        hours=(NOON, None),
        facts=FACTS,
        words="hill:2A green:1",
        centre="(1.5,2)",
        corner="(0,1)",
        bits="0101",
        network="10.0.0.0/8",
        host="::1",
        sizes=["S", "XL"],
        grid=[[1, 2], [3, 4]],
        gaps=[Range(1, 2), Range(empty=True)],
    )
    survey.regions.add(Region.objects.create(path="world.europe"))


def read_what_rust_wrote():
    changed = set(json.loads(BEFORE.read_text())) - stored()
    assert not changed, changed

    depot = models.Depot.objects.get(name="East")
    assert [it.name for it in depot.neighbours.all()] == ["Park"]
    assert depot.visitors.get().username == "ada"
    assert [it._order for it in depot.shift_set.all()] == [0, 1]
    assert models.Crew.objects.get(name="Day").permissions.count() == 1
    assert models.Kiosk.objects.get(name="Booth").number == 2
    field = models.ChoiceField.rows.get(objects=4)
    assert (field.level, field.tint, field.place.name) == (10, None, "North")
    parcel = models.Parcel.objects.get(label="new")
    assert (parcel.double, parcel.rate) == (2**41, Decimal("0.000000000012"))
    assert parcel.address == {"street": "High", "number": 3}

    if connection.vendor == "postgresql":
        from atlas.models import Survey

        rows = [{**row, "id": 0} for row in Survey.objects.order_by("id").values()]
        assert rows[2:] == rows[:2]
        assert Survey.objects.last().regions.get().path == "world.europe"
