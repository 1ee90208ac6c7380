"""A project that Django keeps. `tests/rows` reads and writes its tables with the imported structs."""

SECRET_KEY = "test"
INSTALLED_APPS = [
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.postgres",
    "estate",
    "depot",
    "atlas",
]
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"
# The import never connects.
DATABASES = {"default": {"ENGINE": "django.db.backends.postgresql", "NAME": "absent"}}
