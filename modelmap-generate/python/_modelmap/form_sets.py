"""Formsets for tables that another program writes to while the page is open."""

import contextlib
import functools
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.db import models
from django.forms.models import BaseInlineFormSet, BaseModelFormSet

from .admin_secrets import is_secret
from .form_edits import lock
from .form_pages import Pager


class FormSet(BaseModelFormSet):  # type: ignore[type-arg]
    """Reads only the rows that the page had, and bears with those that are gone."""

    model: Any

    def _get_to_python(self, field: Any) -> Any:
        if isinstance(field, models.CompositePrimaryKey):
            return lambda text: tuple(field.to_python(text))
        return super()._get_to_python(field)  # type: ignore[misc]

    @functools.cached_property
    def _sent_rows(self) -> dict[Any, models.Model]:
        key, keys = self.model._meta.pk, []
        for index in range(min(self.initial_form_count(), self.total_form_count())):
            with contextlib.suppress(KeyError, TypeError, ValueError, ValidationError):
                sent = self.data[f"{self.add_prefix(index)}-{key.name}"]
                keys.append(self._get_to_python(key)(sent))
        lock(self.model, keys)
        rows = self.get_queryset()
        rows = rows if rows.query.is_sliced else rows.filter(pk__in=keys)
        return {row.pk: row for row in rows}

    def _existing_object(self, pk: Any) -> Any:
        return self._sent_rows.get(pk)

    def _construct_form(self, i: int, **options: Any) -> Any:
        form = super()._construct_form(i, **options)  # type: ignore[misc]
        form.is_gone = i < self.initial_form_count() and form.instance._state.adding
        return form

    def add_fields(self, form: Any, index: int | None) -> None:
        super().add_fields(form, index)
        key, is_stored = self.model._meta.pk, not form.instance._state.adding
        if isinstance(key, models.CompositePrimaryKey):
            initial = key.value_to_string(form.instance) if is_stored else None
            form.fields[key.name] = forms.CharField(
                initial=initial, required=False, widget=forms.HiddenInput
            )

    def rows_of_forms(self) -> list[Any]:
        """The row of each form, in the order of the page, or None if it is gone."""
        forms: Any = self.initial_forms
        return [None if form.is_gone else form.instance for form in forms]


class InlineFormSet(FormSet, BaseInlineFormSet):  # type: ignore[type-arg]
    """Also shows one page of the rows, and keeps each row's key as it is."""

    prefix: str
    pager: Pager | None = None
    page_links = ""

    def get_queryset(self) -> Any:
        if self.pager and not self.is_bound and not hasattr(self, "_queryset"):
            rows = super().get_queryset()
            # Rows that the order leaves equal could otherwise be on two pages, or none.
            rows = rows.order_by(
                *(rows.query.order_by or rows.model._meta.ordering), "pk"
            )
            self._queryset, self.page_links = self.pager.page(rows, self.prefix)
        return super().get_queryset()

    def prepare_to_show(self) -> None:
        """The admin pairs each form with a row by position, whatever has changed."""
        if self.is_bound and self.pager:
            self.page_links = self.pager.page(self.get_queryset(), self.prefix)[1]
        if self.is_bound:
            self._queryset = self.rows_of_forms()
        self.get_queryset()

    def add_fields(self, form: Any, index: int | None) -> None:
        super().add_fields(form, index)
        key, is_stored = self.model._meta.pk, not form.instance._state.adding
        if isinstance(key, models.CompositePrimaryKey):
            is_old = index is not None and index < self.initial_form_count()
            for part in key.fields:
                # Django would save a changed key as a second row.
                if is_old and part != self.fk and part.name in form.fields:
                    form.fields[part.name].disabled = True
        elif is_stored and is_secret(key):
            form.fields[key.name].widget = forms.HiddenInput()
            form.fields[key.name].is_secret = False
        elif is_stored:
            form.fields[key.name].widget.attrs["readonly"] = True
