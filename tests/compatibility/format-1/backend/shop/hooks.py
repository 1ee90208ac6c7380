"""The hand-written Python that the models name."""

import dataclasses

from django.core.files.storage import default_storage
from django.db import models


@dataclasses.dataclass
class Shelf:
    aisle: str
    bay: str


def parse_shelf(text):
    return Shelf(*text.split("-"))


def dump_shelf(shelf):
    return f"{shelf.aisle}-{shelf.bay}"


def keep(instance, add, value):
    return value


def accept(value):
    pass


def storage():
    return default_storage


class PaddedField(models.TextField):
    def __init__(self, *args, width, **options):
        self.width = width
        super().__init__(*args, **options)

    def deconstruct(self):
        name, path, args, options = super().deconstruct()
        return name, path, args, {**options, "width": self.width}


class Open(models.Manager):
    def get_queryset(self):
        return super().get_queryset().filter(is_open=True)


class Greeting:
    def greet(self):
        return f"Hello, {self.full_name}"


class Counting:
    list_max_show_all = 77
