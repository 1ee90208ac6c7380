"""Turns a shape into a function that judges values as serde would."""

from __future__ import annotations

import contextlib
import json
import re
from collections.abc import Callable
from typing import Any

from .nodes import (
    ANY,
    BUFFERED,
    COLUMN,
    JSON,
    MAX_DEPTH,
    UNIT,
    Check,
    Node,
    Problem,
    list_text,
    names_read,
    path_step,
)
from .scalars import (
    BY_FEATURE,
    IN_COLUMN,
    IN_JSON,
    PARSERS,
    accept,
    check_any,
    expecting,
    is_string,
    unchanged,
)


class Reader:
    """Compiles the nodes of one shape into checks."""

    def __init__(self, shape: Node, *, sure: bool = False, exact: bool = False):
        self.types: dict[str, Node] = shape.get("types", {})
        # serde also reads a struct from a list of its values. Nobody means that, so
        # it counts only where it decides which variant of an enum a value is.
        self.sure, self.exact = sure, exact
        self.named: dict[tuple[str, int], Check | None] = {}
        # Whether serde parses parts of a value that no node describes.
        self.is_unbounded = False

    def resolve(self, node: Node, *through: str) -> Node:
        """The node behind names, and inside the wrappers of the kinds `through`."""
        for _ in range(MAX_DEPTH):
            if node["is"] == "ref":
                node = self.types[node["to"]]
            elif node["is"] in through:
                node = node["of"]
            else:
                return node
        return ANY

    def check(self, node: Node, mode: int) -> Check:
        self.is_unbounded |= mode == BUFFERED
        check: Check = getattr(self, f"check_{node['is']}")(node, mode)
        return check

    def check_any(self, node: Node, mode: int) -> Check:
        self.is_unbounded = True
        return accept

    def check_json(self, node: Node, mode: int) -> Check:
        check = self.check(node["of"], JSON)
        if self.is_unbounded:
            return lambda value: check(value) or check_any(value)
        return check

    def check_ref(self, node: Node, mode: int) -> Check:
        key = (node["to"], mode)
        if key not in self.named:
            self.named[key] = None
            self.named[key] = self.check(self.types[node["to"]], mode)
        if check := self.named[key]:
            return check
        self.is_unbounded = True
        return lambda value: (self.named[key] or accept)(value)

    def check_option(self, node: Node, mode: int) -> Check:
        check = self.check(node["of"], mode)
        return lambda value: None if value is None else check(value)

    def check_unit(self, node: Node, mode: int) -> Check:
        return lambda value: None if value is None else ["expected null"]

    def check_int(self, node: Node, mode: int) -> Check:
        low, high, zero = node["min"], node["max"], 0 if "nonzero" in node else None
        reason = f"expected an integer from {low} to {high}"
        reason += "" if zero is None else " that is not 0"

        def check(value: Any) -> Problem | None:
            is_integer = isinstance(value, int) and type(value) is not bool
            fits = is_integer and low <= value <= high and value != zero
            return None if fits else [reason]

        return check

    def check_scalar(self, node: Node, mode: int) -> Check:
        rust = node["rust"]
        known = (IN_COLUMN if mode == COLUMN else IN_JSON).get(rust)
        expected, test = known or ("a value", lambda value: value is not None)
        if mode == BUFFERED and rust == "time::Timestamp":
            return lambda value: [f"serde cannot read a {rust} in this place"]
        if mode != COLUMN and rust in BY_FEATURE and not self.sure:
            text = BY_FEATURE[rust]
            return expecting(expected, lambda v: (text if type(v) is str else test)(v))
        return expecting(expected, test)

    def check_list(self, node: Node, mode: int) -> Check:
        item, length = self.check(node["of"], mode), node.get("length")
        reason = "expected a list" + ("" if length is None else f" of {length} items")

        def check(value: Any) -> Problem | None:
            if not isinstance(value, list) or length not in (None, len(value)):
                return None if "bytes" in node and is_string(value) else [reason]
            for index, one in enumerate(value):
                if problem := item(one):
                    return [*problem, path_step(index)]
            return None

        return check

    def check_tuple(self, node: Node, mode: int) -> Check:
        items = [self.check(item, mode) for item in node["items"]]
        least = node.get("required", len(items))

        def check(value: Any) -> Problem | None:
            if not isinstance(value, list) or not least <= len(value) <= len(items):
                return [f"expected a list of {len(items)} items"]
            for index, one in enumerate(value):
                if problem := items[index](one):
                    return [*problem, path_step(index)]
            return None

        return check

    def is_spelt_key(self, node: Node) -> bool:
        """Whether a key of this type is the JSON of a number or a boolean, as text."""
        node = self.resolve(node, "option")
        if node.get("layout") == "value":
            return not all(isinstance(one["writes"], str) for one in node["variants"])
        is_scalar = node.get("rust") in ("bool", "f32", "f64", "time::Timestamp")
        return is_scalar or node["is"] in ("int", "flags")

    def check_map(self, node: Node, mode: int) -> Check:
        key, item = self.check(node["key"], mode), self.check(node["of"], mode)
        parse = (
            map_key if self.is_spelt_key(node["key"]) and mode == JSON else unchanged
        )

        def check(value: Any) -> Problem | None:
            if not isinstance(value, dict):
                return ["expected an object"]
            for name, one in value.items():
                if problem := key(parse(name)):
                    return [f"as the key, {problem[0]}", path_step(name)]
                if problem := item(one):
                    return [*problem, path_step(name)]
            return None

        return check

    def check_struct(self, node: Node, mode: int) -> Check:
        keyed = [
            one for one in node["fields"] if "flatten" not in one and names_read(one)
        ]
        fields = [
            (names_read(one), self.check(one["of"], mode), "default" in one)
            for one in keyed
        ]
        known = {key for one in keyed for key in names_read(one)}
        flat = [self.flattened(one["of"]) for one in node["fields"] if "flatten" in one]
        is_closed, as_list = "closed" in node, None
        if self.exact and not flat and any(node is one for one in self.types.values()):
            needed = [n + 1 for n, one in enumerate(keyed) if "default" not in one]
            items = [one["of"] for one in keyed]
            row = {"items": items, "required": max(needed, default=0)}
            as_list = self.check_tuple(row, mode)

        def check(value: Any) -> Problem | None:
            if not isinstance(value, dict):
                return as_list(value) if as_list else ["expected an object"]
            if not is_string("".join(value)):
                return check_any(value)
            for keys, field, has_default in fields:
                found = None
                for key in keys:
                    if key not in value:
                        continue
                    if found is not None:
                        return [f"{list_text([found, key])} are two names of one field"]
                    found = key
                    if problem := field(value[key]):
                        return [*problem, path_step(key)]
                if found is None and not has_default:
                    remedy = "add it, or give the Rust field `#[serde(default)]`"
                    return [f"the key {list_text(keys[:1])} is missing; {remedy}"]
            if flat or is_closed:
                rest = {key: one for key, one in value.items() if key not in known}
                for take in flat:
                    if problem := take(rest):
                        return problem
                if is_closed and rest:
                    return [f"the Rust type has no field for {list_text(rest)}"]
            return None

        return check

    def flattened(self, node: Node) -> Check:
        """Checks the keys that a struct has left, and takes out those that it uses."""
        inner = self.resolve(node, "option")
        is_optional = self.resolve(node)["is"] == "option"
        if inner["is"] == "unit":
            return accept
        names, view = self.claims(inner), self.view(inner)
        # A name, since a struct may hold itself.
        check = self.check(node["of"] if node["is"] == "option" else node, BUFFERED)

        def take(rest: dict[str, Any]) -> Problem | None:
            own = view(rest)
            for key in list(own) if names is not None or "custom" in inner else ():
                del rest[key]
            return None if is_optional else check(own)

        return take

    def claims(self, node: Node) -> set[str] | None:
        """The keys that a flattened value takes, unless it looks at all of them."""
        parts = node.get("fields") or node.get("variants") or []
        is_keyed = node["is"] == "struct" or node.get("layout") == "external"
        if any("flatten" in one or "untagged" in one for one in parts):
            return None
        if node.get("layout") == "adjacent":
            return {node["tag"], node["content"]}
        return {key for one in parts for key in names_read(one)} if is_keyed else None

    def view(self, node: Node) -> Callable[[dict[str, Any]], dict[str, Any]]:
        """What a flattened value sees of the keys that its struct has left."""
        names, most = self.claims(node), 1 if node.get("layout") == "external" else None
        if names is None:
            return dict
        return lambda rest: dict([p for p in rest.items() if p[0] in names][:most])

    def check_flags(self, node: Node, mode: int) -> Check:
        if "holder" in node:
            return self.check(node["holder"], mode)
        bits = [one["writes"] for one in node["variants"]]
        unknown = ~sum(bits)

        def test(value: Any) -> bool:
            return type(value) is not bool and not unpacked(value) & unknown

        return expecting(f"a sum of the flags {list_text(bits)}", test)

    def check_enum(self, node: Node, mode: int) -> Check:
        split = self.splitter(node, mode)
        return lambda value: split(value)[2]

    def splitter(self, node: Node, mode: int) -> Callable[[Any], tuple[Any, Any, Any]]:
        """Gives a value's variant, what the variant holds, and the problem if any."""
        layout, tag, content = node["layout"], node.get("tag"), node.get("content")
        variants = [one for one in node["variants"] if names_read(one)]
        loose = [one for one in variants if is_untagged(node, one)]
        tagged = [one for one in variants if not is_untagged(node, one)]
        inner = BUFFERED if loose or layout == "internal" else mode
        checks = {id(one): self.check(one.get("body", UNIT), inner) for one in variants}
        parse = PARSERS.get(node.get("parsed", ""), unchanged)
        by_name = {parse(name): one for one in tagged[::-1] for name in names_read(one)}
        other = next((one for one in tagged if "other" in one), None)
        expected = f"expected one of {list_text(names_read(one)[0] for one in tagged)}"
        is_signed = any(type(name) is int and name < 0 for name in by_name)

        def by_value(value: Any) -> tuple[Any, Any, Any]:
            with contextlib.suppress(ArithmeticError, KeyError, TypeError, ValueError):
                variant = by_name[parse(unpacked(value, is_signed))]
                kinds = (type(value), type(variant["writes"]))
                if mode == COLUMN or kinds[0] is kinds[1] or kinds == (int, float):
                    return variant, None, None
            return None, None, [expected]

        def by_tag(value: Any) -> tuple[Any, Any, Any]:
            name, held, steps = value, None, []
            if tag is not None:
                if not isinstance(value, dict) or tag not in value:
                    return None, None, [f'expected an object with the key "{tag}"']
                name, steps = value[tag], [path_step(tag)]
            elif isinstance(value, dict) and len(value) == 1:
                [(name, held)] = value.items()
            variant = by_name.get(name, other) if isinstance(name, str) else None
            if variant is None:
                return None, None, [expected, *steps]
            body = self.resolve(variant["body"]) if "body" in variant else None
            if layout == "internal":
                rest = {key: one for key, one in value.items() if key != tag}
                held = None if not body or (body["is"] == "unit" and not rest) else rest
                steps = []
            elif layout == "adjacent":
                if "closed" in node and value.keys() - {tag, content}:
                    return variant, None, [f"expected only {list_text([tag, content])}"]
                if body and body["is"] != "option" and content not in value:
                    return variant, None, [f'the key "{content}" is missing']
                held, steps = value.get(content), [path_step(content or "")]
            elif body and name is value:
                return variant, None, [f'expected an object with the key "{name}"']
            else:
                steps = [path_step(name)] if body else []
            problem = checks[id(variant)](held)
            return variant, held, problem and problem + steps

        def by_trial(value: Any) -> tuple[Any, Any, Any]:
            if tagged and not (found := by_tag(value))[2]:
                return found
            for variant in loose:
                if not checks[id(variant)](value):
                    return variant, value, None
            names = ", ".join(one["name"] for one in variants)
            return None, None, [f"it fits none of the variants {names}"]

        return by_value if layout == "value" else by_trial if loose else by_tag

    def unfold(self, node: Node, depth: int = 0) -> tuple[list[Node], list[Node]]:
        """A struct's fields with those of flattened structs, and its other flattened."""
        keyed: list[Node] = []
        flat: list[Node] = []
        for field in node["fields"]:
            inner = self.resolve(field["of"])
            if "flatten" not in field:
                keyed += [{**field, "depth": depth}] if names_read(field) else []
            elif inner["is"] == "struct" and depth < MAX_DEPTH:
                more = self.unfold(inner, depth + 1)
                keyed, flat = keyed + more[0], flat + more[1]
            else:
                flat.append(field)
        return keyed, flat

    def json_types(self, node: Node) -> set[type]:
        """Every type of JSON value that the node may read."""
        node = self.resolve(node)
        is_text = node.get("rust") in ("String", "char", "PathBuf", "url::Url")
        simple: dict[Any, set[type]] = {
            "int": {int},
            "unit": {type(None)},
            "bool": {bool},
            "f32": {int, float},
            "f64": {int, float},
            "tuple": {list},
            "list": {list, str} if "bytes" in node else {list},
            "map": {dict},
            "struct": {dict, list},
        }
        every = {int, float, bool, str, list, dict, type(None)}
        return {str} if is_text else simple.get(node.get("rust", node["is"]), every)


def map_key(text: Any) -> Any:
    """The number or the boolean that a map's key spells, or else the key."""
    with contextlib.suppress(TypeError, ValueError):
        if re.fullmatch(r"true|false|(?!-0\Z)-?[0-9][0-9.eE+-]*", text):
            return json.loads(text)
    return text


def unpacked(value: Any, is_signed: bool = False) -> Any:
    """An integer that no integer column holds is stored as bytes."""
    if isinstance(value, bytes | memoryview):
        return int.from_bytes(value, "big", signed=is_signed)
    return value


def is_untagged(enum: Node, variant: Node) -> bool:
    return enum["layout"] == "untagged" or "untagged" in variant
