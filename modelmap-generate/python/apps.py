from django.apps import AppConfig


class AppLabelConfig(AppConfig):
    default_auto_field = "django.db.models.BigAutoField"
    name = "app_label"
