from django.contrib.auth.models import AbstractUser
from django.db import models
from django.utils.translation import gettext_lazy as _


class Member(AbstractUser):
    first_name = None
    email = models.EmailField(_("email address"), unique=True)
    level = models.IntegerField(
        _("level"), choices=[(1, "1")], help_text="Raw", default=1
    )
    timezone = models.CharField(max_length=40, default="UTC")
