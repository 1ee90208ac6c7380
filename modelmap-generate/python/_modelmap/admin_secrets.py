"""Keeps secrets out of what the admin shows and logs."""

import contextlib
import contextvars
import copy
import functools
import hashlib
import hmac
from collections.abc import Callable, Iterable
from typing import Any

from django.contrib import admin
from django.contrib.admin.utils import unquote
from django.contrib.auth.base_user import AbstractBaseUser
from django.db import models
from django.urls.converters import PathConverter
from django.utils.crypto import salted_hmac

MASK = "••••"
SEAL, TAG_LENGTH = "~", 16
# Each app has a copy of this module, so what they share is kept on the model.
ATTRIBUTE = "_modelmap_secrets"
_in_admin = contextvars.ContextVar("in_admin", default=False)
_concealed: list[type[models.Model]] = []


def conceal(model: Any, *names: str) -> None:
    """Declares a model's secrets. Outside the admin, `str(row)` stays as it is."""
    setattr(model, ATTRIBUTE, frozenset(names))
    plain = getattr(model.__str__, "plain", model.__str__)

    def text(row: Any) -> str:
        if not _in_admin.get():
            return str(plain(row))
        # Django's own text has the key. Any other reads a relation as a row.
        columns = [
            column
            for column in row._meta.concrete_fields
            if column.name in names or (column.primary_key and is_secret(column))
            if not column.is_relation or plain is models.Model.__str__
        ]
        # The start of the sealed key tells the rows apart.
        mask = MASK + seal(row.pk)[1:7]
        # Hand-written code may do anything with a value that is not of its type.
        with contextlib.suppress(Exception):
            return str(plain(replaced(row, columns, mask)))
        return f"{row._meta.verbose_name} {mask}"

    text.plain = plain  # type: ignore[attr-defined]
    model.__str__ = text
    _concealed.append(model)
    conceal_in(admin.site)


def is_secret(column: Any, model: Any = None) -> bool:
    """A key to a row counts if that row's own key is a secret."""
    if column.is_relation:
        is_key = column.concrete and not column.many_to_many
        return (
            is_key
            and column.target_field is not column
            and is_secret(column.target_field)
        )
    model = model or column.model
    is_password = column.name == "password" and issubclass(model, AbstractBaseUser)
    return is_password or column.name in getattr(model, ATTRIBUTE, ())


def replaced(row: Any, columns: Iterable[Any], value: str) -> Any:
    twin = copy.copy(row)
    vars(twin).update(dict.fromkeys((column.attname for column in columns), value))
    return twin


def _concealing(function: Callable[..., Any]) -> Callable[..., Any]:
    @functools.wraps(function)
    def concealing(*args: Any, **options: Any) -> Any:
        token = _in_admin.set(True)
        try:
            response = function(*args, **options)
        finally:
            _in_admin.reset(token)
        # A template is rendered after its view has returned.
        if not getattr(response, "is_rendered", True):
            response.render = _concealing(response.render)
        return response

    return concealing


def conceal_in(site: Any) -> None:
    """Covers every page of the site, since any of them may name a row of this app."""
    wrapped = vars(site.admin_view).get(ATTRIBUTE, ())
    if _concealed and __name__ not in wrapped:
        inner = site.admin_view

        def admin_view(view: Any, *args: Any, **options: Any) -> Any:
            return inner(_concealing(view), *args, **options)

        setattr(admin_view, ATTRIBUTE, (*wrapped, __name__))
        site.admin_view = admin_view


def _keyed(purpose: str, data: bytes) -> bytes:
    return salted_hmac(f"modelmap.{purpose}", data, algorithm="sha256").digest()


def _padded(tag: bytes, data: bytes) -> bytes:
    pad = hashlib.shake_256(_keyed("pad", tag)).digest(len(data))
    return bytes(byte ^ other for byte, other in zip(data, pad, strict=True))


def seal(key: Any) -> str:
    """A name for a primary key that only `SECRET_KEY` turns back into it.

    It is the same each time, as the log needs: the key's HMAC is the cipher's nonce.
    """
    data = unseal(str(key)).encode(errors="surrogatepass")
    tag = _keyed("tag", data)[:TAG_LENGTH]
    return SEAL + (tag + _padded(tag, data)).hex()


def unseal(text: str) -> str:
    """The key that `text` is the sealed name of, or else `text`."""
    with contextlib.suppress(ValueError):
        sealed = bytes.fromhex(text.removeprefix(SEAL))
        tag = sealed[:TAG_LENGTH]
        data = _padded(tag, sealed[TAG_LENGTH:])
        if hmac.compare_digest(tag, _keyed("tag", data)[:TAG_LENGTH]):
            return data.decode()
    return text


class SealedKey(PathConverter):
    """Writes the sealed key into the address of each of a row's pages."""

    def to_url(self, value: Any) -> str:
        # The admin's scripts put a key in the place of this word.
        return str(value) if value == "__fk__" else seal(unquote(str(value)))
