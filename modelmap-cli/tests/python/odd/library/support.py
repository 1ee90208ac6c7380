"""Code that lives outside models.py, and so survives its replacement."""

from django.db import models


def next_number():
    return 7


def cover_path(instance, name):
    return f"covers/{name}"


def not_odd(value):
    return value


def sizes():
    return [("s", "Small")]


class Shouting:
    def shout(self):
        return self.title.upper()


class Stamped(models.Model):
    created = models.DateTimeField(auto_now_add=True)

    class Meta:
        abstract = True

    def age(self):
        return 0


class BookQuerySet(models.QuerySet):
    pass


class ShelfManager(models.Manager):
    use_in_migrations = True

    def __init__(self, floor):
        super().__init__()
        self.floor = floor


class ColourField(models.CharField):
    """Sets `null` and `blank` itself, and fails if it is given them."""

    def __init__(self, **kwargs):
        super().__init__(max_length=7, null=True, blank=True, **kwargs)

    def deconstruct(self):
        name, path, args, kwargs = super().deconstruct()
        del kwargs["max_length"], kwargs["null"], kwargs["blank"]
        return name, path, args, kwargs


class UnitField(models.FloatField):
    def __init__(self, unit, *, places=2, **kwargs):
        self.unit, self.places = unit, places
        super().__init__(**kwargs)

    def deconstruct(self):
        name, path, _, kwargs = super().deconstruct()
        return name, path, [self.unit], {**kwargs, "places": self.places}


class Sealed(models.BinaryField):
    """Migrations make it with a function, which takes fewer arguments than the class."""

    def __init__(self, inner, **kwargs):
        self.inner = inner
        super().__init__(**{**kwargs, "null": inner.null})

    def deconstruct(self):
        return self.name, f"{__name__}.sealed", [self.inner], {}


def sealed(inner):
    return Sealed(inner)


class NamedKey(models.ForeignKey):
    pass


class WithoutUsername:
    username = groups = user_permissions = None
    USERNAME_FIELD = "email"
