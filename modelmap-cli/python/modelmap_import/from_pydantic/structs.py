"""A model or a `TypedDict` as a struct that serde reads and writes as Pydantic does."""

from .. import registry, rust
from . import aliases, columns, defaults, sql_options, tables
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
    *("use_attribute_docstrings", "serialize_by_alias", "url_preserve_empty_path"),
    *("ser_json_bytes", "val_json_bytes", "ser_json_timedelta", "extra"),
    *("table", "registry", "read_from_attributes", "read_with_orm_mode"),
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
    fields = list(zip(named.slots, names, strict=True))
    keyed = [(slot.written, name) for slot, name in fields if not slot.is_extra]
    is_camel = any("_" in name for _, name in keyed) and all(
        written == _camel_case(name) for written, name in keyed
    )
    members = [
        _member(scope, named, slot, name, _camel_case(name) if is_camel else name)
        for slot, name in fields
    ]
    serde = [rust.pair("rename_all", rust.text("camelCase"))] if is_camel else []
    django = tables.model_keys(scope, named) if named.kind == "model" else []
    if named.table is not None:
        django += sql_options.model_keys(
            named, {it.column.name: name for it, name in fields}
        )
        members += sql_options.links(scope, named)
    for key, value in named.config.items():
        if (key, value) == ("extra", "forbid"):
            serde.append(rust.word("deny_unknown_fields"))
        elif key == "title" and value and named.kind == "model":
            django.append(rust.pair("verbose_name", rust.text(value)))
        elif key not in HARMLESS and value not in (None, False, "ignore"):
            scope.summary.note(named.name, f"the setting `{key}`")
    derive = "DjangoModel" if named.kind == "model" else "DjangoField"
    return {
        "name": scope.names[named],
        "doc": doc(named.doc),
        "derives": scope.derives("Clone", "Debug", "PartialEq", modelmap=derive),
        "attributes": [rust.group("serde", serde), rust.group("django", django)],
        "members": members,
    }


def _member(
    scope: Scope, owner: Named, slot: Slot, name: str, natural: str
) -> rust.Node:
    """`natural` is the key that serde gives the field by itself."""
    serde = [rust.word("flatten")] if slot.is_extra else aliases.renames(slot, natural)
    if slot.shape.kind == "option" and slot.is_to_many():
        scope.functions["null_as_empty"] = NULL_AS_EMPTY
        serde.append(rust.pair("deserialize_with", rust.text("null_as_empty")))
        slot.shape, slot.default = slot.shape.required(), slot.default or []
        slot.may_be_absent = False
    option = scope.use("std::option::Option")
    adapter = slot.shape.required().adapter
    if slot.keeps_null:
        adapter, rust_type = "present", f"{option}<{scope.type(slot.shape, owner)}>"
    elif adapter:
        rust_type = registry.rust_type(slot.shape.required().kind, scope.use)
        rust_type = (
            f"{option}<{rust_type}>" if slot.shape.kind == "option" else rust_type
        )
    else:
        rust_type = scope.type(slot.shape, owner)
    default = defaults.of(scope, owner, slot, rust_type)
    serde += default.serde
    if adapter:
        # With `with`, serde no longer reads an absent key as `None`.
        if not default.serde and (slot.keeps_null or slot.shape.kind == "option"):
            serde.append(rust.word("default"))
        serde.append(scope.adapter(adapter))
    if slot.info.pop("exclude", False):
        serde.append(rust.word("skip_serializing"))
    elif slot.may_be_absent:
        serde.append(rust.pair("skip_serializing_if", rust.text(f"{option}::is_none")))
    django = []
    if owner.kind == "model":
        django = columns.keys(scope, owner, slot, name, default.django)
    description = slot.info.pop("description", "")
    _note_the_rest(scope, slot)

    def member(keys: list[rust.Node], note: str = "") -> rust.Node:
        return {
            "name": rust.identifier(name),
            "doc": columns.doc(description) or doc(description),
            "type": rust_type,
            "attributes": [rust.group("serde", serde), rust.group("django", keys)],
            "comment": note and f"Not carried over: {note}.",
            "note": note and f"{slot.place}: {note}",
        }

    others = columns.fallbacks(name, django) if owner.kind == "model" else ()
    return {**member(django), "fallbacks": [member(*it) for it in others]}


def _note_the_rest(scope: Scope, slot: Slot) -> None:
    """Each step takes what it uses out of the slot, so what is left has no place in Rust."""
    for key in slot.info:
        scope.summary.note(slot.place, f"the option `{key}`")
    for part in slot.shape.walk():
        where = "" if part is slot.shape.required() else " on a part of the value"
        for key in part.limits:
            scope.summary.note(slot.place, f"the constraint `{key}`{where}")


def _field_name(name: str) -> str:
    """Django takes no name with `__`, or with `_` at its end."""
    name = "_".join(rust.words(name)).lower() or "field"
    if name[0].isdigit():
        return f"field_{name}"
    is_unfit = name in rust.NEVER_RAW
    return f"{name}_field" if is_unfit else name


def _camel_case(name: str) -> str:
    first, *rest = name.split("_")
    return first + "".join(word[:1].upper() + word[1:] for word in rest)
