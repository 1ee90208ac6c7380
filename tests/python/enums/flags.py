"""Flag sets: the mask, the boundaries, the lookups and the check boxes."""

import itertools

from django.contrib.admin import AdminSite, ModelAdmin
from django.core import serializers
from django.core.exceptions import ValidationError
from django.db import connection
from django.db.models import F
from django.forms import modelform_factory
from flags import models as m

from harness import raises, refused, sql

rows = m.Grant.objects


def store(name, value):
    value = m.Grant._meta.get_field(name).get_db_prep_value(value, connection)
    sql(f"UPDATE flags_grant SET {name} = %s", value)


def subsets(members):
    choices = itertools.product(*((0, member.value) for member in members))
    return [sum(bits) for bits in choices]


def test_every_subset_is_found_and_other_bits_are_refused():
    for name, members, others in [
        ("gaps", m.Gaps, [1, 4, 11, 16, -2]),
        ("single", m.Single, [1, 8]),
        ("big", m.Big, [2, 2**61]),
        ("huge", m.Huge, [2, 2**64, 2**99]),
    ]:
        values = subsets(members)
        for value in values:
            rows.create(**{name: members(value)}).full_clean()
        for wanted in values:
            for lookup, expected in [
                ("exact", [wanted]),
                ("has_any", [value for value in values if value & wanted]),
                ("has_all", [value for value in values if value & wanted == wanted]),
            ]:
                found = rows.filter(**{f"{name}__{lookup}": members(wanted)})
                assert (
                    list(found.order_by("id").values_list(name, flat=True)) == expected
                )
        assert rows.exclude(**{f"{name}__has_any": F(name)}).count() == 1
        for value in others:
            with refused():
                store(name, value)
            with raises(ValueError):
                rows.create(**{name: value})
            with raises(ValidationError):
                m.Grant(**{name: value}).full_clean()
        rows.all().delete()


def test_defaults_and_boundaries():
    row = rows.create(conform=7, eject=7, keep=7, huge=2**100 | 1)
    row.refresh_from_db()
    assert (row.gaps, row.optional, row.preset, row.preset_huge) == (
        0,
        None,
        10,
        2**100,
    )
    assert row.conform is m.Conform.A | m.Conform.B
    assert type(row.eject) is int and row.eject == 7
    assert isinstance(row.keep, m.Keep) and row.keep == 7
    with refused():
        store("conform", 7)
    store("keep", 64)


def test_fixtures_keep_every_bit():
    rows.create(eject=7, keep=7, huge=2**100 | 1)
    saved = list(rows.values())
    fixture = serializers.serialize("json", rows.all())
    rows.all().delete()
    for item in serializers.deserialize("json", fixture):
        item.save()
    assert list(rows.values()) == saved


def test_check_boxes_keep_what_they_show():
    rows.create(eject=7, keep=7, huge=2**100 | 1)
    saved = list(rows.values())
    admin = ModelAdmin(m.Grant, AdminSite())
    for Form in (modelform_factory(m.Grant, fields="__all__"), admin.get_form(None)):
        shown = Form(instance=rows.get())
        assert str(shown["gaps"]).count('type="checkbox"') == 2
        ticked = {
            field.name: [
                str(box.data["value"]) for box in field if box.data["selected"]
            ]
            for field in shown
        }
        form = Form(ticked, instance=rows.get())
        assert form.is_valid() and not form.has_changed(), form.errors
        form.save()
        assert list(rows.values()) == saved
        changed = Form({"gaps": ["2", "8"], "optional": ["2"]}).save(commit=False)
        assert (changed.gaps, changed.optional, changed.preset) == (10, 2, 0)
        assert all("gaps" in Form({"gaps": [bad]}).errors for bad in ("4", "x", "-2"))
