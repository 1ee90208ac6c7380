"""Pydantic models and dataclasses as Rust.

Pydantic is never imported here. Its classes are known by their paths, so plain dataclasses need no
Pydantic, and no optional part of it is loaded.
"""

from typing import Any

from .. import Refusal
from . import classes
from .items import file
from .reader import Reader


def answer(request: dict[str, Any]) -> dict[str, Any]:
    reader = Reader()
    reader.read(classes.defined_in(request["modules"]))
    if reader.errors:
        raise Refusal("\n".join(dict.fromkeys(reader.errors)))
    module = file(list(reader.named.values()), reader.notes)
    return {"file": module, "notes": reader.notes.lines()}
