"""Choices that come from the machine or the clock, such as time zones.

Their values would make the import differ from one machine to the next. So the import keeps the
expression that made them, with the project's constants written out.
"""

import ast
import functools
import importlib.util
import inspect
import sys
import zoneinfo
from collections.abc import Iterator
from types import CodeType
from typing import Any

from django.utils.choices import normalize_choices

# The packages that describe the machine, and the functions that read its clock.
SOURCES = frozenset(
    """dateutil glob grp hashlib locale mimetypes os pathlib pkgutil platform posix pwd pygments
    pytz socket tzdata zoneinfo""".split()  # noqa: SIM905
)
CLOCKS = frozenset({"localdate", "localtime", "now", "today", "utcnow"})
ZONES = "[(zone, zone) for zone in sorted(zoneinfo.available_timezones())]"
# A list with so many of the machine's zones was not written by a person.
MANY_ZONES = 200


class Computed(list[Any]):
    """Choices, with the code that makes them."""

    def __init__(self, choices: list[Any], code: str, imports: set[str]) -> None:
        super().__init__(choices)
        self.code, self.imports = code, imports

    def is_faithful(self) -> bool:
        scope: dict[str, Any] = {}
        try:
            exec("\n".join(self.imports), scope)  # noqa: S102
            return list(normalize_choices(eval(self.code, scope))) == self
        except Exception:  # noqa: BLE001
            return False


def computed(field: Any, choices: Any) -> Computed | None:
    if not isinstance(choices, list):
        return None
    is_written_out = False
    if found := _declaration(field):
        inliner = _Inliner()
        code = ast.unparse(inliner.inline(*found))
        result = Computed(choices, code, inliner.imports)
        if inliner.is_machines and result.is_faithful():
            return result
        is_written_out = len(code) > len(choices)
    if is_written_out or len(choices) < MANY_ZONES:
        return None
    zones = zoneinfo.available_timezones() & {str(it) for it, _ in choices}
    is_zones = len(zones) >= MANY_ZONES
    return Computed(choices, ZONES, {"import zoneinfo"}) if is_zones else None


@functools.cache
def _body(module: str) -> list[ast.stmt]:
    try:
        return ast.parse(inspect.getsource(sys.modules[module])).body
    except (KeyError, OSError, SyntaxError, TypeError):
        return []


def _assigned(body: list[ast.stmt], name: str) -> ast.expr | None:
    values = [
        statement.value
        for statement in body
        if isinstance(statement, ast.Assign | ast.AnnAssign)
        for target in getattr(statement, "targets", None) or [vars(statement)["target"]]
        if isinstance(target, ast.Name) and target.id == name
    ]
    return values[0] if len(values) == 1 else None


def _declaration(field: Any) -> tuple[ast.expr, str, list[ast.stmt]] | None:
    """The expression of the field's `choices`, its module, and the body of its class."""
    for base in field.model.__mro__:
        for node in _body(base.__module__):
            if isinstance(node, ast.ClassDef) and node.name == base.__name__:
                call = _assigned(node.body, field.name)
                for given in call.keywords if isinstance(call, ast.Call) else []:
                    if given.arg == "choices":
                        return given.value, base.__module__, node.body
    return None


def _imported(module: str, name: str) -> tuple[str, str] | None:
    """The module and the name there, if `from ... import` gives the name."""
    for node in _body(module):
        if isinstance(node, ast.ImportFrom):
            for alias in node.names:
                if (alias.asname or alias.name) == name:
                    relative = "." * node.level + (node.module or "")
                    package = sys.modules[module].__package__
                    return importlib.util.resolve_name(relative, package), alias.name
    return None


def _names(code: CodeType) -> Iterator[str]:
    yield from code.co_names
    for inner in code.co_consts:
        if isinstance(inner, CodeType):
            yield from _names(inner)


def _package(thing: Any) -> str:
    # `isinstance` would evaluate a lazy object.
    if type(thing) is type(sys):
        return str(thing.__name__).partition(".")[0]
    is_named = issubclass(type(thing), type | type(_package) | type(len))
    return str(thing.__module__).partition(".")[0] if is_named else ""


def _asks_the_machine(thing: Any, seen: set[int]) -> bool:
    if _package(thing) in SOURCES:
        return True
    is_library = _package(thing) in {"django", *sys.stdlib_module_names}
    if type(thing) is not type(_package) or is_library or id(thing) in seen:
        return False
    seen.add(id(thing))
    names = set(_names(thing.__code__))
    used = {name: thing.__globals__.get(name) for name in names}
    # A module that the function imports itself is no global.
    return bool(names & CLOCKS) or any(
        name in SOURCES if it is None else _asks_the_machine(it, seen)
        for name, it in used.items()
    )


class _Inliner:
    """Rewrites an expression so that it needs only imports."""

    def __init__(self) -> None:
        self.imports: set[str] = set()
        self.is_machines = False
        self._open: set[tuple[str, str]] = set()

    def inline(self, expression: ast.expr, module: str, body: list[ast.stmt]) -> Any:
        bound = {
            node.arg if isinstance(node, ast.arg) else node.id
            for node in ast.walk(expression)
            if isinstance(node, ast.arg)
            or (isinstance(node, ast.Name) and isinstance(node.ctx, ast.Store))
        }

        def rewrite(node: Any) -> Any:
            if isinstance(node, list):
                return [rewrite(item) for item in node]
            if isinstance(node, ast.Name) and node.id not in bound:
                return self._name(module, node.id, body)
            if isinstance(node, ast.Attribute):
                self.is_machines |= node.attr in CLOCKS
                owner = vars(sys.modules[module]).get(getattr(node.value, "id", ""))
                if type(owner) is type(sys) and vars(node.value)["id"] not in bound:
                    return self._name(owner.__name__, node.attr, [], is_attribute=True)
            if not isinstance(node, ast.AST):
                return node
            return type(node)(**{key: rewrite(it) for key, it in ast.iter_fields(node)})

        return rewrite(expression)

    def _name(
        self, module: str, name: str, body: list[ast.stmt], is_attribute: bool = False
    ) -> Any:
        package, space = module.partition(".")[0], vars(sys.modules[module])
        self.is_machines |= package in SOURCES
        is_library = package in {"django", *SOURCES, *sys.stdlib_module_names}
        if not is_library and (module, name) not in self._open:
            self._open.add((module, name))
            try:
                if value := _assigned(body, name):
                    return self.inline(value, module, body)
                if value := _assigned(_body(module), name):
                    return self.inline(value, module, [])
                source = _imported(module, name)
                if source and source[0] in sys.modules:
                    return self._name(*source, [], is_attribute=True)
            finally:
                self._open.remove((module, name))
        if name not in space and not is_attribute:
            # A builtin.
            return ast.Name(name)
        thing: Any = space.get(name)
        self.is_machines |= name in CLOCKS or _asks_the_machine(thing, set())
        is_module = type(thing) is type(sys)
        self.imports.add(f"import {thing.__name__ if is_module else module}")
        return ast.Name(thing.__name__ if is_module else f"{module}.{name}")
