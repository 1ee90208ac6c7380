"""Follows the fields of the selected classes to all the classes that they reach."""

import inspect
from typing import Any

from . import aliases, classes, losses, scalars, sql_tables
from .hints import Hints
from .options import Options
from .selection import Selection, plain_name
from .shapes import MISSING, Named, Shape, Slot, Unmapped
from .summary import Summary

# The settings that a dataclass or a `TypedDict` without its own takes from the class that holds it.
INHERITED = (
    *("alias_generator", "populate_by_name", "validate_by_name", "validate_by_alias"),
    *("ser_json_bytes", "val_json_bytes", "ser_json_timedelta", "ser_json_temporal"),
    *("ser_json_inf_nan", "url_preserve_empty_path"),
)


class Reader:
    def __init__(
        self, selection: Selection, options: Options, summary: Summary
    ) -> None:
        self.errors: list[str] = []
        self._selection, self._options, self._summary = selection, options, summary
        self._hints = Hints(self._struct, selection, options, summary)
        self._structs: list[Named] = []
        self._by_class: dict[type, list[Named]] = {}

    def read(self) -> list[Named]:
        """The structs. Their fields lead to the enums and unions."""
        for cls in self._selection.roots:
            if self._has_table(cls):
                self._struct(cls, {})
            else:
                text = "no table of its own; it is written out where it is used"
                self._summary.note(cls.__name__, text)
        # The list grows meanwhile.
        for named in self._structs:
            self._fill(named)
        return self._structs

    def _has_table(self, cls: type) -> bool:
        if "pydantic.RootModel" in classes.paths(cls):
            return False
        if cls in self._selection.picked:
            return True
        if inspect.isabstract(cls):
            return False
        # A generic model with its arguments is a subclass too.
        if classes.is_generic(cls):
            return not cls.__subclasses__() and not self._options.keep()
        fields = getattr(cls, "model_fields", None) or getattr(
            cls, "__dataclass_fields__", None
        )
        return bool(fields) or not cls.__subclasses__()

    def _struct(self, cls: type, outer: dict[str, Any]) -> Shape:
        """`outer` has the settings of the class that holds this one."""
        config = classes.own_config(cls)
        if config is None:
            keys = (*INHERITED, "extra") if classes.is_typed_dict(cls) else INHERITED
            config = {key: outer[key] for key in keys if outer.get(key)}
            if config and classes.is_model(cls) and self._options.keep():
                config = {}
        config.update(classes.openness(cls))
        known = self._by_class.setdefault(cls, [])
        named = next((it for it in known if it.config == config), None)
        if not named:
            table = sql_tables.table_of(cls)
            if table is not None and self._options.keep():
                table = None
            has_table = table is not None or (
                cls in self._selection.roots
                if self._options.nests_json
                else classes.is_model(cls)
            )
            kind = "model" if has_table else "record"
            named = Named(
                kind, cls.__name__, classes.doc(cls), config, cls=cls, table=table
            )
            known.append(named)
            self._structs.append(named)
        return Shape(named.kind, named=named)

    def _fill(self, named: Named) -> None:
        cls = named.cls
        for text in classes.behaviour(cls):
            self._summary.note(cls.__name__, text)
        try:
            named.slots = classes.slots(cls, self._selection.scope)
        except Unmapped as reason:
            self._refuse(cls, cls.__name__, [reason])
        for slot in named.slots:
            slot.config = named.config
            try:
                self._read(slot, is_model=hasattr(cls, "model_fields"))
            except Unmapped as reason:
                slot.problems.append(reason)
            if slot.problems:
                self._refuse(cls, slot.place, slot.problems)
            aliases.settle(slot, self._summary)
        aliases.drop_clashes(named.slots)
        if named.config.get("extra") == "allow":
            self._add_extra(named)
        for other in sql_tables.neighbours(named):
            if not self._selection.excludes(other):
                self._struct(other, {})

    def _read(self, slot: Slot, *, is_model: bool) -> None:
        slot.shape = self._hints.shape(slot.annotation, slot, slot.info)
        # Pydantic fills in a default that only an annotation has, if Rust leaves the key out.
        has_default = slot.info.pop("has_default", False)
        slot.may_be_absent |= has_default and not is_model and slot.is_required()
        takes_null = slot.shape.kind in ("option", "json")
        if slot.may_be_absent:
            slot.keeps_null, slot.default = takes_null, MISSING
        elif slot.default is None and not takes_null:
            # The class would refuse the null.
            slot.may_be_absent = True
        if not slot.keeps_null and (slot.may_be_absent or slot.default is None):
            slot.shape = slot.shape.optional()
        for part in slot.shape.walk():
            if part.kind == "i64":
                scalars.fit_bounds(part)
            if part.kind == "i64":
                scalars.narrowest(part, slot.default)

    def _add_extra(self, named: Named) -> None:
        place = f"{named.name}.model_extra"
        if named.kind == "model" and (named.table is not None or self._options.keep()):
            self._summary.lose(place, losses.NO_EXTRA)
            return
        shape = Shape("map", [Shape("text"), Shape("json")])
        named.slots.append(Slot("extra", place, dict, shape=shape, is_extra=True))

    def _refuse(self, cls: type, place: str, problems: list[Unmapped]) -> None:
        reasons = ", and ".join(dict.fromkeys(map(str, problems)))
        remedy = f"--exclude {plain_name(cls)} leaves the class out"
        if all(it.type_name for it in problems):
            flags = dict.fromkeys(f"--exclude {it.type_name}" for it in problems)
            remedy += f", and {' '.join(flags)} keeps the value as any JSON"
        self.errors.append(f"{cls.__module__}.{place}: {reasons}; {remedy}")
