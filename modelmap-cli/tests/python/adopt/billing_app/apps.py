from django.apps import AppConfig


class BillingConfig(AppConfig):
    name = "billing_app"
    label = "billing"
    default_auto_field = "django.db.models.AutoField"
