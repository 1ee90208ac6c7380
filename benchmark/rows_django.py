"""Does one job of rows.py with Django's ORM, and leaves its time in the file `seconds`."""

import sys
import time
import uuid
from datetime import datetime, timedelta, timezone
from decimal import Decimal
from pathlib import Path
from typing import Any
from urllib.parse import parse_qs, urlsplit

import django
from django.apps import apps
from django.conf import settings
from django.core.management import call_command
from django.db import connection

START = datetime.fromtimestamp(1_900_000_000, timezone.utc) + timedelta(microseconds=1)


def database(url: str) -> dict[str, Any]:
    parts = urlsplit(url)
    if parts.scheme == "sqlite":
        return {"ENGINE": "django.db.backends.sqlite3", "NAME": parts.path}
    return {
        "ENGINE": "django.db.backends.postgresql",
        "NAME": parts.path[1:],
        "HOST": parse_qs(parts.query)["host"][0],
        "PORT": parts.port,
        "USER": parts.username,
    }


def values(number: int) -> dict[str, Any]:
    return {
        "customer": f"Customer {number}",
        "note": None if number % 3 else "Leave it at the door, and ring twice.",
        "quantity": number % 100,
        "price": Decimal(number % 100_000).scaleb(-2),
        "paid": number % 2 == 0,
        "placed": START + timedelta(seconds=number),
        "token": uuid.UUID(int=number * 0x9E37_79B9_7F4A_7C15),
        "status": "shipped" if number % 4 else "open",
        "tags": ["web", f"batch-{number % 10}"],
    }


def main(job: str, count: int, url: str) -> None:
    sys.path.insert(0, ".")
    settings.configure(DATABASES={"default": database(url)}, INSTALLED_APPS=["bench"])
    django.setup()
    model = apps.get_model("bench", "Sale")
    if job == "migrate":
        call_command("makemigrations", verbosity=0)
        call_command("migrate", verbosity=0)
        return
    connection.ensure_connection()
    rows = [model(**values(n)) for n in range(count if job == "insert" else 0)]
    started = time.perf_counter()
    if job == "insert":
        model.objects.bulk_create(rows, batch_size=5000)
    else:
        rows = list(model.objects.order_by("pk"))
    Path("seconds").write_text(str(time.perf_counter() - started))
    assert len(rows) == count and rows[-1].pk


if __name__ == "__main__":
    main(sys.argv[1], int(sys.argv[2]), sys.argv[3])
