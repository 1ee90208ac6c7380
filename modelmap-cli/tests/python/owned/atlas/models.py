"""PostgreSQL's own column types."""

from django.contrib.postgres import fields as postgres
from django.contrib.postgres.search import SearchVector, SearchVectorField
from django.db import models

from . import fields


class Region(models.Model):
    path = fields.PathField(primary_key=True)


class Survey(models.Model):
    title = models.TextField()
    pages = postgres.IntegerRangeField()
    bytes = postgres.BigIntegerRangeField(null=True)
    prices = postgres.DecimalRangeField(null=True)
    days = postgres.DateRangeField(null=True)
    hours = postgres.DateTimeRangeField(null=True)
    facts = postgres.HStoreField(default=dict)
    words = SearchVectorField(null=True)
    stems = models.GeneratedField(
        expression=SearchVector("title", config="english"),
        output_field=SearchVectorField(),
        db_persist=True,
    )
    centre = fields.PointField(null=True)
    corner = fields.PointField(null=True)
    bits = fields.BitsField(null=True)
    network = fields.NetworkField(null=True)
    host = models.GenericIPAddressField(null=True)
    sizes = fields.ListField(models.CharField(max_length=2), default=list)
    grid = postgres.ArrayField(postgres.ArrayField(models.IntegerField(), 2), null=True)
    gaps = postgres.ArrayField(postgres.IntegerRangeField(), null=True)
    regions = models.ManyToManyField(Region)
