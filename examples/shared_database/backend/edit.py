"""Django's turn: reads what Rust wrote, and changes it."""

from datetime import datetime, timedelta, timezone
from decimal import Decimal
from uuid import UUID

import django

MOMENT = datetime(2030, 1, 31, 9, 30, 0, 123456, timezone.utc)
SAMPLE = {
    "id": UUID("67e55044-10b1-426f-9247-bb680e5fe0c8"),
    "flag": True,
    "small": -(2**15),
    "medium": 2**31 - 1,
    "large": -(2**63),
    "small_non_zero": -1,
    "medium_non_zero": 2,
    "large_non_zero": 3,
    "tiny": -128,
    "unsigned": 2**32 - 1,
    "single": 1.5,
    "double": 0.1,
    "text": "naïve 'text' 🦀",
    "short_text": "A-1",
    "missing": None,
    "blob": b"\x00\xff",
    "address": "2001:db8::1",
    "price": Decimal("19.99"),
    "amount": Decimal("-123456789012345678.0123456789"),
    "chrono_date": MOMENT.date(),
    "chrono_time": MOMENT.time(),
    "chrono_moment": MOMENT,
    "chrono_naive": MOMENT,
    "chrono_span": timedelta(minutes=-90),
    "time_date": MOMENT.date(),
    "time_time": MOMENT.time(),
    "time_moment": MOMENT,
    "time_naive": MOMENT,
    "time_span": timedelta(hours=36),
    "std_span": timedelta(microseconds=1),
    "document": {"list": [1, None]},
    "point": {"x": 1, "y": -2},
    "numbers": [1, 2],
    "access": 9,
}


def main() -> None:
    django.setup()
    from lab import models

    stored = models.Sample.objects.values().get()
    assert stored == SAMPLE, stored
    sample = models.Sample.objects.get(access__has_all=models.Access.SHARE)
    sample.missing = "found"
    sample.price *= 2
    sample.access |= models.Access.WRITE
    sample.full_clean()
    sample.save()

    task = models.Task.objects.get(project__name="Launch", tags__name="urgent")
    changes = {
        "status": (models.Status.DRAFT, models.Status.IN_REVIEW),
        "previous": (None, models.Status.DRAFT),
        "history": ([models.Status.DRAFT], list(models.Status)),
        "priority": (models.Priority.LOW, models.Priority.HIGH),
        "altitude": (models.Altitude.TRENCH, models.Altitude.SUMMIT),
        "quota": (models.Quota.SMALL, models.Quota.LARGE),
        "horizon": (models.Horizon.PAST, models.Horizon.FUTURE),
        "zoom": (models.Zoom.FAR, models.Zoom.NEAR),
        "fee": (models.Fee.REBATE, models.Fee.FULL),
        "edition": (models.Edition.FIRST, models.Edition.SECOND),
        "shift": (models.Shift.EARLY, models.Shift.LATE),
        "launch": (models.Launch.MOON, models.Launch.MARS),
        "delay": (models.Delay.AHEAD, models.Delay.BEHIND),
        "colour": (models.Colour.RED, models.Colour.BLUE),
        "access": (models.Access.READ, models.Access.READ | models.Access.SHARE),
    }
    for field, (old, new) in changes.items():
        assert getattr(task, field) == old, (field, getattr(task, field))
        setattr(task, field, new)
    task.full_clean()
    task.save()
    task.tags.add(models.Tag.objects.get(name="public"))


if __name__ == "__main__":
    main()
