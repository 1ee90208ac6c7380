"""An app with nothing but an abstract model."""

from django.conf import settings
from django.db import models
from django.utils import timezone


class Stamped(models.Model):
    created = models.DateTimeField(default=timezone.now)
    author = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.SET_NULL, "%(class)s_made", null=True
    )

    class Meta:
        abstract = True
        ordering = ("-created",)

    def year(self) -> int:
        return self.created.year
