"""modelmap's registry, as the command sends it with each request."""

from collections.abc import Callable
from typing import Any

# The Rust types without parts, by name. Each has a `kind` of column, a `path`, and the Python
# `classes` that it holds in full and the `narrower` ones that it holds without their rules.
SCALARS: dict[str, dict[str, Any]] = {}


def load(request: dict[str, Any]) -> None:
    SCALARS.update(request["scalars"])


def kind(scalar: str) -> str | None:
    """The kind of column of a scalar, or `None` for any other word."""
    return SCALARS[scalar]["kind"] if scalar in SCALARS else None


def rust_type(scalar: str, use: Callable[[str], str]) -> str:
    """The type as Rust. `use` imports a path, and gives the name to write for it."""
    paths = SCALARS[scalar]["path"].removesuffix(">").split("<")
    name, *argument = (use(path) if "::" in path else path for path in paths)
    return f"{name}<{argument[0]}>" if argument else name
