from django.contrib import admin

from .models import Product


class Draft(Product):
    class Meta:
        proxy = True


admin.site.register([Product, Draft])
