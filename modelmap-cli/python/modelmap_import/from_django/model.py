"""An app as a module, and a model as a struct."""

import inspect
import re
from typing import Any

from django.apps import AppConfig
from django.db import models
from django.db.migrations.state import ModelState

from .. import Refusal, rust
from . import meta, rows
from .behaviour import Behaviour, note_rest_of_module
from .call import labels
from .field import Field
from .scope import Project, Scope
from .spelling import Speller, Unspellable, is_translated

PARTIAL = "Only the models of this app that the rows of the others need."


def module(project: Project, app: AppConfig) -> rust.Node:
    _require_targets(project.models[app])
    scope = Scope(project, app)
    for model in project.models[app]:
        try:
            # The model's enums are added on the way, and so stand before it.
            item = _struct(scope, model)
        except Unspellable as reason:
            raise Refusal(
                f"{app.label}.{model.__name__}: {reason}; make `makemigrations` pass first"
            ) from None
        scope.items.append(item)
    if app.models_module:
        note_rest_of_module(project, app.models_module)
    if app.name.rpartition(".")[2] != app.label:
        project.note(
            app.name,
            f"modelmap writes this app to a folder named as its label, `{app.label}`; "
            "rename the package before Rust takes over",
        )
    return {
        "name": project.modules[app.label],
        "doc": "" if app in project.apps else PARTIAL,
        "uses": sorted(scope.uses),
        "items": scope.items,
    }


def _require_targets(chosen: list[Any]) -> None:
    for model in chosen:
        options: Any = model._meta
        for field in (
            *options.local_fields,
            *options.local_many_to_many,
            *options.private_fields,
        ):
            if isinstance(target := getattr(field.remote_field, "model", None), str):
                raise Refusal(
                    f"{options.label}.{field.name} refers to `{target}`, which is not installed; "
                    "add its app to INSTALLED_APPS"
                )


def _struct(scope: Scope, model: Any) -> rust.Node:
    name, spell = (
        scope.project.structs[model],
        Speller(scope, model._meta.label),
    )
    options = _options(model)
    behaviour = Behaviour(
        scope, spell, model, has_meta=bool(options.keys() - {"abstract"})
    )
    fields = [
        field
        for field in sorted(
            [*model._meta.local_fields, *model._meta.local_many_to_many]
        )
        if not isinstance(field, models.OrderWrt | models.CompositePrimaryKey)
    ]
    fields.sort(key=lambda field: not field.primary_key)
    wants_rows = scope.project.wishes.rows
    outside = [field for field in fields if not _is_in_row(field, wants_rows)]
    fields = [field for field in fields if field not in outside]
    texts = [options.get("verbose_name"), options.get("verbose_name_plural")]
    texts += [label for _, label in options.get("permissions", ())]
    texts += [
        getattr(it, "violation_error_message", None)
        for it in options.get("constraints", ())
        if "violation_error_message" in it.deconstruct()[2]
    ]
    # Where `Meta` has no label, the fields decide.
    texts = [text for text in texts if text] or [
        text for field in fields for text in labels(field)
    ]
    is_lazy = any(map(is_translated, texts))

    head = [rust.pair("app_label", rust.text(scope.label))]
    head += (
        [rust.pair("rename", rust.text(model.__name__))]
        if name != model.__name__
        else []
    )
    head += [rust.word("gettext_lazy")] if is_lazy else []
    head += behaviour.bases()
    if isinstance(model._meta.pk, models.CompositePrimaryKey) and not model._meta.proxy:
        head.append(
            rust.pair(
                "primary_key", rust.sequence(map(rust.text, model._meta.pk.field_names))
            )
        )
    attributes = [rows.class_attribute(scope, field) for field in outside]
    tail = [behaviour.managers(attributes), *behaviour.generic_relations()]
    if display := behaviour.display():
        tail.append(rust.pair("display", rust.text(display)))
    checked, verbatim = (
        [
            rust.group(
                "django", head + meta.keys(spell, model, options, is_verbatim=it) + tail
            )
        ]
        for it in (False, True)
    )

    taken: set[str] = set()
    members = [Field(scope, field, is_lazy).member(taken) for field in fields]
    if wants_rows:
        rows.note_limits(scope, model, behaviour.parents)
        if behaviour.parents:
            members.insert(0, rows.parent_member(scope, behaviour.parents, taken))
    elif any(isinstance(field, models.OrderWrt) for field in model._meta.local_fields):
        # Django adds the column, and a row has it.
        skip = rust.group("django", [rust.word("skip")])
        members.append({"name": "_order", "type": "i32", "attributes": [skip]})
    behaviour.note_lost_members()
    return {
        "name": name,
        "doc": docstring(model),
        "derives": scope.derives(
            "Clone",
            "Debug",
            modelmap="DjangoModel",
            has_rows=wants_rows and rows.has_rows(model),
        ),
        "attributes": checked,
        "fallbacks": [verbatim, checked],
        "last_resort": [rust.group("django", head + rows.bare_options(model))]
        if wants_rows
        else None,
        "members": members,
    }


def _is_in_row(field: Any, wants_rows: bool) -> bool:
    if field.many_to_many:
        return not wants_rows or rows.has_links(field)
    return field.column is not None


def _options(model: Any) -> dict[str, Any]:
    try:
        options: dict[str, Any] = ModelState.from_model(model).options
    except TypeError as error:
        raise Unspellable(error) from None
    # The state leaves this out if it names a generic key.
    if "order_with_respect_to" in model._meta.original_attrs:
        options["order_with_respect_to"] = model._meta.original_attrs[
            "order_with_respect_to"
        ]
    return options


def docstring(model: Any) -> str:
    doc = inspect.cleandoc(model.__doc__ or "").strip()
    # Django makes one up from the fields.
    if re.fullmatch(rf"{re.escape(model.__name__)}\([\w, ]*\)", doc):
        return ""
    # rustdoc would compile an indented or fenced block as a test.
    doc = re.sub(r"^ {3,}", "  ", "\n".join(doc.splitlines()), flags=re.MULTILINE)
    return re.sub(
        r"^ *(```|~~~)(.*?)\1",
        lambda it: f"{it[1]}text\n{it[2].partition(chr(10))[2]}{it[1]}",
        doc,
        flags=re.MULTILINE | re.DOTALL,
    )
