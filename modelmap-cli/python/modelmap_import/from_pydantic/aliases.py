"""The keys of a field in JSON."""

from typing import Any

from .. import rust
from . import losses
from .shapes import Slot
from .summary import Summary


def settle(slot: Slot, summary: Summary) -> None:
    """Fills in the key that Pydantic writes by alias, and those that Rust is to read."""
    made = _generated(slot)
    alias = slot.info.pop("alias", None)
    slot.written = slot.info.pop("serialization_alias", alias or made[0])
    given: Any = slot.info.pop("validation_alias", alias or made[1])
    read = []
    for choice in getattr(given, "choices", [given]):
        path = getattr(choice, "path", [choice])
        if len(path) == 1:
            read.append(path[0])
        else:
            summary.lose(slot.place, losses.ALIAS_PATH)
    if slot.config.get("validate_by_alias") is False:
        read = []
    if slot.config.get("populate_by_name") or slot.config.get("validate_by_name"):
        read.append(slot.name)
    if slot.written not in read:
        summary.lose(slot.place, losses.ONE_WAY_KEY)
    slot.read = list(dict.fromkeys([slot.written, *read]))


def drop_clashes(slots: list[Slot]) -> None:
    """serde gives a key to one field only: the one that writes it, or else the first."""
    taken = {slot.written for slot in slots}
    for slot in slots:
        slot.read[1:] = [key for key in slot.read[1:] if key not in taken]
        taken.update(slot.read)


def _generated(slot: Slot) -> tuple[str, Any]:
    """The keys for writing and reading where the field names none. A model's fields already do."""
    generator = slot.config.get("alias_generator")
    if hasattr(generator, "generate_aliases"):
        alias, read, written = generator.generate_aliases(slot.name)  # type: ignore[union-attr]
        return written or alias or slot.name, read or alias or slot.name
    alias = generator(slot.name) if generator else slot.name
    return alias, alias


def renames(slot: Slot, natural: str) -> list[rust.Node]:
    """serde's attributes for a field whose key would otherwise be `natural`."""
    first, *others = slot.read
    keys = [] if first == natural else [rust.pair("rename", rust.text(first))]
    return keys + [rust.pair("alias", rust.text(other)) for other in others]
