"""The base classes for forms of your own in the admin."""

from ._modelmap.forms import Form, InlineFormSet

__all__ = ["Form", "InlineFormSet"]
