"""The base classes of the generated admin."""

import importlib
import importlib.util
from collections.abc import Sequence
from typing import Any

from django import forms
from django.contrib import admin
from django.contrib.admin import widgets
from django.contrib.admin.options import InlineModelAdmin
from django.contrib.admin.utils import flatten_fieldsets
from django.contrib.auth import admin as auth_admin
from django.contrib.auth import forms as auth_forms
from django.db import DataError, IntegrityError, models, router, transaction
from django.http import HttpRequest
from django.utils.html import format_html

from . import form_fields, form_pages
from .admin_bases import Discreet, Shared
from .admin_lists import cell_of, filter_of
from .form_edits import lock
from .form_sets import FormSet, InlineFormSet
from .forms import Form, restore_null_files

EXTRA_MODULE = "admin_extra"


def import_extra(package: str | None) -> None:
    """Runs the app's hand-written `admin_extra.py`, if it has one."""
    if importlib.util.find_spec(f"{package}.{EXTRA_MODULE}"):
        importlib.import_module(f"{package}.{EXTRA_MODULE}")


class ModelAdmin(Discreet):
    def __init__(self, model: Any, admin_site: admin.AdminSite) -> None:
        super().__init__(model, admin_site)
        edited = [f for f in self.opts.concrete_fields if f.name in self.list_editable]
        if edited:
            # A timestamp has two inputs.
            inputs = sum(1 + isinstance(f, models.DateTimeField) for f in edited)
            most = form_pages.rows_per_list(inputs)
            self.list_per_page = min(self.list_per_page, most)  # type: ignore[misc]
            self.list_max_show_all = min(self.list_max_show_all, most)  # type: ignore[misc]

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
        return self._swapped(super().get_list_display(request), cell_of, kept)

    def get_list_filter(self, request: HttpRequest) -> Any:
        return self._swapped(super().get_list_filter(request), filter_of)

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
        parts = self.opts.pk_fields
        keys = [f for f in self.opts.concrete_fields if f.primary_key or f in parts]
        return names + [f.name for f in keys if _is_typed(f) and f.name not in hidden]

    def get_prepopulated_fields(self, request: HttpRequest, obj: Any = None) -> Any:
        fixed = set(self.get_readonly_fields(request, obj))
        given = super().get_prepopulated_fields(request, obj).items()
        return {name: of for name, of in given if fixed.isdisjoint({name, *of})}

    def get_object(
        self, request: HttpRequest, object_id: str, from_field: Any = None
    ) -> Any:
        row = super().get_object(request, object_id, from_field)
        # No other program may write between the form's look at the row and its save.
        if row and request.method == "POST" and lock(self.model, [row.pk]):
            return super().get_object(request, object_id, from_field)
        return row

    def get_changelist_form(self, request: HttpRequest, **options: Any) -> Any:
        form = super().get_changelist_form(request, **{"form": Form, **options})
        return _with_refusal(form, request)

    def get_changelist_formset(self, request: HttpRequest, **options: Any) -> Any:
        return super().get_changelist_formset(
            request, **{"formset": FormSet, **options}
        )

    def get_form(self, request: HttpRequest, *args: Any, **options: Any) -> Any:
        return _with_refusal(super().get_form(request, *args, **options), request)

    def _showing_refusal(
        self, view: Any, request: Any, *args: Any, **options: Any
    ) -> Any:
        try:
            with transaction.atomic(router.db_for_write(self.model)):
                return view(request, *args, **options)
        except (IntegrityError, DataError, OverflowError) as error:
            # Django validates no constraint on a field that is not in the form.
            request.modelmap_refusal = str(error).partition("\n")[0] or repr(error)
            return view(request, *args, **options)

    def changeform_view(self, request: Any, *args: Any, **options: Any) -> Any:
        view = super().changeform_view
        if request.method != "POST" or not issubclass(self.form, Form):
            return view(request, *args, **options)
        return self._showing_refusal(view, request, *args, **options)

    def changelist_view(self, request: Any, extra_context: Any = None) -> Any:
        view = super().changelist_view
        if request.method != "POST" or "_save" not in request.POST:
            return view(request, extra_context)
        response = self._showing_refusal(view, request, extra_context)
        # The list pairs each form with a row by position, and new rows may have come.
        changes = (getattr(response, "context_data", None) or {}).get("cl")
        if changes and isinstance(changes.formset, FormSet):
            rows = changes.formset.rows_of_forms()
            changes.result_list = changes.result_list if None in rows else rows
        return response

    def get_formsets_with_inlines(self, request: HttpRequest, obj: Any = None) -> Any:
        pairs = list(super().get_formsets_with_inlines(request, obj))
        for formset, _ in pairs:
            if issubclass(formset, InlineFormSet):
                size = form_pages.rows_per_page(formset.form.base_fields, len(pairs))
                formset.pager = form_pages.Pager(request.GET, size)
        yield from pairs

    def render_change_form(
        self, request: HttpRequest, context: Any, *args: Any, **options: Any
    ) -> Any:
        page = context["adminform"]
        self._withhold(page)
        inlines = [
            x for x in context["inline_admin_formsets"] if isinstance(x.opts, _Inline)
        ]
        paged = [inline.opts.prepare_to_show(inline) for inline in inlines]
        response: Any = super().render_change_form(request, context, *args, **options)
        # "Save as new" would copy only the rows on this page.
        if any(paged) or getattr(page.form, "is_paged", False):
            response.context_data["save_as"] = False
        return response

    def save_model(
        self, request: HttpRequest, obj: Any, form: Any, change: bool
    ) -> None:
        if isinstance(form, Form):
            form.save_changes(obj)
        else:
            super().save_model(request, obj, form, change)

    def save_related(
        self, request: HttpRequest, form: Any, formsets: Any, change: bool
    ) -> None:
        super().save_related(request, form, formsets, change)
        restore_null_files(form)
        for formset in formsets:
            for saved in formset.forms:
                if saved.has_changed() and saved not in formset.deleted_forms:
                    restore_null_files(saved)


