from app.models import Adjusted, Integers
from django.db import connection

from harness import equal, field, is_valid, refused, stored

I64_MAX = 2**63 - 1
TYPES = {
    "i8": ("SmallIntegerField", -(2**7), 2**7 - 1),
    "i16": ("SmallIntegerField", -(2**15), 2**15 - 1),
    "i32": ("IntegerField", -(2**31), 2**31 - 1),
    "i64": ("BigIntegerField", -(2**63), I64_MAX),
    "isize": ("BigIntegerField", -(2**63), I64_MAX),
    "u8": ("PositiveSmallIntegerField", 0, 2**8 - 1),
    "u16": ("PositiveIntegerField", 0, 2**16 - 1),
    "u32": ("PositiveBigIntegerField", 0, 2**32 - 1),
    "u64": ("PositiveBigIntegerField", 0, I64_MAX),
    "usize": ("PositiveBigIntegerField", 0, I64_MAX),
}
FIELDS = TYPES | {
    f"non_zero_{name}": (kind, least or 1, greatest)
    for name, (kind, least, greatest) in TYPES.items()
}


def save(name, value):
    return getattr(stored(Integers, **dict.fromkeys(FIELDS, 1) | {name: value}), name)


def test_each_type_has_its_class():
    classes = {each.name: type(each).__name__ for each in Integers._meta.fields[1:]}
    equal(classes, {name: kind for name, (kind, _, _) in FIELDS.items()})


def test_both_limits_are_stored():
    for name, (_, *limits) in FIELDS.items():
        equal((name, [save(name, limit) for limit in limits]), (name, limits))
    equal(save("u32", 3_000_000_000), 3_000_000_000)


def test_what_the_type_cannot_hold_is_refused():
    for name, (_, least, greatest) in FIELDS.items():
        # Every integer column of SQLite has 64 bits, and Django adds no CHECK for that.
        if connection.vendor == "sqlite" and name.endswith(("i16", "i32")):
            continue
        # MariaDB's positive columns are unsigned, so there a u64 has all its range.
        if connection.vendor == "mysql" and name.endswith(("u64", "usize")):
            greatest = 2**64 - 1
        for value in [least - 1, greatest + 1]:
            with refused():
                save(name, value)


def test_a_non_zero_type_refuses_zero():
    for name in TYPES:
        equal(save(name, 0), 0)
        with refused():
            save(f"non_zero_{name}", 0)


def test_an_option_takes_null_and_keeps_its_limits():
    equal(stored(Adjusted).optional, None)
    for values in [{"optional": 300}, {"optional_non_zero": 0}]:
        with refused():
            stored(Adjusted, **values)


def test_constrained_false_drops_the_check():
    equal(stored(Adjusted, loose=300).loose, 300)


def test_a_lower_bound_at_zero_or_above_makes_a_positive_field():
    equal(
        [type(field(Adjusted, name)).__name__ for name in ["small", "medium", "big"]],
        [
            "PositiveSmallIntegerField",
            "PositiveIntegerField",
            "PositiveBigIntegerField",
        ],
    )
    equal(stored(Adjusted, signed=-1).signed, -1)
    with refused():
        stored(Adjusted, small=-1)


def test_a_bound_is_a_validator_and_with_constrained_a_check():
    assert not is_valid(Adjusted, "big", 9)
    equal(stored(Adjusted, big=9).big, 9)
    equal([stored(Adjusted, bounded=value).bounded for value in [3, 5]], [3, 5])
    for value in [2, 6]:
        with refused():
            stored(Adjusted, bounded=value)
