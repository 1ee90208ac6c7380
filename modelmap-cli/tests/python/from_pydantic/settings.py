SECRET_KEY = "test"
INSTALLED_APPS = ["from_pydantic"]
DATABASES = {"default": {"ENGINE": "django.db.backends.sqlite3", "NAME": ":memory:"}}
