from datetime import date, datetime, time, timedelta, timezone
from decimal import Decimal
from uuid import UUID

from app.models import DatabaseDefaults, Defaults, Enforced, Listed, Validated

from harness import equal, field, is_valid, refused, sql, stored

DEFAULTS = {
    "flag": True,
    "integer": -7,
    "float": 2.0,
    "decimal": Decimal("19.99"),
    "text": 'it\'s "quoted"\n\\ {x} %s 🦀',
    "text_like_a_date": "2024-02-29",
    "letter": "x",
    "bytes": b"\x00\xff",
    "date": date(2024, 2, 29),
    "time": time(9, 30),
    "timestamp": datetime(2024, 2, 29, 7, 30, tzinfo=timezone.utc),
    "duration": timedelta(days=1, minutes=30),
    "uuid": UUID("67e55044-10b1-426f-9247-bb680e5fe0c8"),
    "address": "192.0.2.1",
    "status": "in_review",
    "nothing": None,
    "something": 3,
    "empty_list": [],
    "list": ["a", "b"],
    "map": {},
}


def test_a_default_has_the_type_of_its_field():
    for row in [Defaults(), stored(Defaults)]:
        for name, value in DEFAULTS.items():
            equal((name, getattr(row, name)), (name, value))
            assert isinstance(getattr(row, name), type(value)), name
        assert abs(row.now - datetime.now(timezone.utc)) < timedelta(minutes=5)


def test_rows_do_not_share_a_default_that_can_change():
    first = Defaults()
    first.empty_list.append("x")
    first.list.append("x")
    first.map["x"] = 1
    second = Defaults()
    equal((second.empty_list, second.list, second.map), ([], ["a", "b"], {}))


def test_a_raw_insert_may_omit_a_column_with_db_default():
    sql("INSERT INTO app_databasedefaults (given) VALUES (1)")
    row = DatabaseDefaults.objects.get()
    equal((row.repeated, row.text, row.flag), (5, "it's 100%", False))
    equal((row.decimal, row.date), (Decimal("1.25"), date(2024, 2, 29)))
    equal((row.status, row.list), ("in_review", []))
    assert abs(row.now - datetime.now(timezone.utc)) < timedelta(days=1)


def test_each_constraint_accepts_its_limit_and_no_more():
    hour = timedelta(hours=1)
    for name, valid, invalid in [
        ("inclusive", [-2, 2], [-3, 3]),
        ("exclusive", [-1, 1], [-2, 2]),
        ("float", [5e-324, 0.9999999999999999], [0.0, 1.0]),
        ("decimal", ["0.01", "9.50"], ["0", "9.51"]),
        ("date", ["2000-01-02"], ["2000-01-01"]),
        ("duration", [hour], [hour + timedelta(microseconds=1)]),
        ("step", [-5, 0, 10], [4]),
        ("text", ["ab", "abcd"], ["a", "abcde"]),
        ("digits", ["123"], ["12", "abc"]),
        ("list", [[1], [1, 2]], [[], [1, 2, 3]]),
        ("address", ["a@example.com"], ["not an address"]),
    ]:
        accepted = [v for v in valid + invalid if is_valid(Validated, name, v)]
        equal((name, accepted), (name, valid))


def test_constrained_has_the_database_enforce_them():
    for name, valid, invalid in [
        ("float", 0.5, [0.0, 1.0]),
        ("decimal", Decimal("0.5"), [Decimal("0.49")]),
        ("date", date(2000, 1, 1), [date(1999, 12, 31)]),
        ("size", "M", ["L", "m", ""]),
    ]:
        equal(getattr(stored(Enforced, **{name: valid}), name), valid)
        for value in invalid:
            with refused():
                stored(Enforced, **{name: value})


def test_choices_on_a_plain_field():
    equal(field(Listed, "bare").choices, [("S", "S"), ("XL", "XL")])
    equal(field(Listed, "bare").max_length, 2)
    equal(field(Listed, "grouped").choices[0][0], "Audio")
    row = stored(Listed, bare="S", labelled=2, grouped="vinyl", called="EUR")
    equal(str(row), "Two")
    equal((row.get_grouped_display(), row.get_called_display()), ("Vinyl", "Euro"))
    assert not is_valid(Listed, "bare", "M")
