from django.db import models


class Greeting:
    def save(self, *arguments, **options):
        self.greeted = True
        super().save(*arguments, **options)


class Place(Greeting, models.Model):
    name = models.CharField(max_length=40)

    class Meta:
        db_table = "places"
        ordering = ("name",)


class Restaurant(Place):
    stars = models.PositiveSmallIntegerField(default=1)

    def save(self, *arguments, **options):
        self.name = self.name.title()
        super(Restaurant, self).save(*arguments, **options)  # noqa: UP008


class Cheap(Restaurant):
    class Meta:
        proxy = True
        ordering = ("stars",)
