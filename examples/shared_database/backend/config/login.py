"""Gives the user `admin` a new random password, and prints it."""

import os
import secrets

import django
from django.contrib.auth import get_user_model

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "config.settings")
django.setup()

password = secrets.token_urlsafe(12)
user, _ = get_user_model().objects.update_or_create(
    username="admin", defaults={"is_staff": True, "is_superuser": True}
)
user.set_password(password)
user.save()
print(f"User:     admin\nPassword: {password}")
