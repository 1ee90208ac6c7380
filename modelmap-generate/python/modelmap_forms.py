"""The base classes for forms of your own in the admin."""

from ._modelmap.form_sets import InlineFormSet
from ._modelmap.forms import Form

__all__ = ["Form", "InlineFormSet"]
