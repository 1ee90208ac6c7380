"""Runs statements in the database of DATABASE_URL, and prints their rows and its tables."""

import os
import sys

import django
from django.db import connection

sys.path.insert(0, "backend")
os.environ["DJANGO_SETTINGS_MODULE"] = "config.settings"
django.setup()
with connection.cursor() as cursor:
    for statement in sys.argv[1:]:
        cursor.execute(statement)
        if cursor.description:
            print([tuple(row) for row in cursor.fetchall()])
print(*connection.introspection.table_names())
