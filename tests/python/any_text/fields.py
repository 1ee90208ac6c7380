"""A field class with an argument of its own."""

from django.db import models


class Noted(models.TextField):
    def __init__(self, *args, note="", **kwargs):
        self.note = note
        super().__init__(*args, **kwargs)
