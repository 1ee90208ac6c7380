from django.contrib import admin

from .admin import ShelfAdmin
from .models import Shelf

admin.site.unregister(Shelf)


@admin.register(Shelf)
class CountingShelfAdmin(ShelfAdmin):
    list_display = (*ShelfAdmin.list_display, "books")

    def books(self, shelf):
        return shelf.book_set.count()
