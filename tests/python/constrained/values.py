import sqlite3
from datetime import UTC, date, datetime, time, timedelta
from decimal import Decimal
from importlib import import_module

from app import models
from django.conf import settings
from django.core.exceptions import ValidationError
from django.db import connection

from harness import equal, raises, refused, sql, stored

F32 = 3.4028234663852886e38
DIGITS_96 = 2**96 - 1
SPAN = timedelta(7_304_484)
TICK = timedelta(microseconds=1)
ZONE = UTC if settings.USE_TZ else None
EPOCH = datetime(1970, 1, 1, tzinfo=ZONE)
JIFF_END = datetime(9999, 12, 30, 22, 0, 0, 999_999, tzinfo=ZONE)
IS_SQLITE = connection.vendor == "sqlite"

# For each field, the values at its type's limits and those just past them.
ROW = {
    "inherited": ([-(2**15), 2**15 - 1], [2**15]),
    "required": ([-(2**14), 2**14 - 1], [70_000]),
    "small": ([-(2**15), 2**15 - 1], [-(2**15) - 1, 2**15, 70_000]),
    "small_type": ([0, 255], [-1, 256]),
    "medium": ([-(2**31), 2**31 - 1], [-(2**31) - 1, 2**31]),
    "non_zero": ([-(2**31), 2**31 - 1], [0, 2**31]),
    "positive": ([0, 2**15 - 1], [-1, 2**15]),
    "positive_big": ([0, 2**63 - 1], [2**63]),
    "bounded": ([-(2**15), 10], [-(2**15) - 1, 11]),
    "access": ([0, 255], [256]),
    "width": ([2**15 - 1], [2**15]),
    "flag": ([False, True], []),
    "single": ([-F32, 0.0, F32], [-3.4028236e38, 3.4028236e38, 1e300]),
    "letter": (["a", " ", "é", "😀"], ["", "ab"]),
    "link": (["https://example.com/"], ["", "example.com"]),
    "ip": (["10.0.0.1", "::1"], []),
    "v4": (["10.0.0.1"], ["::1", "::ffff:10.0.0.1"]),
    "v6": (["::1", "::ffff:10.0.0.1"], ["10.0.0.1"]),
    "price": ([Decimal("-999.99"), Decimal("999.99")], []),
    "huge": ([Decimal(7 * 10**28)], [Decimal(8 * 10**28), Decimal(-8 * 10**28)]),
    "day": ([date.min, date.max], []),
    "clock": ([time.min, time.max], []),
    "moment": ([it.replace(tzinfo=ZONE) for it in (datetime.min, datetime.max)], []),
    "system": ([EPOCH], [EPOCH - TICK]),
    "stamp": ([JIFF_END], [JIFF_END + TICK]),
    "span": ([-SPAN, SPAN], [-SPAN - TICK, SPAN + TICK]),
    "tags": ([[], ["a"]], [5, "[", {}]),
    "counts": ([{}, {"a": 1}], [[], True]),
    "adapted": ([[["a", 1]]], []),
}
LISTS = {
    "bytes": ([[], [0, 65_535]], [[-1], [1, 65_536], [1, None]]),
    "gaps": ([[None], [-128, None, 127]], [[None, 128]]),
    "non_zero": ([[1, 255]], [[1, 0], [256]]),
    "point": ([[-F32, F32]], [[], [1.0], [1.0, 2.0, 3.0], [1.0, 1e300]]),
    "grid": ([[], [[1, 2], [3, 4]]], [[[1]], [[1, 200]], [[1, None]]]),
    "letters": ([["a"]], [["a", ""]]),
    "hosts": ([["10.0.0.1"]], [["10.0.0.1", "::1"]]),
    "waits": ([[timedelta(0)]], [[-TICK]]),
    "stamps": ([[EPOCH]], [[EPOCH - TICK]]),
    "sums": ([[Decimal(DIGITS_96)]], [[Decimal(DIGITS_96 + 1)]]),
    "words": ([[], ["", "a"]], [["a", None]]),
}
# What only another program can write, in SQL.
RAW = {
    "sqlite": {
        "flag": "2",
        "ip": "'nonsense'",
        "price": "1000",
        "day": "'0000-01-01'",
        "clock": "'24:00:00'",
        "moment": "'-0001-01-01 00:00:00'",
    },
    "postgresql": {
        "single": "'NaN'",
        "day": "'infinity'",
        "clock": "'24:00:00'",
        "moment": "'10000-01-01 00:00:00Z'",
    },
    "mysql": {
        "flag": "2",
        "ip": "'nonsense'",
        "day": "'0000-00-00'",
        "clock": "'-01:00:00'",
        "moment": "'0000-00-00 00:00:00'",
    },
}


def cases(side):
    tables = [(models.Row, ROW)]
    tables += [(models.Lists, LISTS)] if hasattr(models, "Lists") else []
    for model, table in tables:
        for name, sides in table.items():
            yield from ((model, name, value) for value in sides[side])


def store_the_limits():
    for model, name, value in cases(0):
        equal(getattr(stored(model, **{name: value}), name), value)


def test_the_limits_are_stored_and_valid():
    store_the_limits()
    for model, name, value in cases(0):
        model(**{name: value}).validate_constraints()


def test_the_migration_only_adds_constraints():
    (name,) = (settings.MEDIA_ROOT.parent / "app/migrations").glob("0002_*.py")
    operations = import_module(f"app.migrations.{name.stem}").Migration.operations
    equal({type(it).__name__ for it in operations}, {"CheckRows", "AddConstraint"})


def test_a_value_past_the_limits_is_refused():
    for model, name, value in cases(1):
        try:
            with refused():
                model.objects.create(**{name: value})
        except AssertionError as error:
            raise AssertionError(f"{name} took {value!r}") from error


def test_so_is_a_generated_one():
    with refused():
        models.Row.objects.create(required=2**14)


def test_so_is_one_from_another_program():
    for name, value in RAW[connection.vendor].items():
        try:
            with refused():
                sql(f"INSERT INTO app_row (required, {name}) VALUES (1, {value})")
        except AssertionError as error:
            raise AssertionError(f"{name} took {value}") from error


def test_so_is_an_array_with_another_number_of_dimensions():
    if hasattr(models, "Lists"):
        with refused():
            sql("INSERT INTO app_lists (bytes) VALUES ('{{1}}')")


def test_validation_tells_before_the_database_does():
    for name in ("single", "link", "v4", "system", "tags"):
        with raises(ValidationError):
            models.Row(**{name: ROW[name][1][0]}).validate_constraints()


def test_a_field_can_opt_out():
    assert not any("_free_" in it.name for it in models.Row._meta.constraints)
    if IS_SQLITE:
        equal(stored(models.Row, free=70_000).free, 70_000)


def test_the_checks_need_none_of_djangos_own_sql_functions():
    if IS_SQLITE:
        ((table,),) = sql("SELECT sql FROM sqlite_master WHERE name = 'app_row'")
        plain = sqlite3.connect(":memory:")
        plain.execute(table)
        plain.execute("INSERT INTO app_row (required, letter) VALUES (1, 'a')")
        plain.close()
