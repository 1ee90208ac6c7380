from django.apps import apps
from django.db import connection


def show():
    """Prints the name of the database, and then the quoted name of each table of the app."""
    print(connection.settings_dict["NAME"])
    models = apps.get_app_config("lab").get_models(include_auto_created=True)
    for table in {model._meta.db_table for model in models}:
        print(connection.ops.quote_name(table))
