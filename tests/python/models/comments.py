from app.collation import COLLATION
from django.db import connection

from harness import equal


def test_the_table_has_them():
    with connection.cursor() as cursor:
        inspect = connection.introspection
        tables = {table.name: table for table in inspect.get_table_list(cursor)}
        _, number, word = inspect.get_table_description(cursor, "app_commented")
    equal(word.collation, COLLATION)
    if connection.features.supports_comments:
        equal(tables["app_commented"].comment, "The table's comment")
        equal(number.comment, "The column's comment")
