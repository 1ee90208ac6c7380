"""Tells from two shapes alone whether the new one reads all that the old stored."""

from __future__ import annotations

import functools
from collections.abc import Callable
from typing import Any

from .matching import changes_default, successors_of
from .nodes import UNIT, Node, names_read
from .reading import Reader, is_untagged
from .scalars import EXACT_INTEGERS, WIDER


class Comparison:
    """Compares the nodes of two shapes.

    A row may be older than the old shape, or come from the admin. So all that the
    old shape reads counts as stored: an alias, and a missing key with a default.
    """

    def __init__(self, old: Node, new: Node):
        self.old, self.new = Reader(old, exact=True), Reader(new, exact=True)

    def is_same(self, old: Any, new: Any, seen: set[tuple[int, int]]) -> bool:
        if isinstance(old, dict) and isinstance(new, dict):
            if "is" in old and "is" in new:
                old, new = self.old.resolve(old), self.new.resolve(new)
            if (id(old), id(new)) in seen:
                return True
            seen.add((id(old), id(new)))
            keys = (old.keys() | new.keys()) - {"types"}
            return all(self.is_same(old.get(key), new.get(key), seen) for key in keys)
        if isinstance(old, list) and isinstance(new, list) and len(old) == len(new):
            return all(self.is_same(*pair, seen) for pair in zip(old, new, strict=True))
        return type(old) is type(new) and bool(old == new)

    def reads_all(self, old: Node, new: Node, seen: set[tuple[int, int]]) -> bool:
        old, new = self.old.resolve(old), self.new.resolve(new)
        if (id(old), id(new)) in seen or self.is_same(old, new, set()):
            return True
        seen.add((id(old), id(new)))
        reads = functools.partial(self.reads_all, seen=seen)
        kinds = (old["is"], new["is"])
        if kinds[1] == "any":
            return "custom" not in new
        if kinds[1] == "option":
            return reads(old["of"] if kinds[0] == "option" else old, new["of"])
        if kinds == ("int", "scalar"):
            return bool(
                max(-old["min"], old["max"]) <= EXACT_INTEGERS.get(new["rust"], 0)
            )
        if kinds[0] != kinds[1]:
            return False
        match kinds[0]:
            case "json":
                return reads(old["of"], new["of"])
            case "int":
                is_wider = new["min"] <= old["min"] and old["max"] <= new["max"]
                return is_wider and ("nonzero" in old or "nonzero" not in new)
            case "scalar":
                return new["rust"] in (old["rust"], *WIDER.get(old["rust"], ()))
            case "list":
                return (
                    new.get("length") in (None, old.get("length"))
                    and ("set" in old or "set" not in new)
                    and ("bytes" in new or "bytes" not in old)
                    and reads(old["of"], new["of"])
                )
            case "tuple":
                least = [one.get("required", len(one["items"])) for one in (old, new)]
                return (
                    least[1] <= least[0]
                    and len(old["items"]) <= len(new["items"])
                    and all(map(reads, old["items"], new["items"]))
                )
            case "map":
                is_text = self.new.resolve(new["key"]).get("rust") == "String"
                keys = is_text or reads(old["key"], new["key"])
                return keys and reads(old["of"], new["of"])
            case "flags":
                heirs = successors_of(old["variants"], new["variants"])
                return all(
                    heirs.get(one["name"], {}).get("writes") == one["writes"]
                    for one in old["variants"]
                ) and (
                    "holder" not in old
                    or ("holder" in new and reads(old["holder"], new["holder"]))
                )
            case "struct":
                return self.reads_struct(old, new, reads)
            case "enum":
                return self.reads_enum(old, new, reads)
        return False

    def reads_struct(self, old: Node, new: Node, reads: Callable[..., bool]) -> bool:
        (before, old_flat), (after, new_flat) = (
            self.old.unfold(old),
            self.new.unfold(new),
        )
        heirs = successors_of(before, after)
        kept = {id(one) for one in heirs.values()}
        gained = [one for one in after if id(one) not in kept]
        has_lost = any(one["name"] not in heirs for one in before)
        old_keys = {one["writes"] for one in old["fields"] if "writes" in one}
        old_keys |= {
            old.get("tag"),
            *(key for one in before for key in names_read(one)),
        }
        if len(kept) < len(before) - sum(one["name"] not in heirs for one in before):
            return False
        if "closed" in new and ("closed" not in old or has_lost):
            return False
        if (gained and has_lost) or (old_flat and (gained or has_lost)):
            return False
        if any("default" not in one or old_keys & {*names_read(one)} for one in gained):
            return False
        for field in before:
            heir = heirs.get(field["name"])
            own = {field["writes"], *names_read(field)}
            if heir and not (
                own == {*names_read(heir)} & old_keys
                and ("default" not in field or "default" in heir)
                and not changes_default(field, heir)
                and (field["depth"] or not heir["depth"])
                and reads(field["of"], heir["of"])
            ):
                return False
        # A flattened `Option` is `None` whenever its value cannot be read.
        return len(old_flat) == len(new_flat) and all(
            self.is_same(one["of"], heir["of"], set())
            if self.new.resolve(heir["of"])["is"] == "option"
            else reads(one["of"], heir["of"])
            for one, heir in zip(old_flat, new_flat, strict=True)
        )

    def reads_enum(self, old: Node, new: Node, reads: Callable[..., bool]) -> bool:
        if any(
            old.get(k) != new.get(k) for k in ("layout", "tag", "content", "parsed")
        ):
            return False
        has_loose = [any(is_untagged(e, v) for v in e["variants"]) for e in (old, new)]
        if ("closed" in new and "closed" not in old) or (
            # The first untagged variant makes serde buffer the others.
            has_loose == [False, True] and "choices" not in old
        ):
            return False
        heirs = successors_of(old["variants"], new["variants"])
        readers = {n: one for one in new["variants"][::-1] for n in names_read(one)}
        for index, variant in enumerate(old["variants"]):
            heir, body = heirs.get(variant["name"]), variant.get("body", UNIT)
            if not (
                heir
                and all(
                    (key in variant) == (key in heir) for key in ("body", "untagged")
                )
                and ("other" not in variant or "other" in heir)
                and all(readers.get(name) is heir for name in names_read(variant))
                and type(variant["writes"]) is type(heir["writes"])
                and (
                    variant["writes"] in names_read(heir)
                    or names_read(variant) == names_read(heir)
                )
                and reads(body, heir.get("body", UNIT))
            ):
                return False
            # No variant before an untagged one may take a value that it did not take.
            earlier = old["variants"][:index]
            for rival in new["variants"] if is_untagged(old, variant) else ():
                if rival is heir:
                    break
                types = self.new.json_types(rival.get("body", UNIT))
                types = types if is_untagged(new, rival) else {str, dict, list}
                if types & self.old.json_types(body) and not any(
                    self.is_same(one, rival, set()) for one in earlier
                ):
                    return False
        return True
