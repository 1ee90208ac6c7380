"""The column has grown from `char(4)` to `char(8)`."""

from codes.models import Item
from django.db import connection
from django.db.migrations.recorder import MigrationRecorder

from harness import equal, stored


def test_a_second_migration_has_widened_the_column():
    equal(MigrationRecorder(connection).migration_qs.filter(app="codes").count(), 2)
    equal(stored(Item, code="12345678").code, "12345678")
