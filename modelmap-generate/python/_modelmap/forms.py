"""Forms that change only what a person changed, and write only what Rust can read."""

import base64
import functools
import os
from typing import Any

from django import forms
from django.contrib.admin import widgets
from django.core.exceptions import ValidationError
from django.db import models
from django.forms.models import BaseInlineFormSet
from django.utils.html import conditional_escape
from django.utils.translation import gettext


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


class ContainerField(forms.JSONField):
    """JSON that Rust reads as a `list`, a `dict`, or a `tuple` of a fixed length."""

    def __init__(self, *, container: type, **options: Any) -> None:
        super().__init__(**options)
        self.container = container

    def validate(self, value: Any) -> None:
        super().validate(value)
        is_object = self.container is dict
        if value is not None and not isinstance(value, dict if is_object else list):
            wanted = "object, in { }" if is_object else "list, in [ ]"
            raise ValidationError(f"Enter a JSON {wanted}.", "invalid")


class _Preloaded(widgets.AutocompleteMixin):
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


class Autocomplete(_Preloaded, widgets.AutocompleteSelect):
    pass


class AutocompleteMultiple(_Preloaded, widgets.AutocompleteSelectMultiple):
    pass


def lists_files(field: Any) -> bool:
    """Whether a `FilePathField` has a folder to offer files from."""
    return os.path.isdir(field.path() if callable(field.path) else field.path)


def _with_line_feeds(text: str) -> str:
    return text.replace("\r\n", "\n").replace("\r", "\n")


class Form(forms.ModelForm):  # type: ignore[type-arg]
    """The base of every form of the generated admin."""

    # What the database said when it refused these same values.
    refusal = ""

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        meta = self.instance._meta
        self._escape_help_texts()
        self._untouched: list[Any] = []
        for column in (*meta.concrete_fields, *meta.many_to_many):
            field: Any = self.fields.get(column.name)
            if field is None:
                continue
            if column.is_relation:
                self._preload(column, field)
            elif self.is_bound and not isinstance(field, forms.FileField):
                field.clean = functools.partial(self._clean, column, field.clean)
            if isinstance(field, forms.FilePathField):
                # The file may be gone, and the row must still be saved with its name.
                path = self.initial.get(column.name)
                if path and not field.valid_value(path):
                    field.choices = [*field.choices, (path, path)]  # type: ignore[misc]

    def _escape_help_texts(self) -> None:
        # Django takes them for HTML, but a doc comment means `Vec<u8>` as it stands.
        meta = self.instance._meta
        texts = {}
        for column in (*meta.concrete_fields, *meta.many_to_many):
            texts[column.name] = conditional_escape(column.help_text)
            field = self.fields.get(column.name)
            if field is not None and field.help_text == column.help_text:
                field.help_text = texts[column.name]
        # The admin looks here for the fields that are read-only.
        self._meta.help_texts = {**texts, **(self._meta.help_texts or {})}

    def _preload(self, column: Any, field: Any) -> None:
        widget = getattr(field.widget, "widget", field.widget)
        if not isinstance(widget, _Preloaded) or self.instance._state.adding:
            return
        if column.many_to_many:
            rows = self.initial.get(column.name, [])
        elif column.is_cached(self.instance):
            rows = [column.get_cached_value(self.instance)]
        else:
            return
        if all(row is None or isinstance(row, models.Model) for row in rows):
            keys = ((field.prepare_value(row), row) for row in rows if row is not None)
            widget.rows = {str(key): row for key, row in keys}

    def _is_untouched(self, column: Any, sent: Any) -> bool:
        bound = self[column.name]
        if isinstance(bound.initial, str) and type(bound.field) is forms.CharField:
            # A browser sends CRLF from a text area, and no line end from an input.
            shown = _with_line_feeds(bound.initial)
            if not isinstance(bound.field.widget, forms.Textarea):
                shown = shown.replace("\n", "")
            return _with_line_feeds(sent or "") == shown
        return not bound.field.has_changed(bound.initial, sent)

    def _clean(self, column: Any, clean: Any, sent: Any) -> Any:
        # A widget drops spaces, microseconds, and the difference of NULL and "".
        if not self.instance._state.adding and self._is_untouched(column, sent):
            self._untouched.append(column)
            return getattr(self.instance, column.attname)
        field = self.fields[column.name]
        if isinstance(field.widget, forms.Textarea) and isinstance(sent, str):
            sent = _with_line_feeds(sent)
        value = clean(sent)
        if column.null:
            return None if isinstance(sent, str) and not sent.strip() else value
        if value is not None:
            return value
        if isinstance(field, ContainerField) and field.container is not tuple:
            return field.container()
        if column.has_default() or column.has_db_default():
            return column.get_default()
        raise ValidationError(gettext("This field is required."), "required")

    def _get_validation_exclusions(self) -> set[str]:
        # Rust may have stored an empty value that a form would not take.
        stored = {
            column.name
            for column in self._untouched
            if not column.blank
            and getattr(self.instance, column.attname) in column.empty_values
        }
        return stored | set(super()._get_validation_exclusions())  # type: ignore[misc]

    def clean(self) -> Any:
        if self.refusal:
            self.add_error(None, f"The database refused this: {self.refusal}")
        return super().clean()

    def save(self, commit: bool = True) -> Any:
        for column in self._untouched:
            # Django reads JSON's null as None, and would write that back as NULL.
            # It leaves a field that is not loaded out of the UPDATE.
            is_json = isinstance(column, models.JSONField)
            if is_json and vars(self.instance).get(column.attname, ...) is None:
                del vars(self.instance)[column.attname]
        return super().save(commit)


def restore_null_files(form: Any) -> None:
    """Django writes "" for a missing file, which Rust reads as `Some("")`."""
    row = form.instance
    for column in row._meta.concrete_fields:
        if isinstance(column, models.FileField) and column.null:
            file = getattr(row, column.attname)
            if file.name is None or (not file and column.name in form.changed_data):
                rows = type(row)._base_manager.using(row._state.db).filter(pk=row.pk)
                rows.update(**{column.attname: None})


class InlineFormSet(BaseInlineFormSet):  # type: ignore[type-arg]
    """Also edits rows with a composite key, and keeps each row's key as it is."""

    model: Any

    def _get_to_python(self, field: Any) -> Any:
        if isinstance(field, models.CompositePrimaryKey):
            return lambda text: tuple(field.to_python(text))
        return super()._get_to_python(field)  # type: ignore[misc]

    def clean(self) -> None:
        super().clean()
        if not isinstance(self.model._meta.pk, models.CompositePrimaryKey):
            return
        # Django would write a new row over the one that has its key.
        taken = {form.instance.pk for form in self.initial_forms}
        for form in self.extra_forms:
            if form.errors or not form.has_changed():
                continue
            if not form.cleaned_data.get("DELETE"):
                if form.instance.pk in taken:
                    form.add_error(None, "Another row has this key.")
                taken.add(form.instance.pk)

    def add_fields(self, form: Any, index: int | None) -> None:
        super().add_fields(form, index)
        key, is_stored = self.model._meta.pk, not form.instance._state.adding
        if isinstance(key, models.CompositePrimaryKey):
            initial = key.value_to_string(form.instance) if is_stored else None
            form.fields[key.name] = forms.CharField(
                initial=initial, required=False, widget=forms.HiddenInput
            )
            for part in key.fields:
                # Django would save a changed key as a second row.
                if is_stored and part != self.fk and part.name in form.fields:
                    form.fields[part.name].disabled = True
        elif is_stored:
            form.fields[key.name].widget.attrs["readonly"] = True
