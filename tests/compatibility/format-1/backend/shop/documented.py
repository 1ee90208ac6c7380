"""Imports each name that the manual of the release gives."""

from shop import modelmap_admin
from shop.modelmap_fields import typed_column
from shop.modelmap_forms import Form
from shop.modelmap_schemas import UNSET

__all__ = ["UNSET", "Form", "modelmap_admin", "typed_column"]
