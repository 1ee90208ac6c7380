# ruff: noqa: RUF012
import datetime

from django.conf import settings
from django.contrib.auth.models import Group
from django.contrib.contenttypes.fields import GenericForeignKey, GenericRelation
from django.db import models
from django.utils import timezone
from estate.models import Place

from . import support
from .support import ZONES


class Depot(Place):
    zone = models.CharField(max_length=40, choices=[(it, it) for it in ZONES])
    opened = models.IntegerField(choices=support.years(), default=2020)
    staff = models.ManyToManyField(settings.AUTH_USER_MODEL, through="Shift")
    visitors = models.ManyToManyField(settings.AUTH_USER_MODEL, related_name="visited")
    neighbours = support.Links(Place, "depot_neighbours")


class Shift(models.Model):
    id = models.BigAutoField(primary_key=True)
    depot = models.ForeignKey(Depot, models.CASCADE)
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE)
    since = models.DateTimeField(default=timezone.now)
    length = models.DurationField(default=datetime.timedelta(hours=7, minutes=30))

    class Meta:
        order_with_respect_to = "depot_id"


class Crew(Group):
    class Meta:
        proxy = True


class Till(models.Model):
    number = models.AutoField(primary_key=True)


class Kiosk(Till, Place):
    pass


class CustomField(models.Model):
    class Level(models.IntegerChoices):
        LOW = -1
        HIGH = 10

    objects = models.IntegerField(default=0)
    level = models.IntegerField(choices=Level)
    size = models.CharField(max_length=1, choices={"S": "Small"}, blank=True)
    tint = models.CharField(max_length=4, choices={"red": "Red"}, null=True, blank=True)
    legacy = models.CharField(max_length=4, choices={"new": "New"}, default="new")
    place = support.NameKey(Place, models.CASCADE, related_name="%(app_label)s.field+")

    rows = models.Manager()


class ChoiceField(CustomField):
    pass


class Parcel(models.Model):
    label = models.CharField(max_length=5)
    serial = support.SerialField()
    rate = support.RateField()
    scan = models.FileField(blank=True)
    data = models.JSONField(default=dict)
    address = models.JSONField(null=True)
    tags = models.JSONField(default=list)
    double = models.GeneratedField(
        expression=models.F("serial") * 2,
        output_field=support.SerialField(),
        db_persist=True,
    )
    changed = models.DateTimeField(auto_now=True)
    notes = GenericRelation("Note")

    class Meta:
        ordering = ["-label", models.F("serial").desc()]


class Note(support.Attached):
    pass


class Reminder(Note):
    about = GenericForeignKey()
