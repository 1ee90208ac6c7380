from django.contrib.postgres.fields import ArrayField
from django.db import models


class PointField(models.Field):
    def db_type(self, connection):
        return "point"


class BitsField(models.Field):
    def db_type(self, connection):
        return "bit(4)"


class NetworkField(models.Field):
    def db_type(self, connection):
        return "inet"


class PathField(models.TextField):
    def db_type(self, connection):
        return "ltree"


class ListField(ArrayField):
    pass
