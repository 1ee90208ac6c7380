"""Migration operations that keep the rows of a table when its model changes.

`makemigrations` copies this package beside the first migration that uses it. The copy
needs only Django and is never changed, so keep it for as long as that migration.
"""

from .checks import CheckRows
from .convert import ConvertField
from .renames import RenameField, RenameModel

__all__ = ["CheckRows", "ConvertField", "RenameField", "RenameModel"]
