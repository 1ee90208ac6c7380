"""A field of a migration state, together with what is known of its Rust type."""

import functools
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from django.apps import apps
from django.db import connection, models
from django.db.backends.base.operations import BaseDatabaseOperations
from django.db.migrations.state import ModelState
from django.db.migrations.utils import resolve_relation

Key = tuple[str, str]
Facts = Mapping[str, Any]

# A class stands before its base classes.
FAMILIES = (
    ("bool", models.BooleanField),
    ("integer", models.IntegerField),
    ("float", models.FloatField),
    ("decimal", models.DecimalField),
    ("text", (models.CharField, models.TextField)),
    ("text", (models.FileField, models.FilePathField)),
    ("uuid", models.UUIDField),
    ("ip", models.GenericIPAddressField),
    ("binary", models.BinaryField),
    ("datetime", models.DateTimeField),
    ("date", models.DateField),
    ("time", models.TimeField),
    ("duration", models.DurationField),
    ("json", models.JSONField),
)
OF_THE_TYPE = ("variants", "renamed", "json", "flags", "bytes", "shape", "nonzero")


def label(state: Any) -> str:
    return f"{state.app_label}.{state.name}"


def model_state(project: Any, key: Key) -> Any:
    """An app without migrations is not in the state that migrations give."""
    if key in project.models:
        return project.models[key]
    return ModelState.from_model(apps.get_model(*key))


def ancestry(project: Any, key: Key) -> Iterator[Key]:
    """The model, and the parents whose keys it shares."""
    yield key
    for base in model_state(project, key).bases:
        if isinstance(base, str):
            yield from ancestry(project, resolve_relation(base, key[0]))


def referent(project: Any, key: Key, field: Any) -> tuple[Key, str, Any] | None:
    """The model and the field in which the values of a relation are declared."""
    if not field.remote_field:
        return None
    target = resolve_relation(field.remote_field.model, *key)
    wanted = getattr(field.remote_field, "field_name", None)
    for owner in ancestry(project, target):
        for name, other in model_state(project, owner).fields.items():
            if name == wanted if wanted else other.primary_key:
                return referent(project, owner, other) or (owner, name, other)
    return None


def is_stored(field: Any) -> bool:
    return not isinstance(field, models.CompositePrimaryKey)


@dataclass
class Column:
    project: Any
    model: Key
    name: str
    # `None` for an app that was migrated before it had a record.
    facts: Facts | None
    is_recorded: bool = True
    # Keys that its JSON may hold although its type no longer has them.
    dropped_keys: frozenset[str] = frozenset()

    @property
    def field(self) -> Any:
        return self.project.models[self.model].fields[self.name]

    @property
    def db_name(self) -> str:
        is_key = self.field.is_relation
        return str(self.field.db_column or self.name + ("_id" if is_key else ""))

    @property
    def target(self) -> Key | None:
        remote = self.field.remote_field
        return resolve_relation(remote.model, *self.model) if remote else None

    @property
    def through(self) -> Key | None:
        through = getattr(self.field.remote_field, "through", None)
        return resolve_relation(through, *self.model) if through else None

    @functools.cached_property
    def referent(self) -> tuple[Key, str, Any] | None:
        return referent(self.project, self.model, self.field)

    @property
    def holder(self) -> Any:
        """The field whose type the column has."""
        if self.referent:
            return self.referent[2]
        return self.field.output_field if self.field.generated else self.field

    @property
    def is_key(self) -> bool:
        """Whether it is in the primary key, or a relation refers to it."""
        own = self.project.models[self.model].fields.values()
        parts = {name for field in own for name in getattr(field, "field_names", ())}
        return (
            self.field.primary_key
            or bool(parts & {self.name, f"{self.name}_id"})
            or any(
                getattr(field.remote_field, "field_name", None) == self.name
                and resolve_relation(field.remote_field.model, *key) == self.model
                for key, state in self.project.models.items()
                for field in state.fields.values()
            )
        )

    @functools.cached_property
    def type(self) -> dict[str, Any]:
        if self.field.many_to_many:
            return {"family": "links"}
        kind = _type(self.holder, self.facts or {})
        # Whatever Rust's type is, a generated column is NULL where its sources are.
        return kind | {"null": self.field.null or self.field.generated}

    @property
    def family(self) -> str:
        return str(self.type["family"])


