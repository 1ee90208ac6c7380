"""What the admin's classes share: their form fields, and their care for secrets."""

from collections.abc import Sequence
from typing import Any

from django import forms
from django.contrib import admin
from django.contrib.admin import helpers, widgets
from django.contrib.admin.options import BaseModelAdmin
from django.contrib.admin.utils import unquote
from django.core.exceptions import FieldDoesNotExist
from django.db import models
from django.http import HttpRequest

from . import admin_secrets as secrets
from . import form_fields, form_pages
from .forms import Form

# The fields whose secret a page can withhold, as they are typed into one input.
TYPED = (
    models.CharField,
    models.TextField,
    models.BinaryField,
    models.UUIDField,
    models.JSONField,
    models.IntegerField,
    models.FloatField,
    models.DecimalField,
    models.GenericIPAddressField,
)


class Shared(BaseModelAdmin):  # type: ignore[type-arg]
    """What a model's own pages and an inline have in common."""

    form: Any = Form
    admin_site: admin.AdminSite
    list_select_related: Any = ()
    # Relations whose target may have no admin, or none that can search.
    autocomplete_if_registered: Sequence[str] = ()
    # The secrets that a row's page shows all the same.
    shown_secrets: Sequence[str] = ()

    def _withholds(self, column: Any) -> bool:
        kind = column.output_field if column.generated else column
        return (
            secrets.is_secret(column, self.model)
            and isinstance(kind, TYPED)
            and not column.choices
            and column.name not in self.shown_secrets
        )

    def _mask(self, form: Any, readonly: Any) -> None:
        """The admin takes the value of a read-only field straight from the row."""
        columns = [
            column
            for column in self.opts.concrete_fields
            if column.name in readonly and self._withholds(column)
        ]
        if columns and not form.instance._state.adding:
            form.instance = secrets.replaced(form.instance, columns, secrets.MASK)

    def get_queryset(self, request: HttpRequest) -> Any:
        rows = super().get_queryset(request)
        # Autocompletion and inlines show each row's text too, not only the list.
        if self.list_select_related and self.list_select_related is not True:
            rows = rows.select_related(*self.list_select_related)
        return rows

    def get_autocomplete_fields(self, request: HttpRequest) -> Any:
        def can_search(name: str) -> bool:
            target: Any = self.model._meta.get_field(name).related_model
            if not self.admin_site.is_registered(target):
                return False
            other = self.admin_site.get_model_admin(target)
            may_view = other.has_view_permission(request)
            return may_view and bool(other.get_search_fields(request))

        chosen = (*self.raw_id_fields, *self.radio_fields)
        chosen += (*self.filter_horizontal, *self.filter_vertical)
        names = (*self.autocomplete_fields, *self.autocomplete_if_registered)
        return [name for name in names if name not in chosen and can_search(name)]

    def formfield_for_dbfield(
        self, db_field: Any, request: HttpRequest, **options: Any
    ) -> Any:
        if isinstance(db_field, models.FilePathField):
            if not form_fields.lists_files(db_field):
                options.setdefault("widget", widgets.AdminTextInputWidget)
                options.setdefault("form_class", forms.CharField)
                return models.Field.formfield(db_field, **options)
        elif type(db_field) is models.BinaryField:
            options.setdefault("form_class", form_fields.Base64Field)
        field: Any = super().formfield_for_dbfield(db_field, request, **options)
        # Every `String` without a `max_length` gets a text area, however short it is.
        if field and field.widget.attrs.get("rows") == "10":
            field.widget.attrs["rows"] = 3
        if field and self._withholds(db_field):
            field.is_secret = True
        if field and db_field.many_to_many and request:
            field.pager = form_pages.Pager(request.GET, self._links_per_page())
        return field

    def _links_per_page(self) -> int:
        return form_pages.links_per_page(self.model)

    def _completed(self, widget: Any, db_field: Any, request: Any, options: Any) -> Any:
        if db_field.name in self.get_autocomplete_fields(request):
            using = options.get("using")
            return {"widget": widget(db_field, self.admin_site, using=using), **options}
        return options

    def formfield_for_foreignkey(
        self, db_field: Any, request: HttpRequest, **options: Any
    ) -> Any:
        widget = form_fields.Autocomplete
        options = self._completed(widget, db_field, request, options)
        return super().formfield_for_foreignkey(db_field, request, **options)

    def formfield_for_manytomany(
        self, db_field: Any, request: HttpRequest, **options: Any
    ) -> Any:
        widget = form_fields.AutocompleteMultiple
        options = self._completed(widget, db_field, request, options)
        return super().formfield_for_manytomany(db_field, request, **options)


