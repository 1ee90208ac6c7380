"""The classes that `admin.py` builds on."""

from ._modelmap.admin import (
    ModelAdmin,
    StackedInline,
    TabularInline,
    UserAdmin,
    import_extra,
)

__all__ = ["ModelAdmin", "StackedInline", "TabularInline", "UserAdmin", "import_extra"]
