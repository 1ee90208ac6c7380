import datetime as dt
import functools
import json
import math
import warnings
from decimal import Decimal

from app import models, schemas
from app._modelmap.types import is_same
from app.modelmap_schemas import UnstorableError
from django.core import serializers
from django.db import connection, transaction
from pydantic import SecretStr, ValidationError

from harness import equal, raises, sql

ALL = "sqlite postgresql mysql"
EAST = dt.timezone(dt.timedelta(hours=1))
DEEP = functools.reduce(lambda inner, _: [inner], range(40), 1)
# A field, a value, and the databases that cannot keep it.
VALUES = [
    ("amount", Decimal("1.500000000000"), ""),
    ("amount", Decimal("0E+30"), ""),
    ("amount", Decimal("1e17"), ""),
    ("amount", Decimal("1e-12"), ALL),
    ("amount", Decimal("1e18"), ALL),
    ("amount", Decimal("1234567.123456789"), "sqlite"),
    ("link", "s3://bucket/key", ""),
    ("link", "a:" + "b" * 199, "postgresql mysql"),
    ("link", "a:" + "b" * 198 + " ", "postgresql mysql"),
    ("text", "a\0b", "postgresql"),
    ("text", "😀 ", ""),
    ("big", 2**63 - 1, ""),
    ("big", 2**63, "sqlite postgresql"),
    ("narrow", 2**31, "postgresql mysql"),
    ("real", 5e-324, ""),
    ("real", math.inf, "mysql"),
    ("real", math.nan, "sqlite mysql"),
    ("moment", dt.datetime(1, 1, 1, 1, 0, 0, 1, EAST), ""),
    ("moment", dt.datetime(1, 1, 1, tzinfo=EAST), ALL),
    ("clock", dt.time(9, 30, tzinfo=EAST), ALL),
    ("length", -dt.timedelta(microseconds=1), ""),
    ("length", dt.timedelta(days=999_999_999), "sqlite mysql"),
    ("address", "::ffff:1.2.3.4", ""),
    ("address", "fe80::1%eth0", ALL),
    ("reals", [1.0, 1e23], ""),
    ("reals", [math.nan], ALL),
    ("anything", None, ""),
    ("anything", [1e16, -1.5e300, 10**30, 1e-300, "1e+16", '"1e+16'], ""),
    ("anything", {"a": math.inf}, ALL),
    ("anything", {"\0": 1}, "postgresql"),
    ("anything", [SecretStr("hunter2")], ALL),
    ("anything", DEEP, "mysql"),
]

COLLATION = "COLLATE utf8mb4_general_ci" if connection.vendor == "mysql" else ""
sql(
    f"CREATE TABLE IF NOT EXISTS legacy (id varchar(9) {COLLATION} PRIMARY KEY, "
    "amount decimal(30, 12), link text)"
)


def everything():
    tables = (models.Cell, models.Item, models.Maker, models.Basket, models.Person)
    rows = [
        row
        for table in (*tables, models.Room, models.Legacy)
        for row in table.objects.all()
    ]
    return serializers.serialize("json", rows)


def refused(schema, field):
    before = everything()
    try:
        schema.save()
    except UnstorableError as error:
        equal(error.field, f"app.{field}")
        assert str(error).startswith(f"app.{field}: ") and "hunter2" not in str(error)
        equal(everything(), before)
    else:
        raise AssertionError(f"{schema!r} was saved")


def reloaded(schema):
    row = schema.save()
    return type(schema).from_django(type(row).objects.get(pk=row.pk))


def survives_in_django_alone(cell, name):
    try:
        with transaction.atomic(), warnings.catch_warnings(action="ignore"):
            row = cell.to_django()
            row.save()
            back = schemas.Cell.from_django(models.Cell.objects.get(pk=row.pk))
            transaction.set_rollback(True)
    except Exception:  # noqa: BLE001 - each database and driver has its own
        return False
    return is_same(getattr(back, name), getattr(cell, name))


def test_only_what_a_column_would_change_is_refused():
    for name, value, vendors in VALUES:
        cell = schemas.Cell(**{name: value})
        if connection.vendor in vendors:
            refused(cell, f"Cell.{name}")
            assert not survives_in_django_alone(cell, name), (name, value)
        else:
            back = getattr(reloaded(cell), name)
            assert is_same(back, getattr(cell, name)), (name, value, back)


