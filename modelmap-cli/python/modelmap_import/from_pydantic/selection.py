"""The classes that the command line names, and those that it excludes."""

import difflib
import importlib
import sys
from typing import Any

from .. import Refusal, one_line
from . import classes
from .options import Options


class Selection:
    def __init__(
        self, arguments: list[str], excluded: list[str], options: Options
    ) -> None:
        # Whether each `--exclude` has matched anything.
        self._excluded = dict.fromkeys(excluded, False)
        # The names that a forward reference may use.
        self.scope: dict[str, Any] = {}
        # The classes that were given one by one.
        self.picked: set[type] = set()
        found: list[type] = []
        for argument in arguments:
            name, colon, wanted = argument.partition(":")
            module = _load(name)
            models, exported = _models_of(name, module)
            if exported and (colon or not models or not options.keep()):
                models += exported
            self.scope.update({cls.__name__: cls for cls in models})
            if colon:
                models = [_class_of(module, wanted, models)]
                self.picked.update(models)
            elif not models:
                raise Refusal(
                    f"`{name}` defines no Pydantic model or dataclass; name the module that does"
                )
            found += models
        self.roots = [cls for cls in dict.fromkeys(found) if not self.excludes(cls)]

    def excludes(self, thing: Any) -> bool:
        matches = [name for name in self._excluded if _is_named(thing, name)]
        self._excluded.update(dict.fromkeys(matches, True))
        return bool(matches)

    def idle_exclusions(self) -> list[str]:
        return [
            f"--exclude {name} matches no class of this import; correct it, or leave it out"
            for name, has_matched in self._excluded.items()
            if not has_matched
        ]


def plain_name(thing: Any) -> str:
    """Without the arguments of a generic model."""
    return str(getattr(thing, "__name__", "")).partition("[")[0]


def _is_named(thing: Any, given: str) -> bool:
    module, _, name = given.replace(":", ".").rpartition(".")
    if name != plain_name(thing):
        return False
    return (
        not module
        or module == getattr(thing, "__module__", None)
        or getattr(thing, "__qualname__", "") == given
        or getattr(sys.modules.get(module), name, None) is thing
    )


def _models_of(name: str, module: Any) -> tuple[list[type], list[type]]:
    """The models that the module or its submodules define, and the others in its `__all__`."""
    exported = [getattr(module, it, None) for it in getattr(module, "__all__", ())]

    def models(things: list[Any]) -> list[type]:
        return [
            thing
            for thing in things
            # `list[int]` passes for a class in Python 3.10.
            if isinstance(thing, type)
            and hasattr(thing, "__mro__")
            # Pydantic puts a generic model with its arguments into the module that uses it.
            and thing.__name__.isidentifier()
            and classes.is_model(thing)
            and not classes.is_of_a_library(thing)
        ]

    everything = models([*vars(module).values(), *exported])
    own = [cls for cls in everything if f"{cls.__module__}.".startswith(f"{name}.")]
    return own, [cls for cls in models(exported) if cls not in own]


def _class_of(module: Any, wanted: str, models: list[type]) -> type:
    found = module
    for part in wanted.split("."):
        found = getattr(found, part, None)
    if isinstance(found, type) and classes.is_model(found):
        return found
    close = difflib.get_close_matches(wanted, [cls.__name__ for cls in models], 1)
    advice = f"did you mean `{close[0]}`?" if close else "name one of its classes"
    raise Refusal(
        f"`{module.__name__}` has no Pydantic model or dataclass `{wanted}`; {advice}"
    )


def _load(name: str) -> Any:
    if not all(part.isidentifier() for part in name.split(".")) or name.endswith(".py"):
        raise Refusal(
            f"`{name}` is not a module's name; write it as in `import shop.schemas`"
        )
    try:
        return importlib.import_module(name)
    except (Exception, SystemExit) as error:  # noqa: BLE001 - the project may raise anything
        missing = error.name if isinstance(error, ModuleNotFoundError) else None
        if missing and f"{name}.".startswith(f"{missing}."):
            problem = (
                f"cannot find the module `{name}`; run this in the folder that holds it"
            )
        elif missing:
            problem = (
                f"`{name}` needs `{missing}`, which is not installed for {sys.executable}; "
                "name the project's interpreter with --python"
            )
        else:
            problem = f"cannot load `{name}` ({one_line(error)}); make `import {name}` pass first"
        raise Refusal(problem) from None
