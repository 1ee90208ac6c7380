"""The `bases.Post` in `class Post(bases.Post)`.

Inheriting the fields from an abstract model would not be the same as declaring them: the
order of the bases would decide on fields and `Meta`, and other packages' metaclasses would
not see them. So a base waits until the class body has run, and puts the fields into it.
"""

import contextlib
import enum
import inspect
import sys
import types
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any

from django.apps import apps
from django.core.exceptions import ImproperlyConfigured
from django.db import models

from .body import Declaration, join_members, join_meta


class Base:
    def __init__(
        self, function: Callable[[], Declaration], table: str, is_abstract: bool
    ) -> None:
        self.function, self.table, self.is_abstract = function, table, is_abstract
        self.name = function.__name__
        # These two are known once the class statement has run.
        self.model: Any = None
        self.declaration: Any = None
        self._is_stand_in = False

    @property
    def Meta(self) -> Any:
        """For the declarations of the struct's children."""
        self.resolve()
        return self.declaration.meta

    def resolve(self) -> Any:
        """The model. A struct without a hand-written class gets an empty one."""
        if self.model is None:
            app = apps.get_containing_app_config(self.function.__module__)
            module = f"{app.name if app else self.function.__module__}.models"
            body = {"__module__": module}
            model = types.new_class(self.name, (self,), {}, lambda it: it.update(body))
            self._is_stand_in = True
            if module in sys.modules:
                vars(sys.modules[module]).setdefault(self.name, model)
        return self.model

    def __mro_entries__(self, written: Sequence[Any]) -> tuple[type]:
        """Puts a class in the base's place whose metaclass takes over the statement."""
        classes = tuple(it for it in written if isinstance(it, type))
        usual: Any = types.prepare_class(self.name, classes)[0]

        def new(_: type, name: str, bases: Any, body: Any, **options: Any) -> Any:
            index = bases.index(marker)
            return self._make(name, bases[:index], bases[index + 1 :], body, options)

        metaclass: Any = type("Completing", (usual,), {"__new__": new})
        marker: type = type.__new__(metaclass, self.name, (), {})
        return (marker,)

    def _make(
        self,
        name: str,
        before: Sequence[type],
        after: Sequence[type],
        written: dict[str, Any],
        options: Mapping[str, Any],
    ) -> Any:
        label = f"{written['__module__']}.{name}"
        self._require_free(label, name)
        with _visible(name, written):
            declaration = self.declaration = self.function()
        for member in declaration.members.values():
            self._use_plain_default(member)

        parents = [
            it if isinstance(it, type) else it.resolve() for it in declaration.bases
        ]
        ancestors = {it for base in (*before, *after) for it in base.__mro__}
        bases = [*before, *(it for it in parents if it not in ancestors), *after]
        # Behind all other models, the empty base changes nothing that a class inherits.
        last = max(at for at, it in enumerate(bases) if issubclass(it, models.Model))
        anchor = self._anchor()
        bases.insert(last + 1, anchor)
        bases = [it for it in bases if it is not models.Model]

        body = join_members(label, written, declaration.members)
        inherited = next((it.Meta for it in bases if hasattr(it, "Meta")), None)
        if meta := join_meta(label, written.get("Meta"), inherited, declaration.meta):
            body["Meta"] = meta
        metaclass = types.prepare_class(name, tuple(bases))[0]
        self.model = metaclass(name, tuple(bases), body, **options)
        for kind in ("local_fields", "local_many_to_many"):
            setattr(anchor._meta, kind, list(getattr(self.model._meta, kind)))
        anchor._meta._expire_cache()
        return self.model

    def _require_free(self, label: str, name: str) -> None:
        if name != self.name:
            raise ImproperlyConfigured(
                f"{label} is built on the base of `{self.name}`. A class and its struct "
                "have one name, so rename one, or give the struct `#[django(rename = ...)]`."
            )
        if self._is_stand_in:
            raise ImproperlyConfigured(
                f"{label} was needed before its class statement ran. Define it above its "
                "children, in a module that the app's `models` imports."
            )

    def _anchor(self) -> Any:
        """The class that the stub describes. django-stubs asks it for a relation's target."""
        # With the app's label, django-stubs would take it for the model itself.
        meta = type("Meta", (), {"abstract": True, "app_label": "modelmap_bases"})
        body = {"__module__": self.function.__module__, "Meta": meta}
        anchor: Any = type(self.name, (models.Model,), body)
        del anchor.Meta
        return anchor

    def _use_plain_default(self, member: Any) -> None:
        """The hand-written code does not know the generated enums."""
        is_djangos = type(member).__module__.startswith("django.")
        default = getattr(member, "default", None) if is_djangos else None
        if type(default).__module__ == self.function.__module__ and isinstance(
            default, enum.Enum
        ):
            member.default = default.value


@contextlib.contextmanager
def _visible(name: str, body: Mapping[str, Any]) -> Iterator[None]:
    """Lets `shop.models.Post.Status` be read while the module and the class are being made."""
    frame = inspect.currentframe()
    while frame := frame and frame.f_back:
        parent, _, child = frame.f_globals.get("__name__", "").rpartition(".")
        module = sys.modules.get(f"{parent}.{child}")
        # Python does the same when the import ends.
        if frame.f_code.co_name == "<module>" and module and parent in sys.modules:
            vars(sys.modules[parent]).setdefault(child, module)
    scope = vars(sys.modules.get(body["__module__"], types.ModuleType(name)))
    former = {name: scope[name]} if name in scope else {}
    scope[name] = types.SimpleNamespace(**body)
    try:
        yield
    finally:
        del scope[name]
        scope.update(former)