class Discreet(Shared, admin.ModelAdmin):  # type: ignore[type-arg]
    """Has no secret in an address, a filter or the log."""

    def __init__(self, model: Any, admin_site: admin.AdminSite) -> None:
        super().__init__(model, admin_site)
        secrets.conceal_in(admin_site)

    @property
    def _has_secret_key(self) -> bool:
        return secrets.is_secret(self.opts.pk, self.model)

    def get_urls(self) -> Any:
        urls: Any = super().get_urls()
        for url in urls if self._has_secret_key else ():
            if "object_id" in url.pattern.converters:
                sealed = {"object_id": secrets.SealedKey()}
                url.pattern.converters = {**url.pattern.converters, **sealed}
        return urls

    def get_object(
        self, request: HttpRequest, object_id: str, from_field: Any = None
    ) -> Any:
        key = secrets.unseal(object_id) if self._has_secret_key else object_id
        return super().get_object(request, key, from_field)

    def history_view(
        self, request: HttpRequest, object_id: str, extra_context: Any = None
    ) -> Any:
        key = secrets.seal(unquote(object_id)) if self._has_secret_key else object_id
        return super().history_view(request, key, extra_context)

    def _sealed(self, row: Any) -> Any:
        if not self._has_secret_key:
            return row
        return secrets.replaced(row, [self.opts.pk], secrets.seal(row.pk))

    def _withhold(self, page: Any) -> None:
        """The key is left out and not masked, since other fields may need it."""
        key = self.opts.pk

        def kept(names: Any) -> list[Any]:
            lines = (x for x in names if x != key.name)
            return [kept(x) if isinstance(x, list | tuple) else x for x in lines]

        if key.name in page.readonly_fields and self._withholds(key):
            page.fieldsets = [
                (title, {**options, "fields": kept(options["fields"])})
                for title, options in page.fieldsets
            ]
        self._mask(page.form, kept(page.readonly_fields))

    def action_checkbox(self, obj: Any) -> Any:
        return super().action_checkbox(self._sealed(obj))

    def changelist_view(self, request: Any, extra_context: Any = None) -> Any:
        chosen = request.POST.getlist(helpers.ACTION_CHECKBOX_NAME)
        if chosen and self._has_secret_key:
            request.POST = request.POST.copy()
            keys = [secrets.unseal(key) for key in chosen]
            request.POST.setlist(helpers.ACTION_CHECKBOX_NAME, keys)
        return super().changelist_view(request, extra_context)

    def log_addition(self, request: HttpRequest, obj: Any, message: Any) -> Any:
        return super().log_addition(request, self._sealed(obj), message)

    def log_change(self, request: HttpRequest, obj: Any, message: Any) -> Any:
        return super().log_change(request, self._sealed(obj), message)

    def log_deletions(self, request: HttpRequest, queryset: Any) -> Any:
        rows: Any = queryset
        if self._has_secret_key:
            rows = [self._sealed(row) for row in rows]
        return super().log_deletions(request, rows)

    def lookup_allowed(self, lookup: str, value: Any, request: Any = None) -> bool:
        # Filters such as `?api_key__startswith=a` would spell a secret out.
        model: Any = self.model
        offered = [
            x for x in (*self.list_filter, self.date_hierarchy) if isinstance(x, str)
        ]
        is_offered = any(f"{lookup}__".startswith(f"{path}__") for path in offered)
        for name in lookup.split("__"):
            try:
                column = model._meta.pk if name == "pk" else model._meta.get_field(name)
            except FieldDoesNotExist:
                break
            if not column.is_relation:
                if secrets.is_secret(column, model) and not is_offered:
                    return False
                break
            model = column.related_model or model
        return super().lookup_allowed(lookup, value, request)
