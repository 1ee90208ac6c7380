"""Every member of every enum saves and loads, and nothing else gets in."""

import datetime
import decimal

from django.core import serializers
from django.db import connection
from django.forms import modelform_factory
from kinds import models as m

from harness import refused, sql

UTC = datetime.timezone.utc
# For each field: its enum, and values that fit the column and are no member.
FIELDS = {
    "text": (m.Status, ["", "gone"]),
    "level": (m.Level, [0, 12]),
    "beyond_small": (m.BeyondSmall, [-32768]),
    "wide": (m.Wide, [2, 2**63 + 1]),
    "signed_wide": (m.SignedWide, [-2]),
    "rate": (m.Rate, [0.2]),
    "price": (m.Price, [decimal.Decimal("1.51")]),
    "day": (m.Day, [datetime.date(2030, 1, 30)]),
    "hour": (m.Hour, [datetime.time(9, 31)]),
    "moment": (m.Moment, [datetime.datetime(2030, 1, 31, tzinfo=UTC)]),
    "span": (m.Span, [datetime.timedelta(0)]),
    "grouped": (m.Medium, ["", "Tape"]),
    "reserved": (m.Reserved, ["x"]),
}


def store(row, name, value):
    value = row._meta.get_field(name).get_db_prep_value(value, connection)
    table, column = map(connection.ops.quote_name, (row._meta.db_table, name))
    sql(f"UPDATE {table} SET {column} = %s", value)


def test_members_are_stored_and_other_values_refused():
    for model in (m.Plain, m.Coerced):
        row = model.objects.create()
        row.full_clean()
        for name, (members, others) in FIELDS.items():
            for member in members:
                for value in (member, member.value):
                    setattr(row, name, value)
                    row.save()
                    assert model.objects.filter(**{name: value}).count() == 1, member
                row.refresh_from_db()
                loaded = getattr(row, name)
                assert loaded == member.value, member
                assert (loaded is member) == (model is m.Coerced), member
                assert getattr(row, f"get_{name}_display")() == member.label
            for value in others:
                with refused():
                    store(row, name, value)


def test_fixtures_keep_every_value():
    for model in (m.Plain, m.Coerced):
        model.objects.create(grouped="Cd")
        saved = list(model.objects.values())
        for style in ("json", "xml"):
            fixture = serializers.serialize(style, model.objects.all())
            model.objects.all().delete()
            for item in serializers.deserialize(style, fixture):
                item.save()
            assert list(model.objects.values()) == saved, fixture


def test_an_untouched_form_is_valid_and_changes_nothing():
    for model in (m.Plain, m.Coerced):
        Form = modelform_factory(model, fields="__all__")
        row = model.objects.get(pk=model.objects.create().pk)
        for shown in (Form(instance=row), Form()):
            data = {}
            for field in shown:
                (option,) = (each for each in field.subwidgets if each.data["selected"])
                data[field.name] = str(option.data["value"])
            form = Form(data, instance=shown.instance)
            assert form.is_valid() and not form.has_changed(), (data, form.errors)
            form.save()


def test_values_labels_and_groups():
    assert m.Level.values == [-1, 10, 11]
    assert m.Status.choices == [("draft", "Draft"), ("in_review", "Being read")]
    assert m.Plain._meta.get_field("grouped").choices == [
        (None, "(unknown)"),
        ("Audio", [("Vinyl", "Vinyl"), ("Cd", "CD")]),
        ("Other", "Other"),
    ]
    assert len(m.Reserved) == 6
