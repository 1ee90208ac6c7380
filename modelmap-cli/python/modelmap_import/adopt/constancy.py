"""Whether an expression has the same value wherever the project runs.

Rust holds a field's arguments as values. One that comes from a setting, from the machine or
from a function's result would stop following its source, so such a field stays in Python.
"""

import ast
import builtins
import enum
import importlib.util
import inspect
import sys
import types
from typing import Any

from django.conf import LazySettings

from . import source

# Functions whose result depends on their arguments alone, by the start of their path.
PURE = (
    *("builtins.", "re.", "textwrap.", "itertools.", "operator.", "math."),
    *("django.utils.translation.", "django.utils.safestring.", "django.utils.text."),
    *("django.utils.html.", "django.db.models.", "django.contrib.auth.get_user_model"),
    "django.utils.functional.",
)
DATA = (str, bytes, int, float, list, tuple, dict, set, frozenset, enum.Enum)
CODE = (type, types.FunctionType, types.BuiltinFunctionType, types.ModuleType)
ENVIRONMENT = {"os", "sys", "platform"}
MISSING = object()


class Constancy:
    def __init__(self, module: str, owner: type | None = None) -> None:
        """The expressions stand in this module, and perhaps in this class of it."""
        self.module, self.owner = sys.modules[module], owner
        self.seen: set[tuple[int, str]] = set()
        self.allows_calls = False
        # The names that the class assigns only further down.
        self.hidden: set[str] = set()

    def doubt(self, node: ast.AST) -> str | None:
        """What the expression depends on, if it may differ."""
        if isinstance(node, ast.Lambda) or _is_user_setting(node):
            return None
        if isinstance(node, ast.Name | ast.Attribute) and (path := _dotted(node)):
            return self._follow(path)[0]
        if isinstance(node, ast.Call) and (path := _dotted(node.func)):
            doubt, callee = self._follow(path)
            if doubt or not (self.allows_calls or _is_pure(callee)):
                return doubt or f"the result of `{'.'.join(path)}()`"
        return next(filter(None, map(self.doubt, ast.iter_child_nodes(node))), None)

    def _follow(self, path: list[str]) -> tuple[str | None, Any]:
        """The doubt about a dotted name, and its value."""
        is_local = self.owner and path[0] in vars(self.owner).keys() - self.hidden
        holder: Any = self.owner if is_local else self.module
        if path[0] not in vars(holder):
            return None, getattr(builtins, path[0], MISSING)
        text = f"`{'.'.join(path)}`"
        for name in path:
            # `isinstance` would wake a lazy object.
            kind = type(holder)
            if issubclass(kind, LazySettings):
                return (None if name == "AUTH_USER_MODEL" else text), MISSING
            if issubclass(kind, DATA):
                return None, MISSING
            if not issubclass(kind, CODE):
                return text, MISSING
            value = getattr(holder, name, MISSING)
            if doubt := self._binding(holder, name, value, text):
                return doubt, value
            holder = value
        return ("a setting" if issubclass(type(holder), LazySettings) else None), holder

    def _binding(self, holder: Any, name: str, value: Any, text: str) -> str | None:
        """Looks at the statements that give a name of a module or a class its value."""
        if inspect.isclass(holder):
            holder = next((it for it in holder.__mro__ if name in vars(it)), holder)
        if (id(holder), name) in self.seen or issubclass(type(value), LazySettings):
            return None
        self.seen.add((id(holder), name))
        module = holder.__name__ if inspect.ismodule(holder) else holder.__module__
        package, file = module.partition(".")[0], source.of_module(module)
        if package in ENVIRONMENT:
            return text
        if not file:
            is_known = package == "django" or package in sys.stdlib_module_names
            is_fixed = (
                is_known
                or inspect.isclass(holder)
                or issubclass(type(value), CODE)
                or callable(value)
            )
            return None if is_fixed else text
        inner = Constancy(module, holder if inspect.isclass(holder) else None)
        inner.seen = self.seen
        for node, around in source.statements(_body(file, holder)):
            if isinstance(node, ast.ImportFrom):
                doubt = inner._imported(node, name, value, text)
            elif _changes(node, name):
                tests = [
                    getattr(it, key)
                    for it in around
                    for key in ("test", "iter")
                    if hasattr(it, key)
                ]
                parts = [*tests, getattr(node, "value", None)]
                doubt = next(filter(None, map(inner.doubt, filter(None, parts))), None)
            else:
                continue
            if doubt:
                return doubt
        return None

    def _imported(
        self, node: ast.ImportFrom, name: str, value: Any, text: str
    ) -> str | None:
        relative = "." * node.level + (node.module or "")
        origin = sys.modules.get(
            importlib.util.resolve_name(relative, self.module.__package__)
        )
        for alias in node.names:
            there = name if alias.name == "*" else alias.name
            is_meant = (
                name == (alias.asname or there) and origin and there in vars(origin)
            )
            if is_meant and (doubt := self._binding(origin, there, value, text)):
                return doubt
        return None


def _body(file: source.Source, holder: Any) -> list[ast.stmt]:
    body = file.tree.body
    for name in holder.__qualname__.split(".") if inspect.isclass(holder) else ():
        nodes = (
            it for it, _ in source.statements(body) if isinstance(it, ast.ClassDef)
        )
        body = next((it.body for it in nodes if it.name == name), [])
    return body


def _changes(node: ast.stmt, name: str) -> bool:
    """Whether the statement assigns to the name or to a part of it, or calls its method."""
    if isinstance(node, ast.Expr) and isinstance(node.value, ast.Call):
        return (_dotted(node.value.func) or [])[:-1] == [name]
    if not isinstance(node, ast.Assign | ast.AnnAssign | ast.AugAssign):
        return False
    targets = node.targets if isinstance(node, ast.Assign) else [node.target]
    parts = (part for target in targets for part in ast.walk(target))
    return any(isinstance(it, ast.Name) and it.id == name for it in parts)


def _is_user_setting(node: ast.AST) -> bool:
    """The struct follows this one setting too."""
    start = "getattr(settings, 'AUTH_USER_MODEL'"
    return isinstance(node, ast.Call) and ast.unparse(node).startswith(start)


def _dotted(node: ast.expr) -> list[str] | None:
    if isinstance(node, ast.Attribute) and (start := _dotted(node.value)):
        return [*start, node.attr]
    return [node.id] if isinstance(node, ast.Name) else None


def _is_pure(callee: Any) -> bool:
    if callee is MISSING or inspect.isclass(callee):
        return True
    return f"{getattr(callee, '__module__', '')}.{getattr(callee, '__name__', '')}".startswith(
        PURE
    )
