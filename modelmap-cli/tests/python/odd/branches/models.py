# ruff: noqa: RUF012
from django.contrib.auth.models import AbstractUser, Group
from django.db import models
from library.models import Book, Owner
from library.support import WithoutUsername


class Branch(Owner):
    parent = models.ForeignKey("self", models.SET_NULL, null=True, blank=True)


class NewBook(Book):
    class Meta:
        proxy = True
        ordering = ["title"]


class Team(Group):
    class Meta:
        proxy = True


class Site(models.Model):
    site_id = models.AutoField(primary_key=True)


class Till(models.Model):
    till_id = models.AutoField(primary_key=True)


class Kiosk(Site, Till):
    pass


class Right(models.Model):
    delete = models.BooleanField(default=False)
    self = models.IntegerField(default=0)
    b = models.BooleanField(default=False)
    mask = models.BinaryField(default=b"\xff")
    gt = models.IntegerField(default=0)
    models, after = models.ManyToManyField(Site), models.IntegerField(default=0)


class Clerk(WithoutUsername, AbstractUser):
    email = models.EmailField(unique=True)
