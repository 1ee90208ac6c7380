"""The fields that do not keep every value which their class takes, and why."""

from collections.abc import Iterator

from . import classes, unions
from .shapes import Named, Shape, Slot
from .summary import Summary

ORDER = "A many-to-many list has no order and no repeats. --nested json keeps both."
SHARED_KEY = "Nested objects with the same id share one row. --nested json keeps each."
NARROW = "An integer beyond 32 bits is refused. --int i64 takes it."
WIDE = (
    "An integer beyond 64 bits is refused, or rounded if the field also takes a float."
)
UNSIGNED = "An integer of 2^63 or more is refused in a column, except on MariaDB."
NEW_KEY = "A primary key of None is replaced by a new one."
NO_KEY = "None is refused, since the column cannot be NULL."
FOREIGN_KEY = "A foreign key is refused unless the row that it names exists."
NAIVE = "A timestamp without a zone is refused. A NaiveDatetime takes it."
ZONED_TIME = "A time of day with a zone is refused."
DIGITS = (
    "A decimal is refused if it has more digits or places than its column, or over 28."
)
MASK = "Pydantic writes a mask for a secret, which is refused. Send the secret itself."
EMPTY_FILE = "An empty file name comes back as None."
KEY_ORDER = "An OrderedDict loses the order of its keys."
EXCLUDED = "A field with exclude=True is not written, by Pydantic or by Rust."
ONE_WAY_KEY = (
    "The class does not read the key that it writes, and Rust writes the same key."
)
ALIAS_PATH = "A value that is given by an AliasPath is not read."
RESHAPED = (
    "A serializer or Json changes the JSON, and Rust knows only the declared type."
)
SETTING = "A ser_json setting writes a form that the class or Rust does not read back."
CHOICE = (
    "A function or a constraint picks the union's member, and Rust may pick another."
)
DEFAULT = (
    "Rust has no default, so a document that omits the field is refused or gets None."
)
ABSENT = "An absent key comes back as None, or None as an absent key."
KEPT_NONE = (
    "None comes back as [], since the earlier tables are kept. --nested json keeps it."
)
NO_EXTRA = "Extra keys are dropped, since the table exists and has no column for them."


def find(named: list[Named], summary: Summary) -> None:
    """The losses that follow from a field's type and storage. The others are noted where they arise."""
    for owner in named:
        reshaped = classes.decorated(
            owner.cls, "field_serializers", "model_serializers"
        )
        for slot in owner.slots:
            causes = [*_of_column(slot)] if owner.kind == "model" else []
            causes += [it for part in slot.shape.walk() for it in _of_part(slot, part)]
            if {slot.name, "*"} & reshaped:
                causes.append(RESHAPED)
            if slot.info.get("exclude"):
                causes.append(EXCLUDED)
            for cause in causes:
                summary.lose(slot.place, cause)


def _of_column(slot: Slot) -> Iterator[str]:
    shape, target = slot.shape.required(), slot.target()
    if slot.is_to_many() and shape.kind == "list":
        yield ORDER
    if target and any(it.is_key() for it in target.slots):
        yield SHARED_KEY
    if slot.is_key() and slot.shape.kind == "option":
        yield NEW_KEY
    if (shape.kind == "i32" or slot.field_class) and not _is_bounded(shape):
        yield NARROW
    if shape.kind == "u64":
        yield UNSIGNED
    if slot.shape.kind == "option" and {"file", "image"} & shape.limits.keys():
        yield EMPTY_FILE


def _of_part(slot: Slot, part: Shape) -> Iterator[str]:
    config = slot.config
    if part.kind == "json" or (
        part.kind == "i64" and not slot.field_class and not _is_bounded(part)
    ):
        yield WIDE
    if part.kind == "time":
        yield ZONED_TIME
    if part.kind == "decimal":
        yield DIGITS
    if part.adapter == "secret":
        yield MASK
    if part.named and part.kind == "union" and unions.is_in_doubt(part.named):
        yield CHOICE
    temporal = config.get("ser_json_temporal", "iso8601")
    if {
        "bytes": config.get("ser_json_bytes", "utf8")
        != config.get("val_json_bytes", "utf8"),
        "f64": config.get("ser_json_inf_nan", "null") != "null",
        "duration": temporal == "milliseconds",
        **dict.fromkeys(("datetime", "naive", "date", "time"), temporal != "iso8601"),
    }.get(part.kind):
        yield SETTING


def _is_bounded(shape: Shape) -> bool:
    keys = shape.limits.keys()
    return "choices" in keys or bool(keys & {"ge", "gt"} and keys & {"le", "lt"})
