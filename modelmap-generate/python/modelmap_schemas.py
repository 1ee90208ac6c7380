"""The base classes of `schemas.py`, the value of a field that is not set, and an error."""

from ._modelmap.schemas import UNSET, Model, Schema, UnstorableError

__all__ = ["UNSET", "Model", "Schema", "UnstorableError"]
