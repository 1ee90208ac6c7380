"""Asks the person what the structs do not say, or refuses when there is nobody to ask."""

from typing import Any

from django.db.migrations.questioner import InteractiveMigrationQuestioner
from django.db.models import NOT_PROVIDED

from .columns import Column, label
from .compare import Change
from .names import rust_name

OR_REMOVE = "If not, remove the one in this migration and add the other in the next."


class Questions:
    """Also stands in for Django's questioner, which must not ask the same again."""

    def __init__(self, questioner: Any, guarded: Any) -> None:
        self.questioner, self.guarded = questioner, guarded
        self.is_interactive = isinstance(questioner, InteractiveMigrationQuestioner)
        # Why no migration can be made, each with its app.
        self.mistakes: list[tuple[str, str]] = []
        self.settled: set[tuple[str, str]] = set()
        self.defaults: dict[tuple[str, str], Any] = {}

    def __getattr__(self, name: str) -> Any:
        return getattr(self.questioner, name)

    def refuse(self, app_label: str, problem: str) -> None:
        self.mistakes.append((app_label, problem))

    def refuse_greedy(self, app_label: str, name: str) -> None:
        self.refuse(
            app_label,
            f"{name} has `renamed_from`, but both names were there before and both are "
            "there still, so its own data would be dropped. Remove `renamed_from`.",
        )

    def is_model_renamed(self, old: Any, new: Any, rust: str) -> bool:
        is_moved = old.app_label != new.app_label
        shown = new.clone()
        shown.name = label(new) if is_moved else new.name
        if self.questioner.ask_rename_model(old, shown):
            return True
        source = f"{old.app_label}.{rust}" if is_moved else rust
        self._doubt(new.app_label, label(old), label(new), source, "struct")
        return False

    def is_field_renamed(self, model: str, old: Column, new: Column) -> bool:
        if self.questioner.ask_rename(new.model[1], old.name, new.name, new.field):
            return True
        source, place = rust_name(old), "field"
        if old.facts and "member" in old.facts and source == rust_name(new):
            source, place = old.facts["member"].title().replace("_", ""), "variant"
        names = (f"{model}.{old.name}", f"{model}.{new.name}")
        self._doubt(new.model[0], *names, source, place)
        return False

    def _doubt(
        self, app_label: str, old: str, new: str, source: str, place: str
    ) -> None:
        if not self.is_interactive:
            self.refuse(
                app_label,
                f"{old} would be deleted with its data, and {new} is new and like it. "
                f'If it was renamed, write `#[django(renamed_from = "{source}")]` on '
                f"the {place} and build again. {OR_REMOVE}",
            )

    def expect(self, column: Column) -> None:
        """Notes a new field of a model that has rows."""
        name, empty = (column.model[1], column.name), (column.facts or {}).get("empty")
        self.settled.add(name)
        if empty is not None:
            self.defaults[name] = type(empty)
        elif column.field.generated:
            self.defaults[name] = NOT_PROVIDED

    def fills(self, change: Change) -> bool:
        """Whether the rows without a value get one."""
        name, value = (change.new.model[1], change.new.name), NOT_PROVIDED
        if change.is_replaced and (change.new.facts or {}).get("empty") is not None:
            self.expect(change.new)
            return True
        if self.is_interactive and change.old.field.null:
            value = self.questioner.ask_not_null_alteration(name[1], name[0])
        self.defaults[name] = NOT_PROVIDED if value is None else value
        return self.defaults[name] is not NOT_PROVIDED

    def ask_rename_model(self, old: Any, new: Any) -> Any:
        is_asked = new.app_label in self.guarded
        return not is_asked and self.questioner.ask_rename_model(old, new)

    def ask_rename(self, model_name: str, old: str, new: str, field: Any) -> Any:
        is_asked = (model_name, new) in self.settled
        return not is_asked and self.questioner.ask_rename(model_name, old, new, field)

    def ask_not_null_addition(self, field_name: str, model_name: str) -> Any:
        if (model_name, field_name) in self.defaults:
            return self.defaults[model_name, field_name]
        return self.questioner.ask_not_null_addition(field_name, model_name)

    def ask_not_null_alteration(self, field_name: str, model_name: str) -> Any:
        if (model_name, field_name) in self.defaults:
            return self.defaults[model_name, field_name]
        return self.questioner.ask_not_null_alteration(field_name, model_name)
