"""A model or a `TypedDict` as a struct that serde reads and writes as Pydantic does."""

from typing import Any

from .. import rust
from . import columns, defaults
from .scope import Scope, doc
from .shapes import Named, Slot

# These only decide how Python objects are read, or have been applied to the fields.
HARMLESS = {
    *(
        "alias_generator",
        "arbitrary_types_allowed",
        "defer_build",
        "from_attributes",
        "use_enum_values",
    ),
    *(
        "populate_by_name",
        "validate_by_name",
        "validate_by_alias",
        "protected_namespaces",
    ),
    "use_attribute_docstrings",
}
OTHER_JSON = {
    "bytes": "serde writes bytes as a list of numbers, and Pydantic as text",
    "duration": "serde writes a duration as seconds and nanoseconds, and Pydantic in ISO 8601",
}
NULL_AS_EMPTY = """\
fn null_as_empty<'de, D, T>(input: D) -> std::result::Result<T, D::Error>
where
    D: serde::Deserializer<'de>,
    T: serde::Deserialize<'de> + std::default::Default,
{
    serde::Deserialize::deserialize(input).map(std::option::Option::unwrap_or_default)
}
"""


def struct(scope: Scope, named: Named) -> rust.Node:
    taken: set[str] = set()
    names = [
        rust.unused(columns.name(scope, named, slot, _field_name(slot.name)), taken)
        for slot in named.slots
    ]
    keys = [_json_keys(scope, named, slot) for slot in named.slots]
    is_camel = any("_" in name for name in names) and all(
        written == read[0] == _camel_case(name)
        for name, (written, read) in zip(names, keys, strict=True)
    )
    members = [
        _member(
            scope,
            named,
            slot,
            name,
            _renames(_camel_case(name) if is_camel else name, *json),
        )
        for slot, name, json in zip(named.slots, names, keys, strict=True)
    ]
    serde = [rust.pair("rename_all", rust.text("camelCase"))] if is_camel else []
    django = []
    for key, value in named.config.items():
        if (key, value) == ("extra", "forbid"):
            serde.append(rust.word("deny_unknown_fields"))
        elif key == "title" and value and named.kind == "model":
            django.append(rust.pair("verbose_name", rust.text(value)))
        elif key not in HARMLESS and value not in (None, False, "ignore"):
            scope.notes.add(named.name, f"the setting `{key}`")
    derive = "DjangoModel" if named.kind == "model" else "DjangoField"
    return {
        "name": scope.names[named],
        "doc": doc(named.doc),
        "derives": scope.derives("Clone", "Debug", "PartialEq", modelmap=derive),
        "attributes": [rust.group("serde", serde), rust.group("django", django)],
        "members": members,
    }


def _member(
    scope: Scope, owner: Named, slot: Slot, name: str, serde: list[rust.Node]
) -> rust.Node:
    is_model = owner.kind == "model"
    if is_model and slot.shape.kind == "option" and slot.shape.required().is_to_many():
        scope.notes.add(
            slot.place, "a many-to-many field cannot be None, so None is read as empty"
        )
        scope.functions["null_as_empty"] = NULL_AS_EMPTY
        serde.append(rust.pair("deserialize_with", rust.text("null_as_empty")))
        slot.shape, slot.default = slot.shape.required(), slot.default or []
    default = defaults.of(scope, owner, slot)
    serde += default.serde
    if slot.info.pop("exclude", False):
        serde.append(rust.word("skip_serializing"))
    elif slot.may_be_absent:
        option = scope.use("std::option::Option")
        serde.append(rust.pair("skip_serializing_if", rust.text(f"{option}::is_none")))
    django = []
    if is_model:
        django = columns.keys(scope, owner, slot, default.django)
    description = slot.info.pop("description", "")
    _note_the_rest(scope, slot)
    return {
        "name": rust.identifier(name),
        "doc": columns.doc(description) or doc(description),
        "type": scope.type(slot.shape, owner),
        "attributes": [rust.group("serde", serde), rust.group("django", django)],
    }


def _note_the_rest(scope: Scope, slot: Slot) -> None:
    """Each step takes what it uses out of the slot, so what is left has no place in Rust."""
    for key in slot.info:
        scope.notes.add(slot.place, f"the option `{key}`")
    for part in slot.shape.walk():
        where = "" if part is slot.shape.required() else " on a part of the value"
        for key in part.limits:
            scope.notes.add(slot.place, f"the constraint `{key}`{where}")
        if part.kind in OTHER_JSON:
            scope.notes.add(slot.place, OTHER_JSON[part.kind])


def _field_name(name: str) -> str:
    """Django takes no name with `__`, or with `_` at its end."""
    name = "_".join(rust.words(name)).lower() or "field"
    is_unfit = name in rust.NEVER_RAW
    return f"{name}_field" if is_unfit else name


def _camel_case(name: str) -> str:
    first, *rest = name.split("_")
    return first + "".join(word[:1].upper() + word[1:] for word in rest)


def _json_keys(scope: Scope, owner: Named, slot: Slot) -> tuple[str, list[str]]:
    """The key that Pydantic writes by alias, and those that it reads."""
    alias = slot.info.pop("alias", slot.name)
    written = slot.info.pop("serialization_alias", alias)
    given: Any = slot.info.pop("validation_alias", alias)
    read = []
    for choice in getattr(given, "choices", [given]):
        path = getattr(choice, "path", [choice])
        if len(path) == 1:
            read.append(path[0])
        else:
            scope.notes.add(slot.place, f"the alias path {path}")
    if owner.config.get("validate_by_alias") is False:
        read = []
    if (
        not read
        or owner.config.get("populate_by_name")
        or owner.config.get("validate_by_name")
    ):
        read.append(slot.name)
    return written, sorted(dict.fromkeys(read), key=lambda key: key != written)


def _renames(natural: str, written: str, read: list[str]) -> list[rust.Node]:
    first, *others = read
    keys = [rust.pair("alias", rust.text(other)) for other in others]
    if first == written:
        return (
            keys if first == natural else [rust.pair("rename", rust.text(first)), *keys]
        )
    sides = {"serialize": written, "deserialize": first}
    pairs = (
        rust.pair(side, rust.text(key)) for side, key in sides.items() if key != natural
    )
    return [rust.group("rename", pairs), *keys]
