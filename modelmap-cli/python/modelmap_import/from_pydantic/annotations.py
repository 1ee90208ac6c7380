"""Reads what `Field(...)` and `Annotated` say about a type."""

import re
from collections.abc import Iterable, Iterator
from typing import Any

from .classes import paths

LIMITS = (
    *("ge", "gt", "le", "lt", "multiple_of", "min_length", "max_length", "pattern"),
    *("max_digits", "decimal_places"),
)
# The attributes of a `FieldInfo` that describe the field and not its type, with their defaults.
INFO = {
    **dict.fromkeys(
        ("title", "description", "alias", "validation_alias", "serialization_alias")
    ),
    **dict.fromkeys(
        (
            "exclude",
            "exclude_if",
            "frozen",
            "deprecated",
            "examples",
            "validate_default",
        )
    ),
    "json_schema_extra": None,
    "repr": True,
}
# Words joined by hyphens, such as `^[a-z0-9-]+$` or `^[a-z0-9]+(?:-[a-z0-9]+)*$`.
WORD = r"(?:a-z|A-Z|0-9|\\d|\\w|_)"
SLUG = re.compile(
    rf"\^(?:\[(?:\\?-{WORD}+|{WORD}+\\?-{WORD}*)\]\+|\[{WORD}+\]\+\((?:\?:)?-\[{WORD}+\]\+\)\*)\$"
)
# These are about the union that they stand on, and not about the field.
CHOOSERS = ("union_mode", "discriminator")


def read(
    metadata: Iterable[Any], limits: dict[str, Any], info: dict[str, Any]
) -> Iterator[str]:
    """Fills `limits` and `info`, and yields what neither has a place for."""
    for item in metadata:
        lineage = paths(type(item))
        if item is None or lineage[0] in ("pydantic.Tag", "sqlmodel.FieldInfoMetadata"):
            continue
        if "pydantic.Discriminator" in lineage:
            info["discriminator"] = item.discriminator
        elif "pydantic.FieldInfo" in lineage:
            given = {key: getattr(item, key, unset) for key, unset in INFO.items()}
            info.update(
                {key: value for key, value in given.items() if value is not INFO[key]}
            )
            yield from read(item.metadata, limits, info)
            if not item.is_required():
                info["has_default"] = True
            if chooser := item.discriminator:
                info["discriminator"] = getattr(chooser, "discriminator", chooser)
        elif mode := getattr(item, "union_mode", None):
            info["union_mode"] = mode
        elif getattr(item, "__is_annotated_types_grouped_metadata__", False):
            yield from read(item, limits, info)
        elif function := getattr(item, "func", None):
            yield f"{type(item).__name__} `{getattr(function, '__name__', type(function).__name__)}`"
        elif {"annotated_types.BaseMetadata", "pydantic.UrlConstraints"} & set(lineage):
            yield from _constraints(item, limits)
        else:
            yield f"the annotation `{type(item).__name__}`"


def _constraints(item: Any, limits: dict[str, Any]) -> Iterator[str]:
    names = getattr(item, "__dataclass_fields__", None) or getattr(item, "__dict__", {})
    for key in names:
        value = getattr(item, key)
        if key in LIMITS and value is not None:
            if isinstance(value, re.Pattern):
                flags = "".join(
                    c for c in "aimsx" if value.flags & getattr(re, c.upper())
                )
                value = f"(?{flags}){value.pattern}" if flags else value.pattern
            limits[key] = value
        elif value is not None:
            yield f"the constraint `{key}`"


def text_class(limits: dict[str, Any], info: dict[str, Any]) -> None:
    """Adds the key that picks a text field's class, and takes its hint out of `info`."""
    extra = {}
    if isinstance(info.get("json_schema_extra"), dict):
        extra = info["json_schema_extra"] = dict(info["json_schema_extra"])
    media = str(extra.get("contentMediaType", ""))
    for key, formats in (("image", ("image",)), ("file", ("file", "binary"))):
        is_hinted = extra.get(key) is True or extra.get("format") in formats
        if is_hinted or (
            media.startswith("image/") if key == "image" else "upload_to" in extra
        ):
            limits[key] = True
            limits.update(
                {"upload_to": extra.pop("upload_to")} if "upload_to" in extra else {}
            )
            for hint in (key, "format", "contentMediaType"):
                extra.pop(hint, None)
            return
    pattern = limits.get("pattern", "")
    if SLUG.fullmatch(pattern) and "email" not in limits:
        limits["slug"] = True
        limits.update({"allow_unicode": True} if r"\w" in pattern else {})
