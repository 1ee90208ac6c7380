"""The base classes of the generated admin."""

import importlib
import importlib.util
from collections.abc import Mapping, Sequence
from typing import Any, ClassVar

from django import forms
from django.contrib import admin
from django.contrib.admin import widgets
from django.contrib.admin.options import (
    BaseModelAdmin,
    IncorrectLookupParameters,
    InlineModelAdmin,
)
from django.contrib.admin.utils import flatten_fieldsets
from django.contrib.auth import admin as auth_admin
from django.contrib.auth import forms as auth_forms
from django.core.exceptions import ValidationError
from django.db import DataError, IntegrityError, models
from django.http import HttpRequest
from django.utils.text import Truncator

from . import forms as own_forms
from .forms import Form

EXTRA_MODULE = "admin_extra"
CELL_LENGTH = 80


def import_extra(package: str | None) -> None:
    """Runs the app's hand-written `admin_extra.py`, if it has one."""
    if importlib.util.find_spec(f"{package}.{EXTRA_MODULE}"):
        importlib.import_module(f"{package}.{EXTRA_MODULE}")


def _flags(field: Any) -> list[tuple[int, str]]:
    """The flags that a field can hold, with their labels."""
    if field.is_relation or not field.get_lookup("has_all"):
        return []
    members = getattr(field, "members", None) or getattr(field, "enum", ())
    return [(flag.value, getattr(flag, "label", flag.name)) for flag in members]


def _cell(field: Any) -> Any:
    """A column for a field that Django would show badly, or else the field's name."""
    flags = _flags(field)
    if not flags and (type(field) is not models.TextField or field.choices):
        return field.name

    @admin.display(description=field.verbose_name, ordering=field.name)
    def cell(row: models.Model) -> str | None:
        value = getattr(row, field.attname)
        if value is None or not flags:
            return value and Truncator(value).chars(CELL_LENGTH)
        bits = getattr(value, "value", value)
        return ", ".join(str(label) for bit, label in flags if bits & bit)

    cell.__name__ = field.name
    return cell


def _filter(field: Any) -> Any:
    """A filter by each flag for a set of flags, or else the field's name."""
    flags = _flags(field)

    class FlagFilter(admin.SimpleListFilter):
        title = field.verbose_name
        parameter_name = f"{field.name}__has_all"

        def lookups(self, request: HttpRequest, model_admin: Any) -> Any:
            return flags

        def queryset(self, request: HttpRequest, queryset: Any) -> Any:
            try:
                return queryset.filter(**self.used_parameters)
            except (ValueError, ValidationError) as error:
                raise IncorrectLookupParameters(error) from error

    return FlagFilter if flags else field.name


class _Shared(BaseModelAdmin):  # type: ignore[type-arg]
    """What a model's own pages and an inline have in common."""

    form: Any = Form
    admin_site: admin.AdminSite
    list_select_related: Any = ()
    # Relations whose target may have no admin, or none that can search.
    autocomplete_if_registered: Sequence[str] = ()
    # The JSON fields that Rust reads as a `list`, a `dict` or a `tuple`.
    json_containers: ClassVar[Mapping[str, type]] = {}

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
            if not own_forms.lists_files(db_field):
                options.setdefault("widget", widgets.AdminTextInputWidget)
                options.setdefault("form_class", forms.CharField)
                return models.Field.formfield(db_field, **options)
        elif type(db_field) is models.BinaryField:
            options.setdefault("form_class", own_forms.Base64Field)
        elif db_field.name in self.json_containers and not db_field.choices:
            options.setdefault("form_class", own_forms.ContainerField)
            options.setdefault("container", self.json_containers[db_field.name])
        field = super().formfield_for_dbfield(db_field, request, **options)
        # Every `String` without a `max_length` gets a text area, however short it is.
        if field and field.widget.attrs.get("rows") == "10":
            field.widget.attrs["rows"] = 3
        return field

    def _completed(self, widget: Any, db_field: Any, request: Any, options: Any) -> Any:
        if db_field.name in self.get_autocomplete_fields(request):
            using = options.get("using")
            return {"widget": widget(db_field, self.admin_site, using=using), **options}
        return options

    def formfield_for_foreignkey(
        self, db_field: Any, request: HttpRequest, **options: Any
    ) -> Any:
        widget = own_forms.Autocomplete
        options = self._completed(widget, db_field, request, options)
        return super().formfield_for_foreignkey(db_field, request, **options)

    def formfield_for_manytomany(
        self, db_field: Any, request: HttpRequest, **options: Any
    ) -> Any:
        widget = own_forms.AutocompleteMultiple
        options = self._completed(widget, db_field, request, options)
        return super().formfield_for_manytomany(db_field, request, **options)


