from django.contrib.auth.models import AbstractUser
from django.db import models
from django.utils.translation import gettext_lazy as _


class Member(AbstractUser):
    first_name = None
    email = models.EmailField(_("email address"), unique=True)
    timezone = models.CharField(max_length=40, default="UTC")
