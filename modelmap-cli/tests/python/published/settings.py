"""Every app with models in django.contrib, wagtail, django-allauth and django-taggit."""

SECRET_KEY = "test"
STATIC_URL = "/static/"
SITE_ID = 1
CONTRIB = [
    "admin",
    "auth",
    "contenttypes",
    "flatpages",
    "redirects",
    "sessions",
    "sites",
]
WAGTAIL = [
    "admin",
    "documents",
    "embeds",
    "images",
    "search",
    "users",
    "contrib.forms",
    "contrib.redirects",
    "contrib.search_promotions",
    "contrib.simple_translation",
]
ALLAUTH = ["account", "idp.oidc", "mfa", "socialaccount", "usersessions"]
INSTALLED_APPS = [
    *(f"django.contrib.{app}" for app in CONTRIB),
    "wagtail",
    *(f"wagtail.{app}" for app in WAGTAIL),
    "allauth",
    *(f"allauth.{app}" for app in ALLAUTH),
    "taggit",
]
MIDDLEWARE = ["allauth.account.middleware.AccountMiddleware"]
DATABASES = {"default": {"ENGINE": "django.db.backends.sqlite3", "NAME": ":memory:"}}
