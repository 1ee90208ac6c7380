"""The values that a model's rows hold, as a struct. See `to_pydantic.py`."""

import datetime
import decimal
import importlib.util
import json
import math
import uuid
from typing import Any

from django.db import models
from django.utils import timezone
from django.utils.functional import Promise

from .. import rust
from . import options, types
from .machine import computed
from .model import docstring
from .scope import Scope
from .spelling import literal, path_of, plain

NOW = "lambda: datetime.datetime.now(datetime.timezone.utc)"
FACTORIES: list[tuple[Any, str]] = [
    (dict, "dict"),
    (list, "list"),
    (uuid.uuid4, "uuid.uuid4"),
    (datetime.date.today, "datetime.date.today"),
    (timezone.now, NOW),
]
CLOCKS = {"datetime": NOW, "date": "datetime.date.today"}
SIZES = ("max_length", "max_digits", "decimal_places")


class Outline:
    def __init__(self, scope: Scope) -> None:
        self.scope = scope
        # The structs have other names than their models, so those hide no type.
        scope.names.clear()
        self.models: list[Any] = []
        # The label of each field, in the order of the file.
        self.fields: list[str] = []

    def file(self, roots: list[Any]) -> rust.Node:
        """The models, and all that they refer to."""
        self.models += roots
        # The list grows on the way.
        items = [self._struct(model) for model in self.models]
        return {"uses": sorted(self.scope.uses), "items": items}

    def _name(self, model: Any) -> str:
        if model not in self.models:
            self.models.append(model)
        return f"M{self.models.index(model)}"

    def _struct(self, model: Any) -> rust.Node:
        meta, name = model._meta, self._name(model)
        fields = [
            field
            for field in (*meta.concrete_fields, *meta.many_to_many)
            # The parent's fields are here already.
            if not (field.one_to_one and field.remote_field.parent_link)
        ]
        for field in meta.private_fields:
            self.scope.project.note(
                f"{meta.label}.{field.name}", "a field without a column"
            )
        keys = {
            "rename": model.__name__,
            "app_label": name.lower(),
            "db_table": name.lower(),
        }
        return {
            "name": name,
            "doc": docstring(model),
            "derives": self.scope.derives(modelmap="DjangoModel"),
            "attributes": [
                rust.group(
                    "django", (rust.pair(k, rust.text(v)) for k, v in keys.items())
                )
            ],
            "members": [
                self._member(model, it, f"f{index}") for index, it in enumerate(fields)
            ],
        }

    def _member(self, model: Any, field: Any, name: str) -> rust.Node:
        self.fields.append(f"{model._meta.label}.{field.name}")
        needed, limits = [], []
        if field.is_relation:
            inner = self._name(field.related_model)
            needed.append(rust.pair("related_name", rust.text("+")))
            needed += [rust.flag("symmetrical", False)] if field.many_to_many else []
        else:
            inner, limits = self._type(field), self._limits(field)
        is_auto = isinstance(field, models.AutoField)
        # Each parent brings an auto key, and a struct has one primary key.
        autos = (it for it in model._meta.fields if isinstance(it, models.AutoField))
        needed += [rust.word("primary_key")] if field is next(autos, None) else []
        default = self._default(field)
        needed += [rust.pair("default", rust.python(default))] if default else []
        is_filled = (
            field.blank
            or field.has_default()
            or field.has_db_default()
            or field.generated
        )
        if field.many_to_many:
            inner = f"Vec<{inner}>"
        elif field.null or is_auto or (is_filled and not default):
            inner = f"Option<{inner}>"

        title = str(field.verbose_name)
        prose = {"verbose_name": "" if title == field.name.replace("_", " ") else title}
        prose["help_text"] = str(field.help_text)
        needed += [
            rust.pair(key, rust.text(text)) for key, text in prose.items() if text
        ]
        serde = rust.group("serde", [rust.pair("rename", rust.text(field.name))])
        whole, bare = (
            {
                "name": name,
                "type": inner,
                "attributes": [serde, rust.group("django", keys)],
            }
            for keys in (needed + limits, needed)
        )
        return {**whole, "fallbacks": [bare]}

    def _note(self, text: str) -> None:
        self.scope.project.note(self.fields[-1], text)

    def _type(self, field: Any) -> str:
        kind = types.is_known(self.scope, field) and types.kind_of(self.scope, field)
        if not kind:
            self._note(f"no type is known for {type(field).__name__}, so it is Any")
        if kind == "json" and field.default in (dict, list):
            holder = (
                "Vec<"
                if field.default is list
                else "std::collections::HashMap<String, "
            )
            return f"{holder}serde_json::Value>"
        return types.of(self.scope, field) if kind else "serde_json::Value"

    def _limits(self, field: Any) -> list[rust.Node]:
        kind = types.kind_of(self.scope, field) or ""
        keys = [rust.word("blank")] if field.blank and kind == "text" else []
        if field.choices and (choices := self._choices(field, kind)):
            return [*keys, rust.pair("choices", choices)]
        if isinstance(field, models.EmailField) and not importlib.util.find_spec(
            "email_validator"
        ):
            self._note("EmailStr needs the package email-validator, so this is a str")
        elif isinstance(field, models.EmailField):
            keys.append(rust.word("email"))
        elif isinstance(field, models.URLField):
            keys.append(rust.word("url"))
        elif isinstance(field, models.SlugField):
            keys += map(
                rust.word,
                ["slug", "allow_unicode"] if vars(field)["allow_unicode"] else ["slug"],
            )
        has_own_length = (
            isinstance(field, models.EmailField) and field.max_length == 254
        )
        limits = {
            key: getattr(field, key, None)
            for key in SIZES
            if kind in ("text", "binary", "decimal")
        }
        found = {
            key: rust.literal(it)
            for key, it in limits.items()
            if it is not None and not has_own_length
        }
        found.update({"ge": rust.literal(0)} if kind == "positive" else {})

        # Django does not validate a blank text, and Pydantic would.
        accepts = (
            []
            if field.blank or isinstance(field, models.URLField | models.EmailField)
            else ["min_length", "pattern"]
        )
        if types.is_integer(kind) or kind in ("float", "decimal"):
            accepts = ["ge", "le", "multiple_of"]
        for validator in field._validators:
            taken = options.take_constraints(
                {"validators": [validator]},
                "integer" if types.is_integer(kind) else kind,
                accepts,
            )
            found.update(taken)
            if not taken:
                self._note(
                    f"the validator {path_of(validator if hasattr(validator, '__qualname__') else type(validator))}"
                )
        return keys + [rust.pair(key, value) for key, value in found.items()]

    def _choices(self, field: Any, kind: str) -> rust.Node | None:
        # A callable may query the database.
        is_fixed = isinstance(field.choices, list) and not computed(
            field, field.choices
        )
        pairs = field.flatchoices if is_fixed else []
        labels = {
            plain(value): str(label) for value, label in pairs if value is not None
        }
        values = [literal(it) for it in labels if type(it) is options.value_type(kind)]
        if not labels or len(values) != len(labels):
            self._note("its choices, which are not a fixed list of texts or numbers")
            return None
        entries = zip(
            filter(None, values), map(rust.text, labels.values()), strict=True
        )
        return rust.sequence(rust.sequence(entry, is_tuple=True) for entry in entries)

    def _default(self, field: Any) -> str:
        """The code for it, or nothing if only Django or the database can give the value."""
        if getattr(field, "auto_now", False) or getattr(field, "auto_now_add", False):
            return CLOCKS.get(types.kind_of(self.scope, field) or "", "")
        if not field.has_default() or field.default is None:
            return ""
        code = "" if field.is_relation else _code(field)
        if not code:
            self._note("its default, which only Django can work out")
        return code


def _code(field: Any) -> str:
    if callable(field.default):
        return next(
            (code for function, code in FACTORIES if function == field.default), ""
        )
    value = plain(field.default)
    if isinstance(field, models.DecimalField):
        return f'decimal.Decimal("{decimal.Decimal(str(value))}")'
    if isinstance(value, str | Promise):
        is_text = isinstance(
            field,
            models.CharField | models.TextField | models.FileField | models.JSONField,
        )
        return json.dumps(str(value), ensure_ascii=False) if is_text else ""
    if isinstance(value, bytes):
        return 'b"' + "".join(f"\\x{byte:02x}" for byte in value) + '"'
    if isinstance(value, datetime.date | datetime.time | datetime.timedelta):
        return "" if getattr(value, "tzinfo", None) else repr(value)
    return (
        repr(value)
        if type(value) in (bool, int, float) and math.isfinite(value)
        else ""
    )
