"""Tells what a person changed from what another program changed meanwhile."""

import contextlib
import copy
import json
from collections.abc import Collection, Iterable
from typing import Any

from django import forms
from django.db import connections, models, router
from django.db.models.signals import pre_save
from django.utils.crypto import salted_hmac
from django.utils.html import format_html

from .form_fields import own_widget


def with_line_feeds(text: str) -> str:
    return text.replace("\r\n", "\n").replace("\r", "\n")


def _as_sent(widget: Any, value: Any) -> Any:
    """One form for a value that a widget shows, and for what a browser sends back."""
    if isinstance(widget, forms.MultiWidget):
        parts: Any = (
            value if isinstance(value, list | tuple) else widget.decompress(value)
        )
        return list(map(_as_sent, widget.widgets, parts))
    if isinstance(widget, forms.CheckboxInput):
        return bool(value)
    shown = widget.format_value(value)
    if isinstance(shown, list):
        return sorted(item for item in map(str, shown) if item)
    # A browser sends CRLF from a text area, and no line end from an input.
    text = with_line_feeds("" if shown is None else str(shown))
    return text if isinstance(widget, forms.Textarea) else text.replace("\n", "")


def digest(field: Any, value: Any) -> str:
    """Keyed, since the page must not give a secret away."""
    text = json.dumps(_as_sent(own_widget(field), value))
    return salted_hmac("modelmap.seen", text, algorithm="sha256").hexdigest()[:16]


class Seen:
    """What a form showed when its page was opened. The page keeps it in one input.

    That is a digest of each field, and the keys of each many-to-many field.
    """

    def __init__(self, form: Any) -> None:
        self.name = form.add_prefix("_seen")
        self.fields: dict[str, Any] = {}
        with contextlib.suppress(TypeError, ValueError):
            self.fields = dict(json.loads(form.data.get(self.name)))

    def render(self) -> str:
        text = json.dumps(self.fields, separators=(",", ":"))
        return format_html(
            '<input type="hidden" name="{}" value="{}">', self.name, text
        )


def lock(model: Any, keys: Iterable[Any]) -> bool:
    """Keeps other writers from the rows until the transaction ends, if it can."""
    using = router.db_for_write(model)
    connection = connections[using]
    if not connection.in_atomic_block or not connection.features.has_select_for_update:
        return False
    no_key = connection.features.has_select_for_no_key_update
    rows = model._base_manager.using(using).filter(pk__in=keys).order_by("pk")
    return bool(rows.select_for_update(no_key=no_key))


def _state(value: Any) -> Any:
    if isinstance(value, models.fields.files.FieldFile):
        return value.name
    return copy.deepcopy(value) if isinstance(value, list | dict) else value


def _fills_itself(column: Any) -> bool:
    """Whether saving gives the field a value, as `auto_now` does."""
    if hasattr(column, "before_save"):
        return column.before_save is not None
    is_djangos = type(column).pre_save.__module__.startswith("django.")
    return getattr(column, "auto_now", False) or not is_djangos


class Snapshot:
    """The columns of a row as they were read, so that only changes are written."""

    def __init__(self, row: models.Model) -> None:
        self.columns = {
            column: _state(vars(row)[column.attname])
            for column in row._meta.concrete_fields
            if column.attname in vars(row) and column not in row._meta.pk_fields
        }

    def save(self, row: Any, changed: Collection[str]) -> None:
        values = vars(row)
        same = [
            column
            for column, before in self.columns.items()
            if column.name not in changed
            and not (column.primary_key or _fills_itself(column))
            and _state(values.get(column.attname, before)) == before
        ]
        # A receiver may set any field, after Django has chosen which to write.
        if row._state.adding or pre_save.has_listeners(type(row)):
            row.save()
            return
        # Django writes only the fields that are loaded. Unlike `update_fields`, that
        # also writes whatever a hand-written `save()` sets.
        related = row._state.fields_cache
        unloaded = {
            f.attname: values.pop(f.attname) for f in same if f.attname in values
        }
        cached = {f.name: related.pop(f.name) for f in same if f.name in related}
        written = (f for f in self.columns if f.attname in values and not f.generated)
        has_changes = any(not column.primary_key for column in written)
        try:
            row.save(**({} if has_changes else {"update_fields": []}))
        finally:
            for column in (column for column in same if not column.generated):
                if column.attname in unloaded.keys() - values.keys():
                    values[column.attname] = unloaded[column.attname]
                    if column.name in cached:
                        related[column.name] = cached[column.name]
