"""A field's choices, as an enum where one can hold every row, and else as a list."""

import re
import sys
from dataclasses import dataclass
from typing import Any

from django.db import models

from .. import rust
from .machine import Computed
from .scope import Scope
from .spelling import Speller, is_label, is_translated, literal, plain

WORDS = re.compile(r"([A-Z][a-z]+)+")
# JSON then holds the number, as it does in Django, with no further dependency.
AS_NUMBER = """
impl {0}<{name}> for i64 {{
    fn from(choice: {name}) -> Self {{
        choice as Self
    }}
}}

impl {1}<i64> for {name} {{
    type Error = modelmap::UnknownChoice;

    fn try_from(value: i64) -> std::result::Result<Self, modelmap::UnknownChoice> {{
        modelmap::DjangoChoices::from_value(value)
    }}
}}
"""


@dataclass
class Choice:
    value: Any
    label: Any
    group: Any = None


@dataclass
class Enum:
    name: str
    variants: dict[Any, str]

    def natural_class(self) -> str:
        """The class that modelmap gives a field of this enum."""
        low, high = min(self.variants), max(self.variants)
        if isinstance(low, str):
            return "CharField"
        reach = max(high, -low - 1)
        size = "Small" if reach < 2**15 else "" if reach < 2**31 else "Big"
        return f"{'Positive' if low >= 0 else ''}{size}IntegerField"


def flatten(choices: Any) -> list[Choice] | None:
    """The choices, if each has a text for its label and a value of its own."""
    if not isinstance(choices, list) or isinstance(choices, Computed):
        return None
    flat = []
    for value, label in choices:
        if isinstance(label, list | tuple) and label and is_label(value):
            flat += [Choice(plain(inner), text, value) for inner, text in label]
        else:
            flat.append(Choice(plain(value), label))
    is_simple = all(
        is_label(it.label) and isinstance(it.value, str | int | float | None)
        for it in flat
    )
    return (
        flat
        if flat and is_simple and len({it.value for it in flat}) == len(flat)
        else None
    )


def listed(spell: Speller, choices: Any, value_type: type | None) -> rust.Node:
    flat = flatten(choices)
    if not flat or any(
        type(it.value) is not value_type or not literal(it.value) for it in flat
    ):
        return spell.python(choices)

    def entry(value: Any, label: Any) -> rust.Node:
        if isinstance(label, list | tuple):
            parts = [
                spell.prose(value),
                rust.sequence(entry(*choice) for choice in label),
            ]
        elif label == plain(value):
            return spell.value(value)
        else:
            parts = [spell.value(value), spell.prose(label)]
        return rust.sequence(parts, is_tuple=True)

    return rust.sequence(entry(*choice) for choice in choices)


def enum(
    scope: Scope, field: Any, choices: Any, value_type: type | None
) -> Enum | None:
    """Declares the field's enum, unless the column may hold what is no choice."""
    flat = flatten(choices) or []
    empty = (
        flat.pop(0)
        if flat and flat[0].value is None and flat[0].group is None
        else None
    )
    values = [choice.value for choice in flat]
    if (
        value_type not in (str, int)
        or not flat
        or any(type(it) is not value_type for it in values)
    ):
        return None
    also_stored = [plain(field.default)] if field.has_default() else []
    also_stored += [""] if field.blank and not field.null and value_type is str else []
    # A key to the row holds the plain value, and a key's type must be its target's.
    is_referred_to = field.primary_key or any(
        getattr(relation, "field_name", None) == field.name
        for relation in field.model._meta.get_fields(include_hidden=True)
    )
    if is_referred_to or any(it not in values and it is not None for it in also_stored):
        return None
    groups = [
        str(it.group)
        for it, last in zip(flat, [None, *flat], strict=False)
        if it.group and (not last or last.group != it.group)
    ]
    if len(set(groups)) != len(groups):
        return None

    original = _original(field.model, choices)
    variants = _variants(flat, original)
    item = _item(scope, flat, variants, empty)
    origin = name = original.__name__ if original else ""
    if not WORDS.fullmatch(name) or scope.is_taken(name):
        name = scope.project.structs[field.model] + rust.camel_case(name or field.name)
    count = len(scope.items)
    name = scope.declare(item, origin, name)
    if len(scope.items) > count:
        _complete(scope, scope.items[-1], variants.get(next(iter(also_stored), None)))
    return Enum(name, variants)


