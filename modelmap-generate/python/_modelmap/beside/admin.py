"""The admin of a table that Rust owns: its defaults, and what no form may write."""

import json
import re
from typing import Any

from django import forms
from django.contrib import messages
from django.contrib.admin.options import BaseModelAdmin
from django.db import IntegrityError, connections, router, transaction
from django.db.models.expressions import RawSQL
from django.db.models.sql import Query
from django.http import HttpRequest, HttpResponseRedirect
from django.utils.html import format_html

from ..forms import Form
from . import catalog
from .fields import has_real_length
from .install import LEFT_OUT

# A default that is the same for every row.
_LITERAL = re.compile(
    r"""\(*('(?:[^']|'')*'|-?[\d.]+|true|false)\)*(::[\w ."]+(\([\d,]+\))?(\[\])*)*""",
    re.IGNORECASE,
)
_HINT = "Leave this empty for the database's default."


def _connection(model: Any) -> Any:
    return connections[router.db_for_write(model)]


def _columns(model: Any) -> dict[Any, catalog.Column]:
    fields = model._meta.concrete_fields
    found = {field: catalog.column_of(field, _connection(model)) for field in fields}
    return {field: column for field, column in found.items() if column}


def _value_of_default(field: Any, column: catalog.Column) -> Any:
    connection, sql = _connection(field.model), str(column.default)
    if connection.vendor == "postgresql":
        sql = f"CAST({sql} AS {column.type})"
    output = field.target_field if field.is_relation else field
    query = Query(None)
    query.add_annotation(RawSQL(sql.replace("%", "%%"), (), output), "value")
    return next(iter(query.get_compiler(connection=connection).results_iter()))[0]


def _is_blank(sent: Any) -> bool:
    return all(map(_is_blank, sent)) if isinstance(sent, list) else sent in (None, "")


class RealForm(Form):
    """Offers a literal default, and leaves an empty field to the database's."""

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        self._has_default: set[str] = set()
        if not self.instance._state.adding:
            return
        left_out = set()
        for field, column in _columns(type(self.instance)).items():
            shown = self.fields.get(field.name)
            if not column.is_filled or field.has_default():
                continue
            if shown is None:
                if getattr(self.instance, field.attname) in (None, "", b""):
                    left_out.add(field.name)
            elif _LITERAL.fullmatch(column.default or ""):
                if self.initial.get(field.name) in (None, "", b""):
                    self.initial[field.name] = _value_of_default(field, column)
                # Where the column allows NULL, an empty field is the way to ask for it.
                if not column.null:
                    shown.required = False
                    self._has_default.add(field.name)
            else:
                shown.required = False
                shown.help_text = format_html("{} {}", shown.help_text, _HINT)
                self._has_default.add(field.name)
        setattr(self.instance, LEFT_OUT, left_out)

    def _clean(self, column: Any, clean: Any, sent: Any) -> Any:
        if column.name in self._has_default and _is_blank(sent):
            getattr(self.instance, LEFT_OUT).add(column.name)
            return None
        return super()._clean(column, clean, sent)

    def _get_validation_exclusions(self) -> set[str]:
        # The column may hold more than the field, such as a decimal with more places.
        untouched = {column.name for column in self._untouched}
        return untouched | super()._get_validation_exclusions()

    def _post_clean(self) -> None:
        super()._post_clean()  # type: ignore[misc]
        # The page of an inline's parent sets the key later, as may a hand-written form.
        keys = (f.name for f in self.instance._meta.concrete_fields if f.is_relation)
        getattr(self.instance, LEFT_OUT, set()).difference_update(keys)


class _Items(forms.Field):
    """Shows an array as JSON where commas between its items would not tell them apart."""

    base_field: Any

    def prepare_value(self, value: Any) -> Any:
        def is_plain(item: Any) -> bool:
            text = "" if item is None else str(item)
            return bool(re.fullmatch(r"[^\s,\[]([^,\r\n]*[^\s,])?", text))

        if isinstance(value, list) and not all(map(is_plain, value)):
            return json.dumps(value, ensure_ascii=False, default=str)
        return super().prepare_value(value)

    def to_python(self, value: Any) -> Any:
        if not (isinstance(value, str) and value.lstrip().startswith("[")):
            return super().to_python(value)
        try:
            items = json.loads(value)
        except ValueError as error:
            raise forms.ValidationError(
                "Enter a valid JSON array.", "invalid"
            ) from error
        is_text = type(self.base_field) is forms.CharField
        return [
            x
            if x is None or (is_text and isinstance(x, str))
            else self.base_field.clean(x)
            for x in items
        ]

    def clean(self, value: Any) -> Any:
        if isinstance(value, str) and value.lstrip().startswith("["):
            return self.to_python(value)
        return super().clean(value)


class RealTable(BaseModelAdmin):  # type: ignore[type-arg]
    """Goes before the class of a model's pages, or of an inline."""

    form = RealForm

    def _locked(self) -> list[Any]:
        named, columns = self.model._modelmap_facts.read_only, _columns(self.model)
        return [
            field
            for field in self.opts.concrete_fields
            if field.name in named or (field in columns and columns[field].is_computed)
        ]

    def get_readonly_fields(self, request: HttpRequest, obj: Any = None) -> Any:
        names = list(super().get_readonly_fields(request, obj))
        known = (*names, *(self.get_exclude(request, obj) or ()))
        locked = (
            f.name
            for f in self._locked()
            if f.editable and f is not self.opts.auto_field
        )
        return names + [name for name in locked if name not in known]

    def has_add_permission(self, request: HttpRequest, *parent: Any) -> bool:
        """No row can be added while a column needs a value that no form may give."""
        columns, locked = _columns(self.model), self._locked()
        if any(
            not (field.null or field.has_default() or field.has_db_default())
            and not (field in columns and columns[field].is_filled)
            for field in locked
        ):
            return False
        return super().has_add_permission(request, *parent)

    def formfield_for_dbfield(
        self, db_field: Any, request: HttpRequest, **options: Any
    ) -> Any:
        if hasattr(db_field, "base_field"):
            from django.contrib.postgres.forms import SimpleArrayField

            options.setdefault(
                "form_class", type("Items", (_Items, SimpleArrayField), {})
            )
        column = _columns(self.model).get(db_field)
        if column and has_real_length(db_field):
            options.setdefault("max_length", column.length)
        return super().formfield_for_dbfield(db_field, request, **options)

    def _deleting(
        self: Any, view: Any, request: Any, *args: Any, **options: Any
    ) -> Any:
        """The database has foreign keys that no struct declares."""
        try:
            with transaction.atomic(router.db_for_write(self.model)):
                return view(request, *args, **options)
        except IntegrityError as error:
            # A deferred key fails only after Django has announced the deletion.
            del request._messages._queued_messages[:]
            reason = str(error).partition("\n")[0]
            self.message_user(
                request, f"The database refused this: {reason}", messages.ERROR
            )
            return HttpResponseRedirect(request.get_full_path())

    def delete_view(
        self, request: Any, object_id: str, extra_context: Any = None
    ) -> Any:
        view = super().delete_view  # type: ignore[misc]
        return self._deleting(view, request, object_id, extra_context)

    def response_action(self, request: Any, queryset: Any, **options: Any) -> Any:
        view = super().response_action  # type: ignore[misc]
        return self._deleting(view, request, queryset, **options)
