import ipaddress
import json
import uuid
from datetime import datetime, timedelta, timezone
from decimal import Decimal
from pathlib import Path

from django.apps import apps
from django.db import connection
from django.utils.ipv6 import clean_ipv6_address
from lab.models import Event, Reading

EPOCH = datetime(1970, 1, 1, tzinfo=timezone.utc)


def address(octets):
    text = str(ipaddress.ip_address(bytes(octets)))
    return clean_ipv6_address(text) if ":" in text else text


MAKERS = {
    "BinaryField": lambda data: int(data) if isinstance(data, str) else bytes(data),
    "DateField": lambda micros: (EPOCH + timedelta(microseconds=micros)).date(),
    "DateTimeField": lambda micros: EPOCH + timedelta(microseconds=micros),
    "DecimalField": Decimal,
    "DurationField": lambda micros: timedelta(microseconds=micros),
    "FloatField": float,
    "GenericIPAddressField": address,
    "JSONField": json.loads,
    "TimeField": lambda micros: (EPOCH + timedelta(microseconds=micros)).time(),
    "UUIDField": lambda number: uuid.UUID(int=int(number)),
}


def make(field, data):
    kind = field.get_internal_type()
    if data is None:
        return None
    if kind == "ArrayField":
        return [make(field.base_field, item) for item in data]
    if "Integer" in kind:
        return int(data)
    return MAKERS.get(kind, lambda data: data)(data)


def lookup(name, value):
    return (f"{name}__isnull", True) if value is None else (name, value)


def stored(model, key):
    with connection.cursor() as cursor:
        cursor.execute(f"SELECT * FROM {model._meta.db_table} WHERE id = %s", [key])
        names = [column[0] for column in cursor.description]
        return {**dict(zip(names, cursor.fetchone(), strict=True)), "id": None}


def read_and_copy():
    """Reads and finds each value that Rust wrote, and saves it again in a new row."""
    given = json.loads(Path("values.json").read_text())
    model = apps.get_model("lab", given["model"])
    if connection.vendor == "mysql":
        # Django's lookup on JSON needs the collation of MariaDB's JSON columns.
        connection.cursor().execute("SET collation_connection = utf8mb4_bin")
    for key, data in zip(given["keys"], given["rows"], strict=True):
        values = {name: make(model._meta.get_field(name), data[name]) for name in data}
        own = model.objects.filter(pk=key)
        row = own.get()
        for name, value in values.items():
            assert getattr(row, name) == value, (key, name, getattr(row, name), value)
        tests = dict(lookup(name, value) for name, value in values.items())
        if not own.filter(**tests).exists():
            missed = [(n, v) for n, v in tests.items() if not own.filter(**{n: v})]
            raise AssertionError(f"the filters {missed} miss the row {key}")
        copy = model.objects.create(**values)
        by_rust, by_django = stored(model, key), stored(model, copy.pk)
        for name, value in by_rust.items():
            assert repr(value) == repr(by_django[name]), (name, value, by_django[name])


def create_events():
    noon = datetime(2030, 1, 31, 12, tzinfo=timezone.utc)
    for number, micros in enumerate([-(10**9), -1, 0, 1, 10**9], start=1):
        at = noon + timedelta(microseconds=micros)
        Event.objects.create(id=uuid.UUID(int=number), at=at)
    earlier = Event.objects.filter(at__lt=noon).order_by("at")
    assert [event.id.int for event in earlier] == [1, 2]


def list_readings():
    assert len(list(Reading.objects.all())) > 1


def read_fees():
    rows = Reading.objects.all()
    assert rows
    assert [str(row.fee) for row in rows] == [row.words[0] for row in rows]
