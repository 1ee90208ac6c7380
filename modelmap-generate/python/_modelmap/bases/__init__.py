"""Gives hand-written classes the fields of their structs. `modelmap_bases.py` uses it."""

from .app import App, model
from .body import InPython, declare

__all__ = ["App", "InPython", "declare", "model"]