def family_of(field: Any) -> str:
    if hasattr(field, "base_field") and hasattr(field, "size"):
        return "array"
    known = (name for name, classes in FAMILIES if isinstance(field, classes))
    return next(known, None) or str(field.db_type(connection))


def _type(field: Any, facts: Facts) -> dict[str, Any]:
    family = family_of(field)
    kind = {key: facts[key] for key in OF_THE_TYPE if key in facts}
    kind |= {"family": family, "null": facts.get("null", field.null)}
    if (
        family == "text"
        and not isinstance(field, models.TextField)
        and field.max_length
    ):
        kind["max_length"] = field.max_length
    elif family == "decimal" and field.max_digits:
        kind |= {"max_digits": field.max_digits, "decimal_places": field.decimal_places}
    elif family == "integer":
        ranges = BaseDatabaseOperations.integer_field_ranges
        column = ranges.get(field.get_internal_type(), ranges["BigIntegerField"])
        rust = facts.get("range", column)
        kind["range"] = [max(column[0], rust[0]), min(column[1], rust[1])]
    elif family == "array":
        kind["item"] = _type(field.base_field, facts.get("item", {}))
    elif family == "json" and "item" in facts:
        kind["item"] = _type(getattr(models, facts["item"]["class"])(), facts["item"])
    if "shape" in kind and family != "json":
        kind["shape"] = without_option(kind["shape"])
    if "variants" in kind and family not in ("integer", "text", "binary"):
        variants = kind["variants"].items()
        kind["variants"] = {name: field.to_python(text) for name, text in variants}
    return kind


def without_option(shape: Facts) -> Facts:
    """The shape of the values that are not NULL."""
    if shape["is"] == "json":
        return {**shape, "of": without_option(shape["of"])}
    if shape["is"] != "option":
        return shape
    types = {"types": shape["types"]} if "types" in shape else {}
    return {**shape["of"], **types}


def json_keys(node: Any) -> set[str]:
    """Every key that the structs in some shapes read."""
    if isinstance(node, list):
        return {key for child in node for key in json_keys(child)}
    if not isinstance(node, dict):
        return set()
    fields = node["fields"] if node.get("is") == "struct" else ()
    own = {
        key for one in fields for key in one.get("reads", [one.get("writes")]) if key
    }
    return own | json_keys([*node.values()])


def inferred(old: Any, new: Any, facts: Facts) -> Facts:
    """The facts of an old field that has no record, as far as Django's state has them.

    `facts` are those of the field that it has become.
    """
    if old.is_relation or new.is_relation:
        return facts if old.is_relation and new.is_relation else {}
    old, new = (f.output_field if f.generated else f for f in (old, new))
    is_alike = family_of(old) == family_of(new)
    found = {
        k: v for k, v in facts.items() if is_alike and k not in ("renamed", "item")
    }
    if "item" in facts and is_alike:
        is_array = hasattr(old, "base_field")
        item = facts["item"]
        found["item"] = (
            inferred(old.base_field, new.base_field, item) if is_array else item
        )
    if old.get_internal_type() != new.get_internal_type():
        found.pop("range", None)
    if "variants" not in facts or "flags" in facts or _choices(old) == _choices(new):
        return found
    found = {key: found[key] for key in found.keys() - {"variants", "json", "shape"}}
    if not _choices(old) or "bytes" in facts:
        return found
    # Django's labels follow the variants' names, unless the struct gives them.
    values = _type(new, facts)["variants"]
    names = {value: name for name, value in values.items()}
    by_label = {_plain(text): names.get(value) for value, text in _choices(new)}
    by_label |= {_plain(was): now for now, was in facts.get("renamed", {}).items()}
    variants: dict[str, Any] = {}
    for value, text in _choices(old):
        name = by_label.get(_plain(text))
        is_known = name is not None and name not in variants
        variants[name if is_known and name else f"{text} = {value}"] = value
    return found | {"variants": variants}


def is_outdated(facts: Facts, old: Any, new: Any, coming: Facts) -> bool:
    """Whether Django's state already has variants that the record does not."""
    is_edited = facts.get("variants") != coming.get("variants")
    return is_edited and bool(_choices(old)) and _choices(old) == _choices(new)


def _choices(field: Any) -> list[tuple[Any, str]]:
    pairs = field.flatchoices if field.choices else ()
    return [(value, str(text)) for value, text in pairs if value is not None]


def _plain(name: str) -> str:
    return "".join(filter(str.isalnum, name.casefold()))
