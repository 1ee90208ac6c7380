"""Forms that change only what a person changed, and write only what Rust can read."""

import contextlib
import functools
from collections.abc import Iterator
from typing import Any

from django import forms
from django.core.exceptions import ObjectDoesNotExist, ValidationError
from django.db import models
from django.forms.models import InlineForeignKeyField
from django.utils.html import conditional_escape, format_html
from django.utils.text import Truncator
from django.utils.translation import gettext

from . import form_fields
from .form_edits import Seen, Snapshot, digest, with_line_feeds

CONFLICT = (
    "This was changed{} after you opened the page."
    " Save again to replace that with your value."
)
GONE = "This row was deleted after you opened the page. Save again to go on without it."


class _BoundField(forms.BoundField):
    form: Any

    def is_withheld(self) -> bool:
        is_secret = getattr(self.field, "is_secret", False)
        return is_secret and not self.form.instance._state.adding

    def is_cleared(self) -> bool:
        return f"{self.html_name}-clear" in self.form.data

    def value(self) -> Any:
        if self.is_withheld() and not (self.form.is_bound and self.data):
            return ""
        return super().value()

    def as_widget(
        self, widget: Any = None, attrs: Any = None, only_initial: bool = False
    ) -> Any:
        has_secret = self.is_withheld() and self.initial not in (None, "", b"")
        if has_secret:
            hint = "Hidden. Leave this empty to keep it."
            attrs = {"placeholder": hint, "autocomplete": "off", **(attrs or {})}
        html = super().as_widget(widget, attrs, only_initial)
        if has_secret and not self.field.required:
            box = '{} <label><input type="checkbox" name="{}-clear"{}> {}</label>'
            state = " checked" if self.is_cleared() else ""
            html = format_html(box, html, self.html_name, state, gettext("Clear"))
        return format_html("{}{}", self.form.seen_input(self.name), html)


