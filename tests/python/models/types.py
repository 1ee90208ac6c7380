from datetime import date, datetime, time, timedelta, timezone
from decimal import Decimal
from uuid import UUID, uuid4

from app import models as app

from harness import columns, equal, field, is_valid, refused, stored

TEXT = "naïve 🦀 'text'"


def assert_maps(model, expected):
    """`expected` has the class of every field, and a value that it must keep."""
    classes = {each.name: type(each).__name__ for each in model._meta.fields[1:]}
    equal(classes, {name: kind for name, (kind, _) in expected.items()})
    values = {name: value for name, (_, value) in expected.items()}
    row = stored(model, **values)
    equal({name: getattr(row, name) for name in values}, values)


def test_plain_values():
    assert_maps(
        app.Plain,
        {
            "flag": ("BooleanField", True),
            "single": ("FloatField", 0.5),
            "double": ("FloatField", 1.7976931348623157e308),
            "v4": ("GenericIPAddressField", "192.0.2.1"),
            "v6": ("GenericIPAddressField", "2001:db8::1"),
            "address": ("GenericIPAddressField", "::1"),
            "uuid": ("UUIDField", uuid4()),
            "vec_of_bytes": ("BinaryField", b"\x00\xff"),
            "bytes": ("BinaryField", b""),
            "decimal": ("DecimalField", Decimal("1234.0123456789")),
            "big_decimal": ("DecimalField", Decimal("-0.0000000001")),
            "price": ("DecimalField", Decimal("999.99")),
            "boxed": ("IntegerField", -1),
            "counted": ("BooleanField", False),
            "shared": ("FloatField", 2.5),
        },
    )


def test_an_address_has_its_protocol():
    protocols = [field(app.Plain, name).protocol for name in ["v4", "v6", "address"]]
    equal(protocols, ["IPv4", "IPv6", "both"])
    assert not is_valid(app.Plain, "v4", "::1")


def test_a_decimal_has_28_digits_and_10_places_unless_given():
    for name, size in [("decimal", (28, 10)), ("price", (5, 2))]:
        found = field(app.Plain, name)
        equal((found.max_digits, found.decimal_places), size)


def test_text():
    plain = ["string", "borrowed", "boxed", "cow", "shared"]
    assert_maps(
        app.Text,
        {
            **dict.fromkeys(plain, ("TextField", TEXT)),
            "letter": ("CharField", "🦀"),
            "bounded": ("CharField", "é" * 12),
            "email": ("EmailField", "a@example.com"),
            "link": ("URLField", "https://example.com/a"),
            "url": ("URLField", "https://example.com/b"),
            "slug": ("SlugField", "a-b"),
            "slug_by_pattern": ("SlugField", "c_d"),
            "file": ("FileField", "a.txt"),
            "image": ("ImageField", "a.png"),
            "path": ("FilePathField", "/srv/a"),
        },
    )
    equal([field(app.Text, name).max_length for name in ["letter", "bounded"]], [1, 12])


def test_dates_and_times():
    moment = datetime(2024, 2, 29, 23, 59, 59, 999999, timezone(timedelta(hours=2)))
    by_suffix = {
        "date": ("DateField", date(2024, 2, 29)),
        "time": ("TimeField", time(23, 59, 59, 999999)),
        "timestamp": ("DateTimeField", moment),
        "duration": ("DurationField", timedelta(days=400, microseconds=1)),
    }
    names = [each.name for each in app.Clock._meta.fields[1:]]
    equal(len(names), 20)
    assert_maps(app.Clock, {name: by_suffix[name.split("_")[-1]] for name in names})


LISTS = ["vec", "deque", "linked", "slice", "hash_set", "tree_set", "index_set"]
MAPS = ["hash_map", "tree_map", "index_map"]


def test_an_unsigned_duration_is_never_negative():
    test_dates_and_times()
    rows = app.Clock.objects.all()
    equal(rows.update(chrono_duration=timedelta(seconds=-1)), rows.count())
    with refused():
        rows.update(std_duration=timedelta(seconds=-1))


def test_json():
    values = {
        **dict.fromkeys([*LISTS, "array"], (1, 2)),
        **{name: {"a": 1} for name in MAPS},
        "tuple": (1, TEXT),
        "value": {"nested": [None, True]},
        "point": {"x": 1.5, "y": 2.5},
        "shape": "Dot",
        "foreign": {},
        "number": 7,
    }
    lists = {name: list(v) for name, v in values.items() if isinstance(v, tuple)}
    assert_maps(app.Json, {k: ("JSONField", v) for k, v in (values | lists).items()})


def test_an_empty_collection_is_valid():
    equal([name for name in LISTS + MAPS if not field(app.Json, name).blank], [])
    assert not field(app.Json, "point").blank


def test_only_an_option_is_nullable():
    row = stored(app.Optional)
    for each in app.Optional._meta.fields[1:]:
        equal((each.null, each.blank, getattr(row, each.name)), (True, True, None))
    for model in [app.Plain, app.Text, app.Clock, app.Json]:
        equal([each.name for each in model._meta.fields if each.null], [])
    with refused():
        app.Text.objects.create(string=None)


def test_a_newtype_gives_defaults_and_field_picks_the_class():
    assert_maps(
        app.Chosen,
        {
            "handle": ("SlugField", "a"),
            "longer": ("SlugField", "b"),
            "nickname": ("SlugField", None),
            "count": ("PositiveIntegerField", 1),
            "note": ("TextField", "c"),
        },
    )
    lengths = [each.max_length for each in app.Chosen._meta.fields[1:4]]
    equal(lengths, [20, 30, 20])


def test_an_integer_id_is_the_auto_field_of_its_width():
    for model, kind in [
        (app.Keyless, "BigAutoField"),
        (app.SmallKey, "SmallAutoField"),
        (app.MediumKey, "AutoField"),
        (app.BigKey, "BigAutoField"),
    ]:
        equal((type(model._meta.pk).__name__, columns(model)), (kind, ["id"]))
        assert stored(model).pk < stored(model).pk


def test_a_uuid_id_is_random():
    first, second = stored(app.RandomKey).pk, stored(app.RandomKey).pk
    assert isinstance(first, UUID) and first.version == 4 and first != second


def test_a_marked_key_leaves_id_an_ordinary_column():
    equal(stored(app.MarkedKey, code="a", id=1).pk, "a")
    equal(stored(app.MarkedKey, code="b", id=1).id, 1)


def test_a_composite_key():
    equal(columns(app.CompositeKey), ["row", "seat"])
    equal(stored(app.CompositeKey, row=1, seat="A").pk, (1, "A"))
    stored(app.CompositeKey, row=1, seat="B")
    with refused():
        stored(app.CompositeKey, row=1, seat="A")
