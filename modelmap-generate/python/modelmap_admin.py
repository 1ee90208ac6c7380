"""The classes that `admin.py` builds on."""

from ._modelmap.admin import (
    ModelAdmin,
    StackedInline,
    TabularInline,
    UserAdmin,
    import_extra,
)
from ._modelmap.admin_secrets import conceal

__all__ = [
    "ModelAdmin",
    "StackedInline",
    "TabularInline",
    "UserAdmin",
    "conceal",
    "import_extra",
]
