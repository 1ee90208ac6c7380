"""Settings for the admin on localhost.

Before you put it on a server, run `manage.py check --deploy`.
"""

import os
import secrets
from pathlib import Path

from .database import database

BASE_DIR = Path(__file__).resolve().parent.parent
# The folder of the Rust package, where the search for `.env` begins.
RUST_DIR = (BASE_DIR / "..").resolve()


def generated_apps() -> list[str]:
    """The apps that `cargo build` has written into this folder."""
    files = BASE_DIR.glob("[!.]*/*.py")
    stamp = b"\n# modelmap: format="
    return sorted({file.parent.name for file in files if stamp in file.read_bytes()})


def secret_key() -> str:
    """Made on first use, in a file that git ignores."""
    file = BASE_DIR / ".secret_key"
    if not file.exists() or not file.read_text():
        file.touch(mode=0o600)
        file.write_text(secrets.token_urlsafe(50))
    return file.read_text()


SECRET_KEY = os.environ.get("DJANGO_SECRET_KEY") or secret_key()
# A debug page shows the environment, and with it the password in DATABASE_URL.
DEBUG = False
ALLOWED_HOSTS = ["127.0.0.1", "localhost"]

DATABASES = {"default": database(RUST_DIR, fallback=BASE_DIR / "db.sqlite3")}
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"

INSTALLED_APPS = [
    "django.contrib.admin",
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.messages",
    "django.contrib.sessions",
    "django.contrib.staticfiles",
    *generated_apps(),
]
if DATABASES["default"]["ENGINE"] == "django.db.backends.postgresql":
    INSTALLED_APPS.append("django.contrib.postgres")

MIDDLEWARE = [
    "django.middleware.security.SecurityMiddleware",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
]
ROOT_URLCONF = "modelmap_project.urls"
TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "APP_DIRS": True,
        "OPTIONS": {
            "context_processors": [
                "django.template.context_processors.request",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
            ]
        },
    }
]

STATIC_URL = "static/"
MEDIA_URL = "media/"
MEDIA_ROOT = BASE_DIR / ".media"
TIME_ZONE = "UTC"

# Without DEBUG, Django would only send errors by mail.
LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "handlers": {"errors": {"class": "logging.StreamHandler", "level": "ERROR"}},
    "root": {"handlers": ["errors"]},
}
