"""A Django field as a field of a struct.

There are three ways to say it, from the most idiomatic to the most literal. modelmap is stricter
than Django, so the command takes the first that its checks accept.
"""

import keyword
import re
import textwrap
import uuid
from typing import Any

from django.db import models
from django.db.backends.utils import truncate_name

from .. import rust
from . import choices, machine, options, relations, rows, types
from .scope import Scope
from .spelling import Speller, Unspellable, is_label, is_translated, plain

# modelmap appends `_field` to these, and to the attributes of `Model`, unless `rename` is given.
MISREAD = {"objects", "models", "self", "isnull", "gt", "gte", "lt", "lte"}
SIZES = {"max_length", "max_digits", "decimal_places"}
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


class Field:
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
        if computed := machine.computed(field, arguments.get("choices")):
            arguments["choices"] = computed
            if not computed.is_faithful():
                self.spell.note("its choices become all the time zones of the machine")
        self.arguments = {
            key: value
            for key, value in arguments.items()
            if self._can_spell(key, value)
        }
        self._note_losses()

    def member(self, taken: set[str]) -> rust.Node:
        stem = rust.snake_case(self.field.name)
        suffix = "_id" if self.is_key else ""
        name = rust.identifier(rust.unused(stem + suffix, taken))
        is_reserved = (
            stem in MISREAD or hasattr(models.Model, stem) or keyword.iskeyword(stem)
        )
        is_renamed = is_reserved or name.removeprefix("r#") != self.field.name + suffix
        rename = [rust.pair("rename", rust.text(self.field.name))] if is_renamed else []
        # A row has no column for a many-to-many field.
        serde = rust.group(
            "serde", [rust.word("default")] if self.field.many_to_many else []
        )

        forms = []
        for form in self._forms():
            if form:
                inner, keys, doc = form
                keys = [rust.word("json"), *keys] if self.is_json else keys
                attributes = [serde, rust.group("django", rename + keys)]
                rust_type = types.optional(self.scope, self.field, inner)
                forms.append(
                    {
                        "name": name,
                        "doc": doc,
                        "type": rust_type,
                        "attributes": attributes,
                    }
                )
        # If all are refused, the first is the best one to put right by hand.
        member = {**forms[0], "fallbacks": [*forms[1:], forms[0]]}
        if self.wants_rows:
            member["last_resort"] = rows.bare_member(self.scope, self.field, name)
        return member

    def _forms(self) -> list[Form | None]:
        # modelmap checks these against the type, which it cannot see here if it is the user's own.
        is_unseen = self.given and not self.given.is_mapped and not self.is_json
        if is_unseen and {"choices", "default", "db_default"} & self.arguments.keys():
            return [self._verbatim()]
        hidden = (
            dict(rows.facts(self.field)).keys() - self.arguments.keys()
            if self.wants_rows
            else None
        )
        native = None if is_unseen or hidden else self._native()
        if self.wants_rows and self.field.generated:
            return [native, self._generated()]
        return [native, None if hidden else self._by_class(), self._verbatim()]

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

    def _native(self) -> Form | None:
        """With one of Django's own classes, which follows from the type where it can."""
        field, arguments, keys = self.field, dict(self.arguments), []
        if type(field) is models.GeneratedField:
            keys += self._take_expression(arguments)
            field = arguments.pop("output_field")
        elif self.path == "django.contrib.postgres.fields.ArrayField":
            keys.append(rust.word("array"))
            field = arguments.pop("base_field")
        _, path, positional, inner = field.deconstruct()
        name = path.removeprefix("django.db.models.")
        row = self.scope.project.classes.get(name)
        if not row or positional or not self._has_usual_protocol():
            return None
        if field is not self.field:
            may_have = SIZES | ({"null", "blank"} if self.kind == "array" else set())
            if (
                inner.keys() - may_have
                or field.null != field.blank
                or "validators" in arguments
            ):
                return None
            arguments.update({key: inner[key] for key in SIZES & inner.keys()})
        if arguments.keys() - {"to", *self.scope.project.arguments}:
            return None
        if name == "CharField" and "max_length" not in arguments:
            return None

        rust_type, natural = types.of(self.scope, self.field), name
        if self.is_relation:
            keys += relations.take(self.scope, self.spell, field, arguments)
            natural = relations.natural_class(field)
        elif enum := self._enum(field, row, arguments):
            rust_type, natural = enum.name, enum.natural_class()
            if name == "CharField" and arguments["max_length"] == max(
                map(len, enum.variants)
            ):
                del arguments["max_length"]
            if (default := plain(arguments.get("default"))) is not None:
                del arguments["default"]
                keys.append(
                    rust.pair(
                        "default", rust.code(f"{enum.name}::{enum.variants[default]}")
                    )
                )
        else:
            natural = self._scalar(name, row, arguments, keys)
        if self.given and not self.is_json:
            # Another type must not bring another column, nor a CHECK.
            natural = ""
            keys += [] if self.kind == "auto" else [rust.flag("constrained", False)]
        if natural != name:
            keys.insert(0, rust.pair("field", rust.text(name)))
        return rust_type, *self._finish(keys, arguments)

    def _take_expression(self, arguments: dict[str, Any]) -> list[rust.Node]:
        keys = [rust.pair("generated", self.spell.python(arguments.pop("expression")))]
        is_stored = arguments.pop("db_persist")
        return keys if is_stored else [*keys, rust.flag("db_persist", False)]

    def _generated(self) -> Form:
        """With any output field. Rows must know that the database fills the column."""
        arguments = dict(self.arguments)
        keys = self._take_expression(arguments)
        code, imports = self.spell.code(arguments.pop("output_field"))
        keys.append(
            rust.pair("field", rust.python(f"(lambda **ignored: {code})", imports))
        )
        return types.of(self.scope, self.field), *self._finish(
            keys + self._db_type(), arguments
        )

    def _db_type(self) -> list[rust.Node]:
        sql = types.db_type(self.scope, self.field)
        return [rust.pair("db_type", rust.text(sql))] if sql else []

    def _enum(
        self, field: Any, row: dict[str, Any], arguments: dict[str, Any]
    ) -> choices.Enum | None:
        if (
            field is not self.field
            or field in self.scope.project.wishes.types
            or row["hint"] not in (None, "max_length")
            or "db_default" in arguments
        ):
            return None
        enum = choices.enum(
            self.scope, field, arguments.get("choices"), options.value_type(self.kind)
        )
        if enum:
            del arguments["choices"]
        return enum

    def _scalar(
        self,
        name: str,
        row: dict[str, Any],
        arguments: dict[str, Any],
        keys: list[rust.Node],
    ) -> str:
        """Adds the keys that lead to the class, and gives the class that they do lead to."""
        kind, is_key = row["kind"], self.field.primary_key
        if row["hint"] and row["hint"] not in self.scope.project.arguments:
            keys.append(rust.word(row["hint"]))
        implied = {
            "max_length": row["max_length"],
            "size": None,
            "max_digits": DECIMAL_DIGITS,
            "decimal_places": 10,
        }
        if is_key and kind == "uuid":
            implied["default"] = uuid.uuid4
        has_default = bool({"default", "db_default"} & arguments.keys())
        for key, value in implied.items():
            if key in arguments and arguments[key] == value:
                del arguments[key]
        arguments.pop("protocol", None)

        limits = options.take_constraints(arguments, kind, row["accepts"])
        if kind == "positive":
            limits = {"ge": rust.literal(0), **limits}
        keys += [rust.pair(key, value) for key, value in limits.items()]

        if types.is_integer(kind):
            is_numbered = (
                is_key
                and self.field.name.lower() == "id"
                and not has_default
                and "choices" not in arguments
            )
            is_positive = "ge" in limits and not limits["ge"]["code"].startswith("-")
            family = "auto" if is_numbered else "positive" if is_positive else "integer"
            return name if kind == family else ""
        if name == "TextField" and {"max_length", "choices"} & arguments.keys():
            return "CharField"
        # Naming the class keeps modelmap from adding `uuid.uuid4`.
        return "" if kind == "uuid" and is_key and not has_default else name

    def _has_usual_protocol(self) -> bool:
        return self.arguments.get("protocol", "IPv4") in ("IPv4", "IPv6")

    def _by_class(self) -> Form | None:
        """With the class by its path. modelmap passes the arguments on, and adds a few."""
        arguments = dict(self.arguments)
        unknown = {
            key: arguments.pop(key)
            for key in self.arguments.keys() - {"to", *self.scope.project.arguments}
        }
        if (
            not self._has_usual_protocol()
            or not rust.NEVER_RAW.isdisjoint(unknown)
            or not self._takes_implied()
        ):
            return None
        keys = []
        if self.is_relation:
            keys = relations.take(self.scope, self.spell, self.field, arguments)
        elif "to" in arguments:
            return None
        named = rust.text(self.path)
        if self.positional:
            code, imports = self.spell.call(self.positional, {})
            named = self._python(
                f"functools.partial({self.path}, {code})",
                imports,
            )
        if self.kind == "array" and arguments.get("size") is None:
            arguments.pop("size", None)
        keys = [rust.pair("field", named), *self._db_type(), *keys]
        keys, doc = self._finish(keys, arguments)
        extra = (
            rust.pair(rust.identifier(key), self.spell.value(unknown[key]))
            for key in sorted(unknown)
        )
        return (
            types.of(self.scope, self.field),
            [*keys, rust.group("kwargs", extra)],
            doc,
        )

    def _takes_implied(self) -> bool:
        """Whether the class can be given what modelmap adds, which some classes set themselves."""
        implied: dict[str, Any] = (
            {"null": True} if self.field.null and not self.field.many_to_many else {}
        )
        implied.update({"blank": self.field.blank} if self._is_blank_implied() else {})
        implied.update({"primary_key": True} if self.field.primary_key else {})
        implied.update(
            {"on_delete": self.field.remote_field.on_delete} if self.is_key else {}
        )
        implied.update(
            {"to": self.field.related_model._meta.label} if self.is_relation else {}
        )
        try:
            type(self.field)(*self.positional, **{**implied, **self.arguments})
        except (TypeError, ValueError):
            return False
        return True

    def _verbatim(self) -> Form:
        """As a migration has it. The other keys only inform modelmap."""
        code, imports = self.spell.call(self.positional, self.arguments)
        keys = [
            rust.pair(
                "field",
                self._python(f"(lambda **ignored: {self.path}({code}))", imports),
            )
        ]
        keys += self._db_type()
        if self.field.many_to_many and self.wants_rows:
            keys += relations.take(self.scope, self.spell, self.field, {})
        elif self.is_relation:
            keys += [
                relations.target(self.scope, self.spell, self.field),
                *relations.reverse_name(self.field),
            ]
        keys += [rust.word("primary_key")] if self.field.primary_key else []
        told = ("parent_link", "unique", "db_column", "related_name", "auto_created")
        facts = {key: self.arguments.get(key) for key in told}
        if self.wants_rows:
            facts.update(rows.facts(self.field))
        elif self.field.many_to_many and relations.join_table(self.field):
            # Django shortens a name that modelmap would refuse as too long.
            table = self.arguments.get("db_table") or relations.usual_join_table(
                self.field
            )
            short = truncate_name(table, rows.MAX_NAME)
            facts["db_table"] = short != table and short
        for key, value in facts.items():
            if value:
                keys.append(options.option(self.spell, key, value, None))
        return types.of(self.scope, self.field), keys, ""

    def _python(self, code: str, imports: set[str]) -> rust.Node:
        return rust.python(code, {f"import {self.path.rpartition('.')[0]}", *imports})

    def _is_blank_implied(self) -> bool:
        return bool(self.field.null or self.field.many_to_many or self.kind == "array")

    def _finish(
        self, keys: list[rust.Node], arguments: dict[str, Any]
    ) -> tuple[list[rust.Node], str]:
        """Adds the remaining arguments, less those that modelmap implies. Also gives the doc comment."""
        field = self.field
        arguments.pop("null", None)
        if self.is_json or (self.kind is None and types.has_parts(self.scope, field)):
            # modelmap makes a collection `blank`, and the type may be one.
            arguments["blank"] = field.blank
        elif self._is_blank_implied():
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
