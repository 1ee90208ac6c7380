import os

from django.contrib.postgres.fields import ArrayField
from django.db import models

os.write(1, b"the models are loading\n")


def next_number():
    return 1


class Visible(models.Manager):
    pass


class Note(models.Model):
    LIMIT = 3

    number = models.IntegerField(default=next_number)
    lines = ArrayField(models.TextField(null=True), null=True)
    tags = ArrayField(models.CharField(max_length=9), size=3, default=list)

    objects = models.Manager()
    visible = Visible()

    def publish(self):
        return self.number
