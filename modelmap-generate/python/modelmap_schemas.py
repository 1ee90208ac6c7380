"""The base classes of `schemas.py`, and the value of a field that is not set."""

from ._modelmap.schemas import UNSET, Model, Schema

__all__ = ["UNSET", "Model", "Schema"]
