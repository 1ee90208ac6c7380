"""An app that the import is not asked for."""

# ruff: noqa: RUF012
from django.db import models


class Place(models.Model):
    name = models.CharField(max_length=20, unique=True)

    class Meta:
        ordering = ["-name"]


class Unrelated(models.Model):
    pass
