"""Assertions for the test files. `python -m harness` runs those files."""

from contextlib import contextmanager

from django.core.exceptions import ValidationError
from django.db import DataError, IntegrityError, OperationalError, connection
from django.db.transaction import atomic

MARIADB_CONSTRAINT_FAILED = 4025


def equal(actual, expected):
    assert actual == expected, f"\n  actual: {actual!r}\nexpected: {expected!r}"


@contextmanager
def raises(*kinds):
    """The block raises one of `kinds`, and the transaction stays usable."""
    try:
        with atomic():
            yield
    except kinds:
        return
    raise AssertionError(f"expected {' or '.join(kind.__name__ for kind in kinds)}")


@contextmanager
def refused():
    """The database, or its driver, refuses what the block writes."""
    # SQLite's driver raises OverflowError for an integer beyond 64 bits.
    with raises(IntegrityError, DataError, OverflowError):
        try:
            yield
        except OperationalError as error:
            if error.args[0] == MARIADB_CONSTRAINT_FAILED:
                raise IntegrityError from error
            raise
        # Foreign keys wait for a commit, which never comes in a test.
        connection.check_constraints()


def stored(model, **values):
    """Saves a row and reads it back."""
    return model._base_manager.get(pk=model._base_manager.create(**values).pk)


def field(model, name):
    return model._meta.get_field(name)


def is_valid(model, name, value):
    """Whether the field's own validation accepts `value`."""
    try:
        field(model, name).clean(value, None)
    except ValidationError:
        return False
    return True


def columns(model):
    """The columns that the model's table really has, sorted."""
    with connection.cursor() as cursor:
        table = model._meta.db_table
        found = connection.introspection.get_table_description(cursor, table)
    return sorted(column.name for column in found)


def constraints(model):
    """The constraints and indexes that the model's table really has, by name."""
    with connection.cursor() as cursor:
        return connection.introspection.get_constraints(cursor, model._meta.db_table)


def sql(statement, *parameters):
    """Runs SQL as another program would. Gives the rows, if there are any."""
    with connection.cursor() as cursor:
        cursor.execute(statement, parameters)
        return list(cursor.fetchall()) if cursor.description else None
