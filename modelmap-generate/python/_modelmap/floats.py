"""Keeps large floats in PostgreSQL's `jsonb`, which makes an integer of `1e+16`."""

import decimal
import json
import re
from typing import Any

from django.db.models import Value
from django.db.models.functions import Cast

from .limits import within
from .rows import is_json

# From here on, Python writes a float with an exponent.
LARGE = 1e16
STRING_OR_EXPONENT = re.compile(r'"(?:[^"\\]|\\.)*"|(-?[\d.]+e\+\d+)')


def keep_floats(row: Any, using: str) -> None:
    """Writes such JSON again, after `save()` and its signals have seen the plain value."""
    for field in row._meta.concrete_fields:
        value = (
            getattr(row, field.attname)
            if is_json(field) and not field.generated
            else None
        )
        if any(
            isinstance(part, float) and abs(part) >= LARGE for part, _ in within(value)
        ):
            text = Cast(Value(without_exponents(field, value)), field)
            type(row)._base_manager.using(using).filter(pk=row.pk).update(
                **{field.name: text}
            )


def without_exponents(field: Any, value: Any) -> Any:
    if value is None:
        return None
    if hasattr(field, "base_field"):
        return [without_exponents(field.base_field, item) for item in value]
    return STRING_OR_EXPONENT.sub(
        lambda found: f"{decimal.Decimal(found[1]):.1f}" if found[1] else found[0],
        json.dumps(value, cls=field.encoder),
    )
