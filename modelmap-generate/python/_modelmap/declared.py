"""Stands in for the module that is generated for each app."""

from typing import Any

MODELS: dict[str, Any] = {}