class Form(forms.ModelForm):  # type: ignore[type-arg]
    """The base of every form of the generated admin."""

    bound_field_class = _BoundField
    # What the database said when it refused these same values.
    refusal = ""
    # Set by a formset: the page has a row that the database no longer has.
    is_gone = False
    is_paged = False

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        self._escape_help_texts()
        self._seen, self._snapshot = Seen(self), Snapshot(self.instance)
        # For each many-to-many field: its cleaned value, what to add, what to remove.
        self._links: dict[str, tuple[Any, Any, Any]] = {}
        self._untouched: list[Any] = []
        for column, field in self._columns():
            if not self.instance._state.adding:
                field.show_hidden_initial = False
                self._turn_to_page(column, field)
                self._preload(column, field)
            if isinstance(field, forms.FilePathField):
                # The file may be gone, and the row must still be saved with its name.
                path = self.initial.get(column.name)
                if path and not field.valid_value(path):
                    field.choices = [*field.choices, (path, path)]  # type: ignore[misc]
            form_fields.offer_empty_variant(self, column)

    def _columns(self) -> Iterator[tuple[Any, Any]]:
        """The model's fields that a person edits, each with the form's."""
        meta = self.instance._meta
        for column in (*meta.concrete_fields, *meta.many_to_many):
            field = self.fields.get(column.name)
            is_key = column.primary_key and field and field.widget.is_hidden
            if (
                field
                and not (is_key or field.disabled)
                and not isinstance(field, InlineForeignKeyField | forms.FileField)
            ):
                yield column, field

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

    def _turn_to_page(self, column: Any, field: Any) -> None:
        rows = self.initial.get(column.name) or ()
        if hasattr(field, "pager") and len(rows) > field.pager.size:
            rows = getattr(self.instance, column.name).all()
            rows = rows.order_by(*rows.model._meta.ordering, "pk")
            rows, links = field.pager.page(rows, self.add_prefix(column.name))
            self.initial[column.name], self.is_paged = list(rows), True
            field.help_text = format_html("{} {}", links, field.help_text)

    def _preload(self, column: Any, field: Any) -> None:
        widget = form_fields.own_widget(field)
        if not isinstance(widget, form_fields.Preloaded):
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

    def _mark(self, name: str, value: Any) -> Any:
        """How `Seen` keeps a value that the field shows, or that a browser sent."""
        field = self.fields[name]
        if isinstance(field, forms.ModelMultipleChoiceField):
            return sorted(map(str, value or ()))
        return digest(field, value)

    def _stored(self, name: str) -> Any:
        return self._mark(name, self.fields[name].prepare_value(self[name].initial))

    def _shown(self, name: str) -> Any:
        stored, shown = self._stored(name), self._seen.fields.get(name)
        return shown if type(shown) is type(stored) else stored

    def seen_input(self, name: str) -> str:
        """Goes before the first field, since no template of the admin's has a place."""
        if self.instance._state.adding and not self.is_gone:
            return ""
        if next((column.name for column, _ in self._columns()), None) != name:
            return ""
        for column, _ in self._columns():
            name = column.name
            sent = self.is_gone and self._mark(name, self[name].data)
            self._seen.fields[name] = sent if self.is_gone else self._shown(name)
        return self._seen.render()

    def _is_untouched(self, name: str) -> bool:
        bound: Any = self[name]
        if getattr(bound.field, "is_secret", False):
            return not bound.data and not bound.is_cleared()
        sent = self._mark(name, bound.data)
        if sent == self._shown(name):
            return True
        if self.is_gone or isinstance(sent, list):
            return False
        # The person may have typed what is stored by now.
        if isinstance(bound.initial, str) and type(bound.field) is forms.CharField:
            return bool(sent == self._stored(name))
        return not bound.field.has_changed(bound.initial, bound.data)

    @functools.cached_property
    def changed_data(self) -> list[str]:
        if self.instance._state.adding and not self.is_gone:
            return super().changed_data
        own = {column.name for column, _ in self._columns()}
        others = () if self.is_gone else super().changed_data
        return [
            name
            for name in self.fields
            if (not self._is_untouched(name) if name in own else name in others)
        ]

    def full_clean(self) -> None:
        self.empty_permitted |= self.is_gone
        self._untouched = []
        fields = list(self._columns()) if self.is_bound else []
        # What the database or another program says of a field is known only here, so
        # the form stands in for each field's `clean`. `clean_<name>` follows as ever.
        for column, field in fields:
            step = self._clean_links if column.many_to_many else self._clean
            clean = functools.partial(type(field).clean, field)
            field.clean = functools.partial(step, column, clean)
        super().full_clean()

    def _clean(self, column: Any, clean: Any, sent: Any) -> Any:
        name, is_stored = column.name, not self.instance._state.adding
        # A widget drops spaces, microseconds, and the difference of NULL and "".
        if is_stored and self._is_untouched(name):
            with contextlib.suppress(ObjectDoesNotExist):
                value = getattr(self.instance, name)
                self._untouched.append(column)
                return value
        if is_stored and self._shown(name) != self._stored(name):
            self._seen.fields[name] = self._stored(name)
            raise ValidationError(CONFLICT.format(self._describe(column)), "conflict")
        if isinstance(self.fields[name].widget, forms.Textarea) and isinstance(
            sent, str
        ):
            sent = with_line_feeds(sent)
        value = clean(sent)
        is_blank = isinstance(sent, str) and not sent.strip()
        if column.is_relation:
            return value
        if column.null and (is_blank or value is None):
            return None
        if value is None and (value := form_fields.empty_collection(column)) is None:
            if column.has_default() or column.has_db_default():
                return column.get_default()
            raise ValidationError(gettext("This field is required."), "required")
        form_fields.check_readable(column, value, self.initial.get(name))
        return value

    def _describe(self, column: Any) -> str:
        bound = self[column.name]
        if getattr(bound.field, "is_secret", False) or bound.initial is None:
            return ""
        if column.is_relation:
            value = getattr(self.instance, column.name, "")
        else:
            value = bound.field.prepare_value(bound.initial)
            labels = {str(key): label for key, label in column.flatchoices}
            value = labels.get(str(value), value)
        return f" to “{Truncator(value).chars(200)}”"

    def _clean_links(self, column: Any, clean: Any, sent: Any) -> Any:
        """Applies what the person added and removed to the links as they are now."""
        if self.instance._state.adding:
            return clean(sent)
        field: Any = self.fields[column.name]
        shown, chosen = {*map(str, self._shown(column.name))}, {*(sent or ())}
        links, key = getattr(self.instance, column.name), field.to_field_name or "pk"
        added = list(clean(sorted(chosen - shown))) if chosen - shown else []
        try:
            removed = list(links.filter(**{f"{key}__in": shown - chosen}))
        except (TypeError, ValueError) as error:
            raise ValidationError(str(error), "invalid") from error
        kept = links.exclude(pk__in=[row.pk for row in removed]).values("pk")
        wanted = models.Q(pk__in=kept) | models.Q(pk__in=[row.pk for row in added])
        rows = links.model._base_manager.using(links.db).filter(wanted)
        if field.required and removed and not rows.exists():
            raise ValidationError(field.error_messages["required"], "required")
        self._links[column.name] = (rows, added, removed)
        return rows

    def _get_validation_exclusions(self) -> set[str]:
        # Rust may have stored an empty value that a form would not take.
        stored = {
            column.name
            for column in self._untouched
            if not column.blank
            and getattr(self.instance, column.attname) in column.empty_values
        }
        excluded = set(super()._get_validation_exclusions())  # type: ignore[misc]
        # No form has a composite key itself. Unchecked, a new row would overwrite another.
        return stored | (excluded - {"pk"})

    def clean(self) -> Any:
        if self.is_gone:
            raise ValidationError(GONE, "gone")
        if self.refusal and (self.prefix is None or self.has_changed()):
            self.add_error(None, f"The database refused this: {self.refusal}")
        return super().clean()

    def save(self, commit: bool = True) -> Any:
        for column in self._untouched:
            # Django reads JSON's null as None, and would write that back as NULL.
            # It leaves a field that is not loaded out of the UPDATE.
            is_json = isinstance(column, models.JSONField)
            if is_json and vars(self.instance).get(column.attname, ...) is None:
                del vars(self.instance)[column.attname]
        row = super().save(commit=False)
        if commit:
            self.save_changes(row)
            self._save_m2m()
        return row

    def save_changes(self, row: models.Model) -> None:
        """Saves the row, and writes only the columns that differ from those read."""
        if row is self.instance:
            self._snapshot.save(row, self.changed_data)
        else:
            row.save()

    def _save_m2m(self) -> None:
        cleaned, self.cleaned_data = self.cleaned_data, dict(self.cleaned_data)
        for name, (rows, added, removed) in self._links.items():
            if cleaned.get(name) is rows:
                del self.cleaned_data[name]
                getattr(self.instance, name).remove(*removed)
                getattr(self.instance, name).add(*added)
        super()._save_m2m()  # type: ignore[misc]
        self.cleaned_data = cleaned


def restore_null_files(form: Any) -> None:
    """Django writes "" for a missing file, which Rust reads as `Some("")`."""
    row = form.instance
    for column in row._meta.concrete_fields:
        if isinstance(column, models.FileField) and column.null:
            file = getattr(row, column.attname)
            if file.name is None or (not file and column.name in form.changed_data):
                rows = type(row)._base_manager.using(row._state.db)
                rows = rows.filter(pk=row.pk, **{column.attname: ""})
                rows.update(**{column.attname: None})
