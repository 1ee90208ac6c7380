"""Pages for a table with a composite key, which Django's admin refuses to register.

The admin names a row by `str(row.pk)` in addresses, actions and the log. So the key
becomes a tuple whose text can be read back.
"""

import contextlib
import inspect
import json
from collections.abc import Callable, Iterable
from typing import Any

from django.contrib import admin
from django.contrib.admin.helpers import ACTION_CHECKBOX_NAME
from django.core.exceptions import ValidationError
from django.http import HttpRequest

from .. import admin_secrets as secrets
from .admin import RealTable

# Django's `unquote` gives `_` a meaning, and its addresses do the same to `/`.
_ESCAPES = str.maketrans({"_": r"\u005f", "/": r"\u002f"})


class Key(tuple[Any, ...]):
    model: Any

    def __str__(self) -> str:
        parts = self.model._meta.pk_fields
        row = self.model.__new__(self.model)
        vars(row).update(zip((part.attname for part in parts), self, strict=True))
        values = [part.value_to_string(row) for part in parts]
        text = json.dumps(values, ensure_ascii=False, separators=(",", ":"))
        is_secret = any(secrets.is_secret(part, self.model) for part in parts)
        return secrets.seal(text) if is_secret else text.translate(_ESCAPES)


def _give_keys_a_text(model: Any) -> None:
    plain = inspect.getattr_static(model, "pk")

    def read(row: Any) -> Any:
        key = Key(plain.__get__(row))
        key.model = model
        return tuple(key) if None in key else key

    model.pk = property(read, plain.__set__)


class CompositeTable(RealTable):
    """Goes before the class of the model's pages."""

    @staticmethod
    def register(model: Any) -> Callable[[Any], Any]:
        def decorate(pages: Any) -> Any:
            _give_keys_a_text(model)
            admin.site._registry[model] = pages(model, admin.site)
            return pages

        return decorate

    def _keys(self, texts: Iterable[str]) -> list[Any]:
        """A text that is no key names no row."""
        keys = []
        for text in texts:
            with contextlib.suppress(TypeError, ValueError, ValidationError):
                keys.append(tuple(self.opts.pk.to_python(secrets.unseal(text))))
        return keys

    def get_object(
        self, request: HttpRequest, object_id: str, from_field: Any = None
    ) -> Any:
        keys = self._keys([object_id])
        return super().get_object(request, keys[0], from_field) if keys else None  # type: ignore[misc]

    def _get_edited_object_pks(self, request: HttpRequest, prefix: str) -> list[Any]:
        return self._keys(super()._get_edited_object_pks(request, prefix))  # type: ignore[misc]

    def response_action(self, request: Any, queryset: Any, **options: Any) -> Any:
        keys = self._keys(request.POST.getlist(ACTION_CHECKBOX_NAME))
        request.POST = request.POST.copy()
        request.POST.setlist(ACTION_CHECKBOX_NAME, keys)
        return super().response_action(request, queryset, **options)
