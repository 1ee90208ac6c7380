"""The edits that a person makes to the Rust source."""

from .editing import WEIGHTS
from .fields import FieldEdits
from .models import ModelEdits
from .types import TypeEdits


class Editor(ModelEdits, FieldEdits, TypeEdits):
    def make_an_edit(self):
        """Gives the edit's name, or raises `Impossible`."""
        name = self.weighted(WEIGHTS)
        getattr(self, name)()
        return name
