from django.db import models

from shop.models import Place

bases = "taken"


class Invoice(models.Model):
    total = models.DecimalField("Größe", max_digits=8, decimal_places=2)  # brüt
    number = models.CharField(max_length=8, primary_key=True)


class Office(Place):
    floor = models.IntegerField(default=0)
    plan = models.JSONField(default=dict)
