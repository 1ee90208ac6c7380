"""A collation that the database at hand has. It is copied to `app/collation.py`."""

from django.db import connection

COLLATIONS = {"sqlite": "NOCASE", "postgresql": "C", "mysql": "utf8mb4_general_ci"}
COLLATION = COLLATIONS[connection.vendor]
