"""Builds one operation out of several of Django's."""

from typing import Any

from django.db import models


class Steps:
    """Runs operations one after another, on a model that changes with each."""

    def __init__(self, app_label: str, model_name: str, editor: Any, state: Any):
        self.app_label, self.model_name = app_label, model_name
        self.editor, self.state = editor, state

    @property
    def model(self) -> Any:
        return self.state.apps.get_model(self.app_label, self.model_name)

    def run(self, operation: Any, *arguments: Any) -> None:
        step, after = operation(self.model_name, *arguments), self.state.clone()
        step.state_forwards(self.app_label, after)
        after.clear_delayed_apps_cache()
        step.database_forwards(self.app_label, self.editor, self.state, after)
        self.state = after


def changed(field: Any, **attributes: Any) -> Any:
    """A copy of the field with other attributes."""
    copy = field.clone()
    for name, value in attributes.items():
        setattr(copy, "_unique" if name == "unique" else name, value)
    return copy


def bare(field: Any) -> Any:
    """A field that holds the values of this one and NULL, and does nothing else."""
    field = field.output_field if field.generated else field
    if isinstance(field, models.AutoField):
        return models.BigIntegerField(null=True)
    switches = ("primary_key", "unique", "db_index", "auto_now", "auto_now_add")
    return changed(
        field,
        null=True,
        choices=None,
        db_column=None,
        default=models.NOT_PROVIDED,
        db_default=models.NOT_PROVIDED,
        **dict.fromkeys(switches, False),
    )