class ModelAdmin(_Shared, admin.ModelAdmin):  # type: ignore[type-arg]
    def _swapped(self, entries: Any, swap: Any, kept: Sequence[Any] = ()) -> list[Any]:
        fields = {f.name: f for f in self.opts.concrete_fields if f.name not in kept}
        return [
            swap(fields[entry]) if isinstance(entry, str) and entry in fields else entry
            for entry in entries
        ]

    def get_list_display(self, request: HttpRequest) -> Any:
        # These options find their columns by name.
        kept = (*(self.list_display_links or ()), *self.list_editable)
        kept += tuple(self.sortable_by or ())
        return self._swapped(super().get_list_display(request), _cell, kept)

    def get_list_filter(self, request: HttpRequest) -> Any:
        return self._swapped(super().get_list_filter(request), _filter)

    def get_search_results(
        self, request: HttpRequest, queryset: Any, search_term: str
    ) -> Any:
        rows, may_repeat = super().get_search_results(request, queryset, search_term)
        # Autocompletion comes in pages, which need an order.
        return rows if rows.ordered else rows.order_by("pk"), may_repeat

    def get_readonly_fields(self, request: HttpRequest, obj: Any = None) -> Any:
        names = list(super().get_readonly_fields(request, obj))
        if obj is None:
            return names
        # Django would save a changed primary key as a second row.
        hidden = (*names, *(self.get_exclude(request, obj) or ()))
        keys = [f for f in self.opts.concrete_fields if f.primary_key]
        return names + [f.name for f in keys if _is_typed(f) and f.name not in hidden]

    def get_prepopulated_fields(self, request: HttpRequest, obj: Any = None) -> Any:
        fixed = set(self.get_readonly_fields(request, obj))
        given = super().get_prepopulated_fields(request, obj).items()
        return {name: of for name, of in given if fixed.isdisjoint({name, *of})}

    def get_changelist_form(self, request: HttpRequest, **options: Any) -> Any:
        return super().get_changelist_form(request, **{"form": Form, **options})

    def get_form(self, request: HttpRequest, *args: Any, **options: Any) -> Any:
        form: Any = super().get_form(request, *args, **options)
        form.refusal = getattr(request, "modelmap_refusal", "")
        return form

    def changeform_view(self, request: Any, *args: Any, **options: Any) -> Any:
        try:
            return super().changeform_view(request, *args, **options)
        except (IntegrityError, DataError, OverflowError) as error:
            # Django validates no constraint on a field that is not in the form.
            if request.method != "POST" or not issubclass(self.form, Form):
                raise
            request.modelmap_refusal = str(error).partition("\n")[0] or repr(error)
            return super().changeform_view(request, *args, **options)

    def save_related(
        self, request: HttpRequest, form: Any, formsets: Any, change: bool
    ) -> None:
        super().save_related(request, form, formsets, change)
        own_forms.restore_null_files(form)
        for formset in formsets:
            for saved in formset.forms:
                if saved.has_changed() and saved not in formset.deleted_forms:
                    own_forms.restore_null_files(saved)


def _is_typed(key: Any) -> bool:
    """Whether a person gives this primary key its value."""
    is_link = key.remote_field and key.remote_field.parent_link
    return key.editable and not is_link and not isinstance(key, models.AutoField)


class _Inline(_Shared, InlineModelAdmin):  # type: ignore[type-arg]
    formset = own_forms.InlineFormSet
    extra = 0

    def get_queryset(self, request: HttpRequest) -> Any:
        many = [field.name for field in self.opts.many_to_many]
        return super().get_queryset(request).prefetch_related(*many)

    def formfield_for_dbfield(
        self, db_field: Any, request: HttpRequest, **options: Any
    ) -> Any:
        field = super().formfield_for_dbfield(db_field, request, **options)
        if isinstance(field, forms.ModelChoiceField) and db_field.name != self.fk_name:
            widget = getattr(field.widget, "widget", field.widget)
            is_completed = isinstance(widget, widgets.AutocompleteMixin)
            if isinstance(widget, forms.Select) and not is_completed:
                # Each row would query for the same options.
                field.choices = list(iter(field.choices))  # type: ignore[arg-type]
        return field


class TabularInline(_Inline, admin.TabularInline):  # type: ignore[type-arg]
    pass


class StackedInline(_Inline, admin.StackedInline):  # type: ignore[type-arg]
    pass


class _UserForm(Form, auth_forms.UserChangeForm):  # type: ignore[type-arg]
    pass


class _NewUserForm(Form, auth_forms.AdminUserCreationForm):  # type: ignore[type-arg]
    pass


class UserAdmin(ModelAdmin, auth_admin.UserAdmin):  # type: ignore[type-arg]
    """Django's pages for a user, which hash the password, with the struct's fields."""

    form = _UserForm
    add_form = _NewUserForm

    def get_fieldsets(self, request: HttpRequest, obj: Any = None) -> Any:
        fieldsets = super().get_fieldsets(request, obj)
        if obj and self.fieldsets is not auth_admin.UserAdmin.fieldsets:
            return fieldsets
        known = flatten_fieldsets(auth_admin.UserAdmin.fieldsets or ())
        known += self.get_exclude(request, obj) or ()
        fields = (*self.opts.concrete_fields, *self.opts.many_to_many)
        own = [f.name for f in fields if f.name not in known and _is_in_form(f)]
        return (*fieldsets, (None, {"fields": own})) if own else fieldsets


def _is_in_form(field: Any) -> bool:
    if field.many_to_many:
        return bool(field.editable and field.remote_field.through._meta.auto_created)
    return _is_typed(field)
