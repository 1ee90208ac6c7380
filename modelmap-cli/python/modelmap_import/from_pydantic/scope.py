"""The names in the Rust file, and the spelling of each type."""

import re
from typing import Any

from .. import registry, rust
from . import scalars
from .options import Options
from .shapes import Named, Shape
from .summary import Summary

PRELUDE = {
    "std::boxed::Box",
    "std::option::Option",
    "std::result::Result",
    "std::string::String",
    "std::vec::Vec",
}
COLLECTIONS = {
    "option": "std::option::Option",
    "list": "std::vec::Vec",
    "set": "std::collections::HashSet",
    "map": "std::collections::HashMap",
}
# rustdoc and clippy would read these as Markdown.
MARKUP = re.compile(r"[<>\[\]`\\]|://|^([-+*#=~]|\d+[.)])", re.MULTILINE)
# rustfmt leaves a call or a chain alone up to this width.
SHORT = 60


class Scope:
    def __init__(self, named: list[Named], options: Options, summary: Summary) -> None:
        self.options, self.summary = options, summary
        self.uses: set[str] = set()
        self.functions: dict[str, str] = {}
        self.names: dict[Named, str] = {}
        # The newtypes, by their kind and adapter.
        self.newtypes: dict[tuple[str, str], str] = {}
        # Django does not tell models apart by case.
        self._taken = {"self"}
        for item in sorted(named, key=lambda it: it.kind != "model"):
            name = _type_name(item.name)
            self.names[item] = _unused(name, self._taken)
            if self.names[item] != name and item.kind == "model":
                summary.note(
                    f"{item.cls.__module__}.{item.cls.__qualname__}",
                    f"another model has its name, so it is now `{self.names[item]}`",
                )

    def use(self, path: str) -> str:
        """The shortest name for a type or a derive."""
        name = path.rpartition("::")[2]
        if name in self.names.values():
            return path
        if path not in PRELUDE and name != path:
            self.uses.add(path)
        return name

    def derives(self, *names: str, modelmap: str) -> list[str]:
        paths = ["serde::Serialize", "serde::Deserialize", f"modelmap::{modelmap}"]
        return [*names, *map(self.use, paths)]

    def type(self, shape: Shape, owner: Named | None) -> str:
        """`owner` is the item that holds the value in place, if any does."""
        if shape.named and shape.kind == "flags":
            return scalars.integer(list(shape.named.values))
        if shape.named:
            name = self.names[shape.named]
            # The variants of a union have the box.
            is_boxed = owner and shape.kind != "union" and shape.named.contains(owner)
            return f"{self.use('std::boxed::Box')}<{name}>" if is_boxed else name
        if shape.adapter:
            return self._newtype(shape)
        if shape.kind in registry.SCALARS:
            return registry.rust_type(shape.kind, self.use)
        holder = owner if shape.kind in ("option", "tuple") else None
        items = ", ".join(self.type(item, holder) for item in shape.items)
        if shape.kind == "tuple":
            return f"({items},)" if len(shape.items) == 1 else f"({items})"
        return f"{self.use(COLLECTIONS[shape.kind])}<{items}>"

    def _newtype(self, shape: Shape) -> str:
        """serde's `with` reaches no value inside a collection, so such a value needs a type."""
        key = shape.kind, shape.adapter
        if key not in self.newtypes:
            adapter = "exact" if shape.adapter == shape.kind else shape.adapter
            self.newtypes[key] = _unused(
                adapter.title() + shape.kind.title(), self._taken
            )
        return self.newtypes[key]

    def adapter(self, name: str) -> rust.Node:
        return rust.pair("with", rust.text(f"{self.use('modelmap::pydantic')}::{name}"))

    def function(self, name: str, result: str, body: str) -> str:
        """Declares a function without arguments, and gives its name."""
        name = rust.unused(name, set(self.functions))
        head = f"fn {name}() -> {result} {{"
        is_settled = len(head) <= 100 and len(body) <= SHORT and "{" not in body
        skip = "" if is_settled else "#[rustfmt::skip]\n"
        self.functions[name] = f"{skip}{head}\n    {body}\n}}\n"
        return name


def variants(named: Named) -> dict[Any, str]:
    """The name of each value of an enum."""
    found, taken = {}, {"self"}
    for value, (member, _) in named.values.items():
        name = rust.camel_case(member or str(value)) or (
            "Blank" if value == "" else "Value"
        )
        name = name if name.isascii() else "Value"
        found[value] = _unused(name if name[0].isalpha() else f"Value{name}", taken)
    return found


def doc(text: str) -> str:
    """A docstring as a doc comment, with nothing that rustdoc would run as a test."""
    # rustc refuses some control characters in a comment.
    lines = (
        "".join(filter(str.isprintable, line.expandtabs(1))).strip()
        for line in text.splitlines()
    )
    return "\n".join(line for line in lines if not line.startswith(("```", "~~~")))


def _type_name(name: str) -> str:
    name = "".join(word[0].upper() + word[1:] for word in re.findall(r"[^\W_]+", name))
    return name if name[:1].isalpha() else f"Model{name}"


def _unused(name: str, taken: set[str]) -> str:
    return name + rust.unused(name.lower(), taken)[len(name) :]
