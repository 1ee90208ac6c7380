from django.db import models
from mptt.models import MPTTModel, TreeForeignKey
from simple_history.models import HistoricalRecords


class Genre(MPTTModel):
    name = models.CharField(max_length=50, unique=True)
    parent = TreeForeignKey("self", models.CASCADE, "children", null=True, blank=True)

    class MPTTMeta:
        order_insertion_by = ("name",)


class Poll(models.Model):
    history = HistoricalRecords()
    question = models.CharField(max_length=200)
    genre = models.ForeignKey(Genre, models.CASCADE)


class Tracked(models.Model):
    note = models.TextField(default="")
    history = HistoricalRecords(inherit=True)

    class Meta:
        abstract = True


class Vote(Tracked):
    count = models.IntegerField(default=0)


class Answer(models.Model):
    poll = models.ForeignKey(Poll, models.CASCADE)
    text = models.TextField()
    closed = models.DateTimeField(null=True)
    price = models.DecimalField(max_digits=5, decimal_places=2)
    token = models.UUIDField()
    extra = models.JSONField(default=dict)
    votes = models.ManyToManyField(Vote)
    similar = models.ManyToManyField("self")
