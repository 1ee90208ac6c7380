# ruff: noqa: RUF012
from django.contrib.auth.models import Group
from django.db import models
from library.models import Book, Owner


class Branch(Owner):
    parent = models.ForeignKey("self", models.SET_NULL, null=True, blank=True)


class NewBook(Book):
    class Meta:
        proxy = True
        ordering = ["title"]


class Team(Group):
    class Meta:
        proxy = True
