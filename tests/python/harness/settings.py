"""Settings of the scratch project in the current folder."""

import hashlib
import os
import runpy
from pathlib import Path

PROJECT = Path.cwd()
OWN_APPS = sorted(config.parent.name for config in PROJECT.glob("*/apps.py"))


def database():
    name = "modelmap_" + hashlib.sha256(bytes(PROJECT)).hexdigest()[:16]
    kind = os.environ["HARNESS_DATABASE"]
    if kind == "sqlite":
        return {
            "ENGINE": "django.db.backends.sqlite3",
            "NAME": PROJECT / "db.sqlite3",
            "OPTIONS": {"init_command": "PRAGMA synchronous = OFF"},
        }
    if kind == "postgres":
        return {
            "ENGINE": "django.db.backends.postgresql",
            "NAME": name,
            "HOST": os.environ["MODELMAP_TEST_POSTGRES"],
            "PORT": 5432,
            "USER": "postgres",
        }

    import pymysql

    pymysql.install_as_MySQLdb()
    return {
        "ENGINE": "django.db.backends.mysql",
        "NAME": name,
        "HOST": os.environ["MODELMAP_TEST_MARIADB"],
        "USER": "root",
        # Otherwise the connection's collation would differ from the columns'.
        "OPTIONS": {"charset": "utf8mb4", "collation": "utf8mb4_nopad_bin"},
    }


DATABASES = {"default": database()}
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"
INSTALLED_APPS = [
    "django.contrib.contenttypes",
    "django.contrib.auth",
    *os.environ["HARNESS_APPS"].split(),
    *OWN_APPS,
]
MEDIA_ROOT = PROJECT / "media"
SECRET_KEY = "only for tests"
SILENCED_SYSTEM_CHECKS = os.environ["HARNESS_SILENCED"].split()
TIME_ZONE = "UTC"

if (PROJECT / "local_settings.py").exists():
    local = runpy.run_path("local_settings.py")
    globals().update({name: local[name] for name in local if name.isupper()})
