from harness import settings

DATABASES = settings.DATABASES
DEFAULT_AUTO_FIELD = settings.DEFAULT_AUTO_FIELD
PROJECT = settings.PROJECT
SECRET_KEY = settings.SECRET_KEY
TIME_ZONE = "UTC"
USE_I18N = False

# Each step installs the apps of its series.
INSTALLED_APPS = []
if DATABASES["default"]["ENGINE"].endswith("postgresql"):
    INSTALLED_APPS.append("django.contrib.postgres")
if DATABASES["default"]["ENGINE"].endswith("sqlite3"):
    DATABASES["default"]["OPTIONS"]["init_command"] += "; PRAGMA journal_mode = MEMORY"
