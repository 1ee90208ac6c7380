"""Field classes for enums, flag sets and custom fields."""

from ._modelmap.fields import CustomField, choices_field, flags_field, typed_column

__all__ = ["CustomField", "choices_field", "flags_field", "typed_column"]
