from django.conf import settings
from django.core.validators import MaxValueValidator
from django.db import models


class Author(models.Model):
    """Somebody who writes."""

    name = models.CharField(max_length=40, unique=True, help_text="As printed.")
    user = models.OneToOneField(settings.AUTH_USER_MODEL, models.SET_NULL, null=True)

    def __str__(self):
        return self.name


class Book(models.Model):
    class Binding(models.TextChoices):
        HARD = "hard", "Hardback"
        SOFT = "soft"

    author = models.ForeignKey(Author, models.PROTECT, related_name="books")
    editors = models.ManyToManyField(Author, blank=True)
    binding = models.CharField(max_length=8, choices=Binding, default=Binding.SOFT)
    pages = models.PositiveSmallIntegerField(validators=[MaxValueValidator(2000)])
    price = models.DecimalField(max_digits=6, decimal_places=2)
    added = models.DateTimeField(auto_now_add=True)
    details = models.JSONField(default=dict)

    class Meta:
        ordering = ["-added"]
        indexes = [models.Index(fields=["binding", "pages"])]
        constraints = [
            models.CheckConstraint(condition=models.Q(price__gte=0), name="not_negative")
        ]
