"""Carries a value from an old shape to a new one, or says why it cannot."""

from __future__ import annotations

import contextlib
import ipaddress
import json
import uuid
from collections.abc import Callable
from typing import Any

from .comparing import Comparison
from .matching import (
    as_enums,
    changes_default,
    gone_message,
    holding_as,
    holds_data,
    is_held_alike,
    mode_of,
    namesakes,
    spelling_of,
    successors_of,
    with_spelling,
)
from .nodes import (
    ANY,
    BUFFERED,
    UNIT,
    Carry,
    Node,
    Refusal,
    names_read,
    path_step,
    within,
)
from .reading import is_untagged, map_key, unpacked
from .scalars import (
    BY_FEATURE,
    EXACT_INTEGERS,
    IN_JSON,
    as_decimal,
    as_f32,
    instant,
    is_number,
    measure_of,
    passes,
    unchanged,
)


class Change(Comparison):
    """Makes the functions that carry a value of the old shape to the new."""

    def __init__(self, old: Node, new: Node):
        super().__init__(old, new)
        self.carries: dict[tuple[int, int], Carry] = {}
        self.rewrites = False

    def carry(self, old: Node, new: Node) -> Carry:
        """What it cannot make sense of, it leaves to the check of the new shape."""
        old = self.old.resolve(old, "json", "option")
        new = self.new.resolve(new, "json", "option")
        key = (id(old), id(new))
        if key not in self.carries:
            self.carries[key] = lambda value: self.carries[key](value)
            is_kept = new["is"] in ("any", "unit") or self.reads_all(old, new, set())
            carry = unchanged if is_kept else self.carry_changed(old, new)
            self.carries[key] = (
                unchanged
                if carry is unchanged
                else lambda v: v if v is None else carry(v)
            )
        return self.carries[key]

    def carry_changed(self, old: Node, new: Node) -> Carry:
        if "enum" in (old["is"], new["is"]):
            return self.carry_enum(old, new)
        by_kind = {
            "scalar": self.carry_scalar,
            "list": self.carry_items,
            "tuple": self.carry_items,
            "map": self.carry_map,
            "struct": self.carry_struct,
            "flags": self.carry_flags,
        }
        return by_kind[new["is"]](old, new) if new["is"] in by_kind else unchanged

    def carry_scalar(self, old: Node, new: Node) -> Carry:
        was, rust = old.get("rust", ""), new["rust"]
        measures = {measure_of(was), measure_of(rust)}

        def carry(value: Any) -> Any:
            if len(measures - {""}) == 2:
                raise Refusal(f"{measure_of(was)} would be read as {measure_of(rust)}")
            if rust in BY_FEATURE and isinstance(value, str):
                raise Refusal(f"expected {IN_JSON[rust][0]}")
            if rust in EXACT_INTEGERS and passes(is_number, value):
                near = float(value)
                with contextlib.suppress(OverflowError):
                    if rust == "f32" and as_f32(value) != value:
                        # Rust writes the fewest digits that give the same f32.
                        exact = as_f32(value)
                        spelt = (float(f"{exact:.{n}e}") for n in range(9))
                        near = next(one for one in spelt if as_f32(one) == exact)
                if near != value:
                    raise Refusal(f"an {rust} would round it; keep the wider type")
            return value

        return carry if measure_of(rust) or rust in EXACT_INTEGERS else unchanged

    def identity(self, node: Node) -> Callable[[Any], Any]:
        """What is equal for two values that are equal in Rust."""
        node = self.new.resolve(node, "json", "option")
        parsers: dict[str, Callable[[Any], Any]] = {
            "uuid::Uuid": uuid.UUID,
            "IpAddr": ipaddress.ip_address,
            "Ipv6Addr": ipaddress.ip_address,
            "rust_decimal::Decimal": as_decimal,
            "bigdecimal::BigDecimal": as_decimal,
            "chrono::DateTime": instant,
            "jiff::Timestamp": instant,
        }
        parse = parsers.get(node.get("rust", ""), unchanged)

        def identity(value: Any) -> Any:
            if parse is not unchanged and passes(lambda one: [parse(one)], value):
                return parse(value)
            return json.dumps(value, sort_keys=True, default=str)

        return identity

    def carry_items(self, old: Node, new: Node) -> Carry:
        before = old.get("items") or [old["of"] if old["is"] == "list" else ANY]
        after = new.get("items") or [new.get("of", ANY)]
        # The last of each stands for all that follow.
        carries = [
            self.carry(before[min(n, len(before) - 1)], after[min(n, len(after) - 1)])
            for n in range(max(len(before), len(after)))
        ]
        identity = self.identity(new["of"]) if "set" in new else None

        def carry(value: Any) -> Any:
            if not isinstance(value, list):
                return value
            last = len(carries) - 1
            items = [within(n, carries[min(n, last)], v) for n, v in enumerate(value)]
            if identity and len({*map(identity, items)}) < len(items):
                raise Refusal("a set would drop the repeated items; remove them first")
            return items

        return carry

    def entries(self, old: Node) -> tuple[dict[str, Node], Node]:
        """The node of each known key of an object, and that of any other key."""
        if old["is"] != "struct":
            return {}, old["of"] if old["is"] == "map" else ANY
        keyed, flat = self.old.unfold(old)
        maps = [self.old.resolve(one["of"]) for one in flat]
        rest = next((one["of"] for one in maps if one["is"] == "map"), ANY)
        return {
            k: one["of"] for one in keyed for k in (one["writes"], *names_read(one))
        }, rest

    def carry_map(self, old: Node, new: Node) -> Carry:
        known, rest = self.entries(old)
        carries = {key: self.carry(node, new["of"]) for key, node in known.items()}
        item, key = self.carry(rest, new["of"]), old.get("key", ANY)
        rekey, identity = self.carry(key, new["key"]), self.identity(new["key"])
        parse = map_key if self.old.is_spelt_key(key) else unchanged

        def carry(value: Any) -> Any:
            if not isinstance(value, dict):
                return value
            result = {}
            for name, one in value.items():
                spelt = name if rekey is unchanged else within(name, rekey, parse(name))
                spelt = spelt if isinstance(spelt, str) else json.dumps(spelt)
                result[spelt] = within(name, carries.get(name, item), one)
            if len({*map(identity, result)}) < len(value):
                raise Refusal("two keys would become one; remove one of them first")
            return result

        return carry

    def carry_struct(self, old: Node, new: Node) -> Carry:
        is_struct = old["is"] == "struct"
        before, old_flat = self.old.unfold(old) if is_struct else ([], [])
        after, new_flat = self.new.unfold(new)
        heirs, (known, rest) = successors_of(before, after), self.entries(old)
        readers = {key: one for one in after for key in names_read(one)}
        owners = {
            key: one for one in before for key in (one["writes"], *names_read(one))
        }
        carries = {
            k: self.carry(known.get(k, rest), f["of"]) for k, f in readers.items()
        }
        kept = {id(one) for one in heirs.values()}
        gained = [one["name"] for one in after if id(one) not in kept]
        flat, unpaired = self.carry_flattened(old_flat, new_flat, rest)
        # Keys that no struct declared are data, unless the old type ignored them too.
        are_others_data = not is_struct or bool(unpaired and (gained or new_flat))
        omitted = [
            one
            for one in before
            if one["name"] in heirs and changes_default(one, heirs[one["name"]])
        ]

        def judge(key: str, value: dict[str, Any], taken: set[str]) -> None:
            owner, reader = owners.get(key), readers.get(key)
            heir = heirs.get(owner["name"]) if owner else None
            if owner and reader and reader is not heir:
                source = next(
                    (f for f in before if heirs.get(f["name"]) is reader), owner
                )
                if value[key] != value.get(source["writes"]) or source is owner:
                    raise Refusal(
                        f"the field `{reader['name']}` would read what `{owner['name']}`"
                        " wrote; give each field the key that it had"
                    )
            is_dropped = key not in taken and (gained if owner else are_others_data)
            if not reader and (heir or is_dropped):
                field = heir["name"] if heir else " or ".join(gained) or "a field"
                raise Refusal(
                    f'no field would read it; put `#[serde(alias = "{key}")]` on'
                    f" {field}, or remove the old field in a migration of its own"
                )

        def carry(value: Any) -> Any:
            if not isinstance(value, dict):
                return value
            result = {
                key: within(key, carries[key], one) if key in carries else one
                for key, one in value.items()
            }
            taken: set[str] = set()
            for step in flat:
                taken |= step(result, owners, readers)
            for key, one in value.items():
                if holds_data(one) and key in result:
                    within(key, lambda key: judge(key, value, taken), key)
            for field in omitted:
                if not value.keys() & {field["writes"], *names_read(field)}:
                    reason = "it is left out, and its default changes; store it first"
                    raise Refusal(reason, path_step(field["writes"]))
            return result

        return carry

    def carry_flattened(
        self, old: list[Node], new: list[Node], rest: Node
    ) -> tuple[list[Callable[..., set[str]]], list[Node]]:
        """A step for each new flattened value, and the old ones that have no heir.

        A step carries its keys in place, and gives those that the new type reads.
        """
        heirs, fresh = namesakes(old, new)
        lost = [one for one in old if one["name"] not in heirs]
        sources = {id(heirs[one["name"]]): one for one in old if one["name"] in heirs}
        if len(lost) == len(fresh) == 1:
            sources[id(fresh[0])] = lost.pop()

        def compile_step(field: Node) -> Callable[..., set[str]]:
            source = sources.get(id(field))
            was = self.old.resolve(source["of"], "option") if source else ANY
            node = self.new.resolve(field["of"], "option")
            old_view, new_view = self.old.view(was), self.new.view(node)
            old_check = self.old.check(was, BUFFERED)
            new_check, carry = self.new.check(node, BUFFERED), self.carry(was, node)
            is_optional = self.new.resolve(field["of"])["is"] == "option"

            def step(value: dict[str, Any], owners: Node, readers: Node) -> set[str]:
                own = old_view({k: one for k, one in value.items() if k not in owners})
                was_read = bool(source and own and not old_check(own))
                if was_read:
                    own = {k: one for k, one in own.items() if k not in readers}
                    carried = carry(own)
                    for key in own:
                        del value[key]
                    is_unit = isinstance(carried, str)
                    value.update({carried: None} if is_unit else carried)
                seen = new_view(
                    {k: one for k, one in value.items() if k not in readers}
                )
                problem = new_check(seen)
                if problem and was_read and is_optional:
                    raise Refusal(*problem)
                return set() if problem else set(seen)

            return step

        return [compile_step(field) for field in new], lost

    def carry_flags(self, old: Node, new: Node) -> Carry:
        if old["is"] != "flags":
            return unchanged
        heirs = successors_of(old["variants"], new["variants"])
        bits = [
            (one["writes"], heirs.get(one["name"], {}).get("writes"), one["name"])
            for one in old["variants"]
        ]
        self.rewrites |= any(now not in (None, bit) for bit, now, _ in bits)
        unknown = ~sum(bit for bit, _, _ in bits)
        claimed = sum({now for _, now, _ in bits if now})

        def carry(value: Any) -> Any:
            value = unpacked(value)
            if not isinstance(value, int):
                return value
            result = int(value) & unknown
            if result & claimed:
                raise Refusal("a bit that is no flag would become one; clear it first")
            for bit, now, name in bits:
                if value & bit and now is None:
                    raise Refusal(gone_message("flag", name))
                result |= now if now and value & bit else 0
            return result

        return carry

    def carry_enum(self, old: Node, new: Node) -> Carry:
        """Also from an enum to another type, and from another type to an enum."""
        before, after, is_pair = as_enums(old, new)
        old_split = self.old.splitter(before, mode_of(before))
        new_split = self.new.splitter(after, mode_of(after))
        heirs = successors_of(before["variants"], after["variants"]) if is_pair else {}
        if after is not new:
            bare = [one for one in before["variants"] if is_untagged(before, one)]
            heirs = {one["name"]: after["variants"][0] for one in bare}
        kept = {id(one) for one in heirs.values()}
        fresh = [one for one in after["variants"] if id(one) not in kept]
        respelt: dict[str, Any] = {}
        bodies: dict[tuple[int, int], Carry] = {}
        for variant in before["variants"]:
            heir, is_bare = heirs.get(variant["name"]), is_untagged(before, variant)
            # Any new variant may take over one that has no spelling.
            for one in [heir] if heir else fresh if is_bare or not is_pair else []:
                is_alike = is_pair or is_bare == is_untagged(after, one)
                body = variant.get("body", UNIT) if is_alike else ANY
                bodies[id(variant), id(one)] = self.carry(body, one.get("body", UNIT))
            if heir and ("choices" in old or "choices" in new):
                is_unit = "body" not in variant and "body" not in heir
                if is_unit and new_split(spelling_of(old, variant))[::2] != (
                    heir,
                    None,
                ):
                    respelt[variant["name"]], self.rewrites = (
                        spelling_of(new, heir),
                        True,
                    )

        def carry(value: Any) -> Any:
            variant, held, problem = old_split(value)
            if problem:
                return value
            name, heir = variant["name"], heirs.get(variant["name"])
            if name in respelt:
                return with_spelling(old, value, respelt[name])
            if heir and "body" in variant:
                value = holding_as(
                    before, variant, value, bodies[id(variant), id(heir)], held
                )
            found, now, problem = new_split(value)
            if is_pair and not heir and (id(variant), id(found)) not in bodies:
                raise Refusal(gone_message("variant", name, "choices" in new))
            if heir and not found and not is_untagged(after, heir):
                alias = f'`#[serde(alias = "{variant["writes"]}")]`'
                remedy = f"keep its layout and spelling, or give it {alias}"
                raise Refusal(f"the variant `{name}` would not be read; {remedy}")
            if not found or (problem and found is (heir or found)):
                return value
            is_swallowed = "other" in found and "other" not in variant
            if (heir and found is not heir) or (
                is_swallowed and not heir and value != spelling_of(after, found)
            ):
                what = f"the variant `{name}`" if is_pair else "it"
                raise Refusal(
                    f"{what} would be read as `{found['name']}`; keep the order and the"
                    " spelling of the variants"
                )
            if not heir:
                return holding_as(
                    after, found, value, bodies[id(variant), id(found)], now
                )
            if holds_data(held) and not is_held_alike(before, variant, after, heir):
                raise Refusal(f"what `{name}` holds would not be read; keep its layout")
            return value

        return carry
