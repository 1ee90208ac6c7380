"""The Rust program makes the database, and names it in the environment."""

import os

DATABASES = {
    "default": {
        "ENGINE": "django.db.backends.postgresql",
        "NAME": os.environ["DATABASE_NAME"],
        "HOST": os.environ["MODELMAP_TEST_POSTGRES"],
        "PORT": 5432,
        "USER": "postgres",
    }
}
INSTALLED_APPS = ["django.contrib.postgres", "lab"]
TIME_ZONE = "UTC"
