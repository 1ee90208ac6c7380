SECRET_KEY = "test"
INSTALLED_APPS = [
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.admin",
    "shop",
    "site_apps.core",
    "site_apps.people",
    "billing_app",
]
SILENCED_SYSTEM_CHECKS = [f"admin.E{number}" for number in range(400, 412)]
DATABASES = {"default": {"ENGINE": "django.db.backends.sqlite3", "NAME": "db.sqlite3"}}
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"
AUTH_USER_MODEL = "people.Member"
CODE_LENGTH = 12
