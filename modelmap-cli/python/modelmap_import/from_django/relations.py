"""The keys that make a field a relation."""

from typing import Any

from django.conf import settings
from django.db import models

from .. import rust
from .scope import Scope
from .spelling import Speller

RULES = (
    *("CASCADE", "PROTECT", "RESTRICT", "SET_NULL", "SET_DEFAULT", "DO_NOTHING"),
    *("DB_CASCADE", "DB_SET_NULL", "DB_SET_DEFAULT"),
)


def natural_class(field: Any) -> str:
    if field.many_to_many:
        return "ManyToManyField"
    return "OneToOneField" if field.one_to_one else "ForeignKey"


def target(scope: Scope, spell: Speller, field: Any) -> rust.Node:
    key = (
        "many_to_many"
        if field.many_to_many
        else "one_to_one"
        if field.one_to_one
        else "foreign_key"
    )
    setting = field.swappable_setting
    if field.related_model is field.model:
        return rust.pair(key, rust.code("Self"))
    # The columns of a join table are named after the model, so rows must know which it is.
    if setting == "AUTH_USER_MODEL" and not scope.project.wishes.rows:
        return rust.pair(key, rust.text("settings.AUTH_USER_MODEL"))
    if setting:
        spell.note(
            f"refers to {field.related_model._meta.label}, and no longer follows {setting}"
        )
    return rust.pair(key, scope.model(field.related_model))


def join_table(field: Any) -> str | None:
    """The table that Django makes for a many-to-many field, or `None` if it has a through model."""
    through = field.remote_field.through
    if through is None:
        # The model is swapped for another, and has no tables.
        return usual_join_table(field)
    return through._meta.db_table if through._meta.auto_created else None


def usual_join_table(field: Any) -> str:
    return f"{field.model._meta.db_table}_{field.name}"


def reverse_name(field: Any) -> list[rust.Node]:
    """modelmap would name the second relation to a target, where Django does not."""

    def is_unnamed(other: Any) -> bool:
        return other.related_model is field.related_model and not getattr(
            other, "_related_name", None
        )

    meta = field.model._meta
    rivals = [
        it
        for it in (*meta.fields, *meta.many_to_many)
        if it is not field and is_unnamed(it)
    ]
    is_later = is_unnamed(field) and any(
        it.model is not field.model or it < field for it in rivals
    )
    return [rust.pair("related_name", rust.code("None"))] if is_later else []


def take(
    scope: Scope, spell: Speller, field: Any, arguments: dict[str, Any]
) -> list[rust.Node]:
    """Takes the arguments that name a model or a rule out of `arguments`."""
    arguments.pop("to", None)
    keys, relation = [target(scope, spell, field)], field.remote_field
    if rule := arguments.pop("on_delete", None):
        # A package may wrap a rule in something that migrations take for the rule itself.
        name = next((it for it in RULES if rule == getattr(models, it, None)), None)
        if name != ("SET_NULL" if field.null else "CASCADE"):
            keys.append(
                rust.pair(
                    "on_delete", rust.text(name.lower()) if name else spell.python(rule)
                )
            )
    # A class for tags may name its through model in no migration.
    has_through = field.many_to_many and join_table(field) is None
    if arguments.pop("through", None) or (has_through and scope.project.wishes.rows):
        # Other classes, such as those for tags, have their own rules for a through model.
        # And modelmap cannot tell which model a setting names.
        ends = [it._meta.label for it in (field.model, field.related_model)]
        is_checked = scope.project.wishes.rows or (
            isinstance(field, models.ManyToManyField)
            and settings.AUTH_USER_MODEL not in ends
        )
        label = rust.text(relation.through._meta.label)
        keys.append(
            rust.pair("through", scope.model(relation.through) if is_checked else label)
        )
    # Migrations leave these two out, yet they decide which rows the relation has.
    if isinstance(field, models.ManyToManyField):
        arguments.pop("through_fields", None)
        if relation.through_fields:
            names = map(rust.text, relation.through_fields)
            keys.append(rust.pair("through_fields", rust.sequence(names)))
        if field.related_model is field.model and not relation.symmetrical:
            keys.append(rust.flag("symmetrical", False))
    return keys + reverse_name(field)
