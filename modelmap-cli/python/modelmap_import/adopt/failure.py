"""Finds the generated declaration that kept a project from loading."""

import re
import traceback
from collections.abc import Mapping
from pathlib import Path

from .. import one_line


def culprit(error: BaseException | None, folders: Mapping[str, str]) -> dict[str, str]:
    """Its label with the reason, or nothing. `folders` has the folder of each app."""
    modules = {
        Path(it, "modelmap_bases.py").resolve(): app for app, it in folders.items()
    }
    frames = traceback.extract_tb(error.__traceback__) if error else []
    for frame in reversed(frames):
        path = Path(frame.filename).resolve()
        if error and path in modules and frame.name != "<module>":
            above = path.read_text(encoding="utf-8").split("\n")[: frame.lineno]
            names = (
                re.match(r"def \w+| {8}(\w+) = ", line) for line in reversed(above)
            )
            field = next(filter(None, names))[1]
            label = ".".join(filter(None, [modules[path], frame.name, field]))
            return {label: f"Django cannot make it again ({one_line(error)})"}
    return {}
