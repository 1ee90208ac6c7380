"""The call that makes a Django field, and what each way to write it in Rust needs of it."""

import re
import textwrap
from typing import Any

from django.db import models

from .. import rust
from . import choices, machine, options, types
from .scope import Scope
from .spelling import Speller, Unspellable, is_label, is_translated

# rustdoc and clippy would read these as Markdown.
MARKUP = re.compile(r"[<>\[\]`\\]|://|^([-+*#=~]|\d+[.)])", re.MULTILINE)
DECIMAL_DIGITS = 28
# The type without its `Option`, the keys of `#[django(...)]`, and the doc comment.
Form = tuple[str, list[rust.Node], str]


def labels(field: Any) -> list[Any]:
    """The texts that `gettext_lazy` would wrap."""
    arguments = field.deconstruct()[3]
    texts = [arguments.get(key) for key in options.PROSE]
    texts += (arguments.get("error_messages") or {}).values()
    return [text for text in texts if is_label(text)]


class Call:
    def __init__(self, scope: Scope, field: Any, is_model_translated: bool) -> None:
        self.scope, self.field = scope, field
        self.is_model_translated = is_model_translated
        self.spell = Speller(scope, f"{field.model._meta.label}.{field.name}")
        self.is_key = isinstance(field, models.ForeignKey)
        self.is_relation = self.is_key or bool(field.many_to_many)
        self.kind = types.kind_of(scope, field)
        self.wants_rows = scope.project.wishes.rows
        # The type from `--type`, and whether serde makes the column's value of it.
        self.given = types.given(scope, field)
        self.is_json = bool(self.given) and types.has_parts(scope, field)
        _, self.path, self.positional, arguments = field.deconstruct()
        computed = machine.computed(field, arguments.get("choices"))
        if computed is not None:
            arguments["choices"] = computed
            if not computed.is_faithful():
                self.spell.note("its choices become all the time zones of the machine")
        self.arguments = {
            key: value
            for key, value in arguments.items()
            if self._can_spell(key, value)
        }
        self._note_losses()

    def _can_spell(self, key: str, value: Any) -> bool:
        try:
            self.spell.code(value)
        except Unspellable as reason:
            self.spell.note(
                f"`{key}` is left out ({reason}); give it a function with a name"
            )
            return False
        return True

    def _note_losses(self) -> None:
        own = type(self.field).__name__
        self.spell.check_survives(self.path)
        if self.path.rpartition(".")[2] != own:
            self.spell.note(
                f"the class {own} is kept as {self.path}, which is what migrations hold"
            )
        if (
            self.kind == "decimal"
            and not self.given
            and (getattr(self.field, "max_digits", 0) or 0) > DECIMAL_DIGITS
        ):
            self.scope.project.note_for_rows(
                self.spell.place,
                "`Decimal` holds 28 digits, and the column more; "
                f"consider --type {self.field}=bigdecimal::BigDecimal",
            )

    def take_expression(self, arguments: dict[str, Any]) -> list[rust.Node]:
        keys = [rust.pair("generated", self.spell.python(arguments.pop("expression")))]
        is_stored = arguments.pop("db_persist")
        return keys if is_stored else [*keys, rust.flag("db_persist", False)]

    def has_usual_protocol(self) -> bool:
        return self.arguments.get("protocol", "IPv4") in ("IPv4", "IPv6")

    def is_blank_implied(self) -> bool:
        return bool(self.field.null or self.field.many_to_many or self.kind == "array")

    def finish(
        self, keys: list[rust.Node], arguments: dict[str, Any]
    ) -> tuple[list[rust.Node], str]:
        """Adds the remaining arguments, less those that modelmap implies. Also gives the doc comment."""
        field = self.field
        arguments.pop("null", None)
        if self.is_json or (self.kind is None and types.has_parts(self.scope, field)):
            # modelmap makes a collection `blank`, and the type may be one.
            arguments["blank"] = field.blank
        elif self.is_blank_implied():
            arguments.pop("blank", None)
            arguments.update({} if field.blank else {"blank": False})
        if field.primary_key:
            # Django turns this off for every primary key.
            arguments.pop("serialize", None)
            arguments["primary_key"] = True
            if field.name == "id":
                del arguments["primary_key"]
        doc = _doc(arguments.get("help_text"))
        if doc:
            del arguments["help_text"]
        kind = (
            types.kind_of(self.scope, field.target_field) if self.is_key else self.kind
        )
        order = sorted(arguments, key=self.scope.project.arguments.index)
        keys = keys + [
            options.option(self.spell, key, arguments[key], kind) for key in order
        ]

        texts = labels(field)
        if "choices" in arguments:
            texts += [
                choice.label for choice in choices.flatten(arguments["choices"]) or []
            ]
        is_lazy = any(map(is_translated, texts))
        if texts and is_lazy != self.is_model_translated and not field.auto_created:
            keys.append(rust.flag("gettext_lazy", is_lazy))
        return keys, doc


def _doc(help_text: Any) -> str:
    """The help text as a doc comment, if modelmap reads that back as the same text."""
    text = str(help_text) if is_label(help_text) else ""
    lines = textwrap.wrap(text, 88, break_long_words=False, break_on_hyphens=False)
    doc = "\n".join(line.strip() for line in lines)
    return (
        doc
        if text.isprintable()
        and doc.replace("\n", " ") == text
        and not MARKUP.search(doc)
        else ""
    )
