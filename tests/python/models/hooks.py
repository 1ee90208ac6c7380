"""The hand-written Python that the models refer to. It is copied to `app/hooks.py`."""

import json

from django.apps import apps
from django.core.files.storage import FileSystemStorage
from django.db import models


def currencies():
    return [("EUR", "Euro")]


def upload_path(instance, name):
    return f"by-hook/{name}"


def archive():
    return FileSystemStorage("archive")


def spare_owner():
    return apps.get_model("app.Owner").objects.get_or_create(pk=3)[0]


class SetEncoder(json.JSONEncoder):
    def default(self, o):
        return sorted(o)


class TupleDecoder(json.JSONDecoder):
    def decode(self, s):
        return tuple(super().decode(s))


class RepeatingField(models.TextField):
    def __init__(self, *args, times=1, **kwargs):
        self.times = times
        super().__init__(*args, **kwargs)

    def get_prep_value(self, value):
        return value * self.times


class Greeting:
    def greet(self):
        return f"Hello, {self.name}"


class Shouting:
    def save(self, **options):
        self.name = self.name.upper()
        super().save(**options)


class Active(models.Manager):
    def get_queryset(self):
        return super().get_queryset().filter(active=True)