def _complete(scope: Scope, item: rust.Node, default: str | None) -> None:
    """Adds what needs the enum's name, or differs between the fields that share it."""
    if "Default" in item["derives"]:
        members = item["members"]
        chosen = next((it for it in members if it["name"] == default), members[0])
        chosen["attributes"].insert(0, rust.word("default"))
    if item["members"][0]["discriminant"] is not None:
        paths = "std::convert::From", "std::convert::TryFrom"
        item["impls"] = AS_NUMBER.format(*map(scope.use, paths), name=item["name"])


def _original(model: type, choices: Any) -> Any:
    """The class that the choices come from. A field keeps only its list."""
    spaces: list[Any] = [vars(base) for base in model.__mro__]
    spaces += [
        vars(sys.modules[base.__module__])
        for base in model.__mro__
        if base.__module__ in sys.modules
    ]
    for space in spaces:
        for thing in list(space.values()):
            # `isinstance` would evaluate a lazy object, which may query the database.
            if (
                issubclass(type(thing), type(models.Choices))
                and thing.choices == choices
            ):
                return thing
    return None


def _variants(flat: list[Choice], original: Any) -> dict[Any, str]:
    variants, taken = {}, {"self"}
    for choice in flat:
        value = str(choice.value)
        sources = [original(choice.value).name] if original else []
        sources += [value] if len(value) > 2 else []
        number = (
            value.replace("-", "minus ", 1) if isinstance(choice.value, int) else value
        )
        sources += [
            str(choice.label)[:40],
            value,
            f"value {number}" if value else "blank",
        ]
        names = [rust.camel_case(source) for source in sources]
        name = next((it for it in names if it.isascii() and it[:1].isalpha()), "Value")
        # Python's members are in upper case, so case alone must not tell two apart.
        variants[choice.value] = name + rust.unused(name.lower(), taken)[len(name) :]
    return variants


def _item(
    scope: Scope, flat: list[Choice], variants: dict[Any, str], empty: Choice | None
) -> rust.Node:
    is_text = isinstance(flat[0].value, str)
    is_snake = is_text and all(
        WORDS.fullmatch(name) and rust.snake_case(name) == value
        for value, name in variants.items()
    )
    members = []
    for choice in flat:
        name, options, serde = variants[choice.value], [], []
        if not WORDS.fullmatch(name) or " ".join(rust.words(name)) != str(choice.label):
            options.append(rust.pair("label", rust.text(str(choice.label))))
        if choice.group is not None:
            options.append(rust.pair("group", rust.text(str(choice.group))))
        if is_text and not is_snake and name != choice.value:
            serde.append(rust.pair("rename", rust.text(choice.value)))
        attributes = [rust.group("serde", serde), rust.group("django", options)]
        members.append(
            {
                "name": name,
                "attributes": attributes,
                "discriminant": None if is_text else choice.value,
            }
        )

    # Django's choices make no CHECK, and adding one would be a migration.
    options = [rust.flag("constrained", False)]
    if empty:
        options.append(rust.pair("empty_label", rust.text(str(empty.label))))
    if any(is_translated(choice.label) for choice in flat):
        options.append(rust.word("gettext_lazy"))
    serde = [rust.pair("rename_all", rust.text("snake_case"))] if is_snake else []
    if not is_text:
        serde = [rust.pair(key, rust.text("i64")) for key in ("into", "try_from")]
    return {
        "is_enum": True,
        "derives": scope.derives(
            "Clone", "Copy", "Debug", "PartialEq", "Eq", modelmap="DjangoChoices"
        ),
        "attributes": [rust.group("serde", serde), rust.group("django", options)],
        "members": members,
    }
