"""Pydantic models and dataclasses as Rust.

Pydantic is never imported here. Its classes are known by their paths, so plain dataclasses need no
Pydantic, and no optional part of it is loaded.
"""

from typing import Any

from .. import Refusal
from . import losses, storage
from .items import file
from .options import Options
from .reader import Reader
from .selection import Selection
from .summary import Summary


def answer(request: dict[str, Any]) -> dict[str, Any]:
    options, summary = Options.of(request), Summary()
    selection = Selection(request["modules"], request["excluded"], options)
    reader = Reader(selection, options, summary)
    named = reader.read()
    if errors := reader.errors + selection.idle_exclusions():
        raise Refusal("\n".join(dict.fromkeys(errors)))
    if not named:
        raise Refusal(
            "no class is left to be a table; name a model that is no RootModel, "
            "or exclude fewer classes"
        )
    storage.plan(named, options, summary)
    losses.find(named, summary)
    module = file(named, options, summary)
    lost, notes = summary.lines(request["is_verbose"])
    return {
        "file": {**module, "doc": options.header()},
        "losses": lost,
        "notes": notes,
        # It also makes serde_json read each float exactly.
        "features": ["serde"],
        "app": options.app,
    }
