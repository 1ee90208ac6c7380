"""Form fields and widgets, where Django's own would change or hide a value."""

import base64
import functools
import importlib
import json
import os
from collections.abc import Callable
from typing import Any

from django import forms
from django.contrib.admin import widgets
from django.core.exceptions import ValidationError
from django.db import models

from . import shapes

# What a select sends for the variant whose value is "", where "" stands for NULL.
EMPTY_VARIANT = '""'


class Base64Field(forms.CharField):
    """Django's own form field would show the `repr` of the bytes, and save that."""

    def prepare_value(self, value: Any) -> Any:
        is_binary = isinstance(value, (bytes, memoryview))
        return base64.b64encode(value).decode() if is_binary else value

    def to_python(self, value: Any) -> Any:
        text = "".join(str(self.prepare_value(value) or "").split())
        try:
            return base64.b64decode(text, validate=True)
        except ValueError as error:
            raise ValidationError("Enter Base64 text.", "invalid") from error

    def has_changed(self, initial: Any, data: Any) -> bool:
        return super().has_changed(self.to_python(initial), data)


class Preloaded(widgets.AutocompleteMixin):
    """Shows the rows that the form already holds, where Django would query for them."""

    rows: dict[str, models.Model] | None = None

    def optgroups(self: Any, name: str, value: Any, attr: Any = None) -> Any:
        if self.rows is None or {key for key in value if key} != self.rows.keys():
            return super().optgroups(name, value, attr)
        label = self.choices.field.label_from_instance
        choices = [(key, label(row)) for key, row in self.rows.items()]
        if not self.is_required and not self.allow_multiple_selected:
            choices.insert(0, ("", ""))
        options = [
            self.create_option(name, key, text, bool(key), index)
            for index, (key, text) in enumerate(choices)
        ]
        return [(None, options, 0)]


class Autocomplete(Preloaded, widgets.AutocompleteSelect):
    pass


class AutocompleteMultiple(Preloaded, widgets.AutocompleteSelectMultiple):
    pass


def lists_files(field: Any) -> bool:
    """Whether a `FilePathField` has a folder to offer files from."""
    return os.path.isdir(field.path() if callable(field.path) else field.path)


def own_widget(field: Any) -> Any:
    """The widget, without the links that the admin puts around a relation's."""
    return getattr(field.widget, "widget", field.widget)


def offer_empty_variant(form: Any, column: Any) -> None:
    """Django takes "" for no choice at all, even if it is one of the choices."""
    field = form.fields[column.name]
    if not isinstance(field, forms.TypedChoiceField) or "" not in dict(
        column.flatchoices
    ):
        return
    field.required = False
    if not column.null:
        return
    coerce, choices = field.coerce, column.flatchoices
    field.coerce = lambda value: "" if value == EMPTY_VARIANT else coerce(value)
    field.choices = [("", "---------"), *((v or EMPTY_VARIANT, x) for v, x in choices)]
    if form.get_initial_for_field(field, column.name) == "":
        form.initial[column.name] = EMPTY_VARIANT


def _shape(column: Any) -> Any:
    """What Rust reads from the column, if a struct declares it."""
    meta = column.model._meta
    name = f"{meta.app_config.name}._modelmap.declared"
    try:
        declared = importlib.import_module(name).MODELS
    except ModuleNotFoundError as error:
        if not name.startswith(error.name or name):
            raise
        return None
    fields = declared.get(meta.object_name, {}).get("fields", {})
    return fields.get(column.name, {}).get("shape")


@functools.cache
def _checker(model: Any, name: str, sure: bool) -> Callable[[Any], str | None]:
    shape = _shape(model._meta.get_field(name))
    return shapes.checker(shape, sure=sure) if shape else lambda value: None


def check_readable(column: Any, value: Any, stored: Any) -> None:
    """Raises unless Rust can read `value`, which is to replace `stored`."""
    sure, possible = (_checker(column.model, column.name, x) for x in (True, False))
    if isinstance(column, models.JSONField):
        try:
            # A custom encoder may take more than JSON's own types.
            value = json.loads(json.dumps(value, cls=column.encoder, allow_nan=False))
        except ValueError as error:
            raise ValidationError("JSON has no NaN or infinity.", "invalid") from error
    elif hasattr(column, "primitive"):
        value = column.primitive(value)
    # A spelling that needs a cargo feature is right if the row already has it.
    has_feature = sure(stored) and not possible(stored)
    if reason := (possible if has_feature else sure)(value):
        raise ValidationError(f"Rust could not read this: {reason}.", "unreadable")


def empty_collection(column: Any) -> Any:
    """`[]` or `{}` for JSON that Rust reads as a list of any length, or as a map."""
    node = _shape(column) or {}
    node = node["of"] if node.get("is") == "json" else {}
    empty: dict[Any, Any] = {"list": [], "map": {}}
    return None if node.get("length") else empty.get(node.get("is"))