def test_sqlite_keeps_a_long_integer_as_its_django_does():
    for digits in ("12345678901234567", "1.23456789012345E+17", "123456789012345.00"):
        cell = schemas.Cell(amount=Decimal(digits))
        if survives_in_django_alone(cell, "amount"):
            equal(reloaded(cell), cell)
        else:
            refused(cell, "Cell.amount")


def test_an_unmanaged_column_is_asked_what_it_holds():
    equal(reloaded(long := schemas.Legacy(id="a", link="a:" + "b" * 300)), long)
    refused(schemas.Legacy(id="a", amount=Decimal("1e-13")), "Legacy.amount")
    refused(schemas.Legacy(id="a", amount=Decimal("1e19")), "Legacy.amount")
    small = schemas.Legacy(id="a", amount=Decimal("1e-12"))
    # On SQLite, Django rounds to the field's places as it reads.
    if connection.vendor == "sqlite":
        refused(small, "Legacy.amount")
    else:
        equal(reloaded(small), small)


def test_a_key_in_another_case_does_not_overwrite_a_row():
    schemas.Legacy(id="a").save()
    other = schemas.Legacy(id="A", link="a:b")
    if COLLATION:
        refused(other, "Legacy.id")
    else:
        equal((reloaded(other), models.Legacy.objects.count()), (other, 2))


def test_json_null_is_not_the_null_of_sql():
    schemas.Cell().save()
    equal(
        models.Cell.objects.filter(reals__isnull=True, anything__isnull=False).count(),
        1,
    )


def item(key, size=1, **more):
    return {"id": key, "size": size, **more}


def test_copies_of_a_row_must_agree():
    schemas.Basket(first=item("a", 7)).save()
    refused(
        schemas.Basket(items=[item("b"), item("a")], first=item("a", 2)), "Item.size"
    )
    made = item("a", maker={"name": "Ada"})
    for other in (item("a"), item("a", maker={"name": "Bob"})):
        refused(schemas.Basket(items=[made], first=other), "Item.maker")
    basket = schemas.Basket(items=[made], first=made)
    equal((reloaded(basket), models.Maker.objects.count()), (basket, 1))


def test_a_child_and_its_parent_are_one_row():
    room = {"id": 1, "name": "a"}
    refused(schemas.Hall(room=room, next={**room, "name": "b"}), "Hall.name")
    equal(reloaded(hall := schemas.Hall(room=room, next=room)), hall)


def test_a_list_of_rows_holds_each_once():
    refused(schemas.Basket(items=[item("a"), item("a")]), "Basket.items")
    refused(schemas.Basket(first=item("a"), seen=["a", "a"]), "Basket.seen")


def person(key, name, partner=None, **more):
    return schemas.Person(id=key, name=name, partner=partner, **more)


def test_a_row_within_itself_must_agree_too():
    refused(person(1, "Ada", person(1, "Eve")), "Person.name")
    person(1, "Ada").save()
    refused(person(1, "Ada", person(1, "Eve")), "Person.name")


def test_an_edit_wins_over_the_shortened_copy():
    ada = reloaded(person(1, "Ada", person(2, "Bob", person(1, "Ada"))))
    ada = schemas.Person.model_validate_json(ada.model_dump_json())
    for name in ("Ann", "Amy"):
        ada.name = name
        back = reloaded(ada)
        equal((back.name, back.partner.partner.name), (name, name))


def test_plain_keys_may_lead_to_new_rows_in_a_cycle():
    ada = person(1, "Ada", person(2, "Bob", boss_id=1), boss_id=2)
    equal(reloaded(ada), ada)


def mixed(*values):
    text = json.dumps({"values": values, "rest": ""})
    return schemas.Mixed.model_validate_json(text)


def test_a_later_variant_wins_if_the_first_would_change_the_data():
    values = [{"name": "a", "rank": 1}, {"name": "a"}, "20300131", "1_0", "1.0", 1, 1.0]
    back = reloaded(mixed(*values))
    equal(json.dumps(json.loads(back.model_dump_json())["values"]), json.dumps(values))
    equal(schemas.Mixed.model_validate(back.model_dump()), back)
    # As in serde, a key that no variant has is dropped.
    equal(mixed({"name": "a", "other": 1}), mixed({"name": "a"}))


def test_a_text_is_not_taken_for_the_choice_that_is_stored_so():
    with raises(ValidationError):
        mixed("lo")


def test_a_given_key_does_not_overwrite_a_row_that_was_just_numbered():
    number = person(None, "Ada").save().pk + 1
    refused(person(number, "Bob", person(None, "Cy")), "Person.id")