def _with_refusal(form: Any, request: HttpRequest) -> Any:
    form.refusal = getattr(request, "modelmap_refusal", "")
    return form


def _is_typed(key: Any) -> bool:
    """Whether a person gives this primary key its value."""
    is_link = key.remote_field and key.remote_field.parent_link
    return key.editable and not is_link and not isinstance(key, models.AutoField)


class _Inline(Shared, InlineModelAdmin):  # type: ignore[type-arg]
    formset = InlineFormSet
    extra = 0

    def _links_per_page(self) -> int:
        return form_pages.LINKS_IN_A_ROW

    def prepare_to_show(self, shown: Any) -> bool:
        """Readies the rows for the page, and tells whether it has only some."""
        formset, links = shown.formset, ""
        if isinstance(formset, InlineFormSet):
            formset.prepare_to_show()
            links = formset.page_links
        readonly = shown.readonly_fields
        if not shown.has_change_permission:
            readonly = flatten_fieldsets(shown.fieldsets)
        for form in formset.initial_forms:
            self._mask(form, readonly)
        if links:
            # Each request has its own instance of an inline.
            self.verbose_name_plural = format_html(
                "{} {}", self.verbose_name_plural, links
            )
        return bool(links) or any(getattr(x, "is_paged", False) for x in formset.forms)

    def get_queryset(self, request: HttpRequest) -> Any:
        many = [field.name for field in self.opts.many_to_many]
        return super().get_queryset(request).prefetch_related(*many)

    def formfield_for_dbfield(
        self, db_field: Any, request: HttpRequest, **options: Any
    ) -> Any:
        field = super().formfield_for_dbfield(db_field, request, **options)
        if isinstance(field, forms.ModelChoiceField) and db_field.name != self.fk_name:
            widget = form_fields.own_widget(field)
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
