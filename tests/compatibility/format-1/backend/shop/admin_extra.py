"""A hand-written admin, on the generated one."""

from django.contrib import admin

from . import modelmap_forms
from .admin import CustomerAdmin
from .models import Customer


class CustomerForm(modelmap_forms.Form):
    pass


admin.site.unregister(Customer)


@admin.register(Customer)
class OwnCustomerAdmin(CustomerAdmin):
    form = CustomerForm
    list_per_page = 20
