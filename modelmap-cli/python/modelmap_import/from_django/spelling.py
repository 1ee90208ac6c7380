"""Python values as the values of attributes."""

import keyword
import math
import re
from collections.abc import Iterable
from typing import Any
from unittest import mock

from django.db.migrations import serializer
from django.db.models import Choices, Q
from django.utils import timezone, translation
from django.utils.functional import Promise
from django.utils.safestring import SafeString

from .. import rust
from .machine import Computed
from .scope import Scope

DOTTED = re.compile(r"[^\W\d]\w*(\.[^\W\d]\w*)+")
# modelmap imports these wherever they are used.
IMPLIED = {
    *("from django.db import models", "from django.conf import settings"),
    *("import datetime", "import functools", "import uuid"),
}
Code = tuple[str, set[str]]

_djangos_factory = serializer.serializer_factory


class Unspellable(Exception):
    """A value that no migration could hold either, such as a lambda."""


def _lazy_call(value: Any) -> tuple[Any, tuple[Any, ...]]:
    function, arguments, *_ = value.__reduce__()[1]
    return function, arguments


def is_translated(value: Any) -> bool:
    """Whether the value comes from `gettext_lazy`."""
    return isinstance(value, Promise) and _lazy_call(value)[0] is translation.gettext


def is_label(value: Any) -> bool:
    return type(value) is str or is_translated(value)


def plain(value: Any) -> Any:
    return value.value if isinstance(value, Choices) else value


def path_of(thing: Any) -> str:
    return f"{thing.__module__}.{thing.__qualname__}"


def _lookups(condition: Q) -> dict[str, Any] | None:
    """The keyword arguments that make this very condition. `Q` sorts them."""
    pairs: list[Any] = [it for it in condition.children if type(it) is tuple]
    names = [name for name, _ in pairs]
    is_plain = condition.connector == Q.AND and len(pairs) == len(condition.children)
    are_keywords = all(
        name.isidentifier() and not keyword.iskeyword(name) for name in names
    )
    return (
        dict(pairs)
        if is_plain and are_keywords and names == sorted(set(names))
        else None
    )


class _Spelt:
    def __init__(self, code: str, *imports: str) -> None:
        self.result = code, set(imports)

    def serialize(self) -> Code:
        return self.result


class Speller:
    """Spells the values of one model or field, and notes what they lose."""

    def __init__(self, scope: Scope, place: str) -> None:
        self.scope = scope
        self.place = place

    def note(self, text: str) -> None:
        self.scope.project.note(self.place, text)

    def code(self, value: Any) -> Code:
        # The serializers of containers call this function of their module for each item.
        with mock.patch.object(serializer, "serializer_factory", self._serializer):
            try:
                code, imports = self._serializer(value).serialize()
            except ValueError as error:
                raise Unspellable(str(error).splitlines()[0].rstrip(".")) from None
        for match in DOTTED.finditer(re.sub(r"""("|')(\\.|(?!\1).)*\1""", "", code)):
            self.check_survives(match[0])
        return code, set(imports) - IMPLIED

    def check_survives(self, path: str) -> None:
        if self.scope.replaces(path):
            self.note(
                f"needs {path}, which goes if modelmap replaces that module; "
                "move it out, also in old migrations, and import again"
            )

    def _serializer(self, value: Any) -> Any:
        """Django's own would drop the translation of a text, and that it is safe HTML."""
        if isinstance(value, Computed):
            return _Spelt(value.code, *value.imports)
        if type(value) is Q and (lookups := _lookups(value)):
            code, imports = self.call((), lookups)
            return _Spelt(f"{'~' if value.negated else ''}models.Q({code})", *imports)
        if isinstance(value, SafeString):
            code = f"mark_safe({str.__str__(value)!r})"
            return _Spelt(code, "from django.utils.safestring import mark_safe")
        if isinstance(value, Promise):
            function, arguments = _lazy_call(value)
            if function in (translation.gettext, translation.pgettext):
                name = f"{function.__name__}_lazy"
                code = f"{name}({', '.join(repr(str(argument)) for argument in arguments)})"
                return _Spelt(code, f"from django.utils.translation import {name}")
            self.note(
                f"the lazy text {str(value)[:40]!r} is kept as it reads now, untranslated"
            )
        return _djangos_factory(value)

    def python(self, value: Any) -> rust.Node:
        if value is timezone.now:
            # modelmap knows where this comes from.
            return rust.python("timezone.now")
        return rust.python(*self.code(value))

    def reference(self, value: Any) -> rust.Node:
        """For the options that take a dotted path."""
        code, imports = self.code(value)
        is_path = DOTTED.fullmatch(code) and imports == {
            f"import {code.rpartition('.')[0]}"
        }
        return rust.text(code) if is_path else rust.python(code, imports)

    def prose(self, value: Any) -> rust.Node:
        return rust.text(str(value)) if is_label(value) else self.python(value)

    def value(self, value: Any) -> rust.Node:
        """A literal where Python gets the same value back, and else `python(...)`."""
        return literal(value) or self.python(value)

    def call(self, arguments: Iterable[Any], keywords: dict[str, Any]) -> Code:
        """What stands between the brackets of a call."""
        named = [("", value) for value in arguments] + [
            (f"{k}=", v) for k, v in keywords.items()
        ]
        parts = [(prefix, *self.code(value)) for prefix, value in named]
        imports = {statement for *_, statements in parts for statement in statements}
        return ", ".join(prefix + code for prefix, code, _ in parts), imports


def literal(value: Any) -> rust.Node | None:
    value = plain(value)
    if value is None:
        return rust.code("None")
    if type(value) is str:
        return rust.text(value)
    if type(value) in (bool, int, float):
        return (
            rust.literal(value) if abs(value) < 2**64 and math.isfinite(value) else None
        )
    if type(value) in (list, tuple):
        items = [item for item in map(literal, value) if item]
        if len(items) == len(value):
            return rust.sequence(items, is_tuple=type(value) is tuple)
    return None
