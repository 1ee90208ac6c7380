"""Field classes and bases of the kinds that published packages have."""

import datetime
import zoneinfo

from django.conf import SettingsReference
from django.contrib.contenttypes.fields import GenericForeignKey
from django.db import models

ZONES = sorted(zoneinfo.available_timezones())


def years():
    this_year = datetime.datetime.now(datetime.timezone.utc).year
    return [(year, str(year)) for year in range(2020, this_year + 1)]


class Attached(models.Model):
    content_type = models.ForeignKey("contenttypes.ContentType", models.CASCADE)
    object_id = models.BigIntegerField()
    subject = GenericForeignKey()

    class Meta:
        abstract = True


class SerialField(models.IntegerField):
    def db_type(self, connection):
        return "bigint"


class RateField(models.DecimalField):
    """Keeps its digits, its column and more out of migrations."""

    def __init__(self, enum=None):
        super().__init__(max_digits=14, decimal_places=12, db_column="the_rate")

    def deconstruct(self):
        return *super().deconstruct()[:2], [], {"enum": "rates"}


class NameKey(models.ForeignKey):
    def __init__(self, *args, **kwargs):
        super().__init__(*args, **{**kwargs, "to_field": "name"})

    def deconstruct(self):
        name, path, args, kwargs = super().deconstruct()
        setting = SettingsReference("name", "KEY_FIELD")
        return name, path, args, {**kwargs, "to_field": setting}


class Links(models.ManyToManyField):
    """Refuses `blank`, so the import has to repeat its call."""

    def __init__(self, to, db_table):
        super().__init__(to, db_table=db_table, related_name="+")

    def deconstruct(self):
        name, path, _, kwargs = super().deconstruct()
        return name, path, [], {"to": kwargs["to"], "db_table": self.db_table}
