from app import models as app

from harness import columns, equal, field, refused, sql, stored


def test_aliases_paths_and_the_users_own_types():
    equal(
        {
            each.name: (type(each).__name__, each.null)
            for each in app.Spelt._meta.fields
        },
        {
            "id": ("BigAutoField", False),
            "nick": ("TextField", True),
            "age": ("IntegerField", True),
            "count": ("PositiveIntegerField", False),
            "home": ("JSONField", False),
            "score": ("IntegerField", False),
            "present": ("BooleanField", False),
        },
    )
    equal(app.Spelt._meta.db_table, "spelt")


def test_a_generic_id_is_a_64_bit_key():
    spelt = stored(app.Spelt, id=2**63 - 1, count=1, home={}, score=1, present=True)
    equal(stored(app.Pointer, spelt=spelt).spelt_id, 2**63 - 1)


def test_serde_neither_renames_nor_drops_a_column():
    equal(columns(app.Serialized), ["file_format", "id", "level", "postcode", "state"])


def test_enums_hold_what_rust_would_write():
    equal(app.Format.values, ["c_s_v", "mp3_file"])
    equal(app.Level.values, [-1, 10, 11])
    equal(type(field(app.Serialized, "level")).__name__, "SmallIntegerField")
    stored(app.Serialized, file_format="c_s_v", state=app.State.IN_REVIEW, level=-1)
    equal(sql("SELECT state, level FROM app_serialized"), [("in_review", -1)])


def test_an_enum_of_250_variants():
    equal(len(app.Country), 250)
    equal(stored(app.Passport, country="Jy").country, app.Country.JY)
    with refused():
        stored(app.Passport, country="Jz")
