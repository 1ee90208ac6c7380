"""The apps of the current series, which are in the working directory."""

import shutil
from pathlib import Path

from .schema import APPS


def present_apps():
    return [app for app in APPS if Path(app).exists()]


def migration_files():
    paths = (path for app in APPS for path in Path(app, "migrations").rglob("*"))
    return {path: path.read_bytes() for path in paths if path.is_file()}


def take_back(apps, files):
    """Deletes the other apps and the other migrations, but not what lies beside those."""
    for app in set(present_apps()) - set(apps):
        shutil.rmtree(app)
    for path in migration_files().keys() - files.keys():
        if path.parent.name == "migrations":
            path.unlink()


def keep(name):
    """Copies the project as it is now, to be looked at."""
    copy = Path("wrong", name)
    shutil.copytree(".", copy, ignore=shutil.ignore_patterns("wrong"))
    return copy.resolve()
