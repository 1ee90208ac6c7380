"""modelmap and django-enum choose the same column, except where django-enum is wrong."""

from columns import models as m
from django.db import connection
from django_enum import EnumField

# modelmap's column, then django-enum's.
FAULTS = {
    "below_i16": ("IntegerField", "SmallIntegerField"),
    "below_i32": ("BigIntegerField", "IntegerField"),
    "below_i64": ("BinaryField", "BigIntegerField"),
    "above_i64": ("BinaryField", "PositiveBigIntegerField"),
}


def test_columns_differ_only_at_the_known_faults():
    differences = {}
    for field in m.Columns._meta.fields[1:]:
        theirs = EnumField(getattr(m, field.name.title().replace("_", "")))
        ours, theirs = (
            (
                each.get_internal_type(),
                each.db_type(connection),
                getattr(each, "max_digits", None),
                getattr(each, "decimal_places", None),
            )
            for each in (field, theirs)
        )
        if ours != theirs:
            differences[field.name] = (ours[0], theirs[0])
    assert differences == FAULTS, differences


def test_enum_field_is_django_enums_own():
    row = m.Delegated.objects.create(status="draft", allowed=3)
    row.refresh_from_db()
    assert row.status is m.Status.DRAFT
    assert m.Delegated.objects.filter(allowed__has_all=m.Access.READ).exists()
    assert all(isinstance(field, EnumField) for field in m.Delegated._meta.fields[1:])
