from decimal import Decimal

from app.models import Arrays, Ranked
from django.db import connection

from harness import equal, field, is_valid, refused, sql, stored


def test_an_array_has_the_column_of_its_items():
    equal(
        [each.db_type(connection) for each in Arrays._meta.fields[1:]],
        [
            "varchar(5)[]",
            "integer[2]",
            "text[]",
            "double precision[][]",
            "numeric(3, 1)[]",
            "varchar(5)[]",
        ],
    )


def test_arrays_keep_their_values():
    row = stored(Arrays, sparse=["a", None], grid=[[1.5], [2.5]])
    equal((row.sparse, row.grid), (["a", None], [[1.5], [2.5]]))
    equal((row.words, row.numbers), ([], [1, 2]))
    equal((row.prices, row.colours), ([Decimal("1.5")], ["Red"]))
    equal(stored(Arrays).sparse, None)


def test_options_apply_to_the_items():
    assert is_valid(Arrays, "words", []) and is_valid(Arrays, "sparse", [None])
    for name, value in [("words", ["longer"]), ("numbers", [0]), ("numbers", [1] * 3)]:
        assert not is_valid(Arrays, name, value), name
    with refused():
        stored(Arrays, colours=["Blue"])


def test_a_covering_index_with_an_operator_class():
    [(definition,)] = sql(
        "SELECT indexdef FROM pg_indexes WHERE indexname = 'covering'"
    )
    assert definition.endswith("(name text_pattern_ops) INCLUDE (rank)"), definition
    equal(Ranked._meta.db_tablespace, "pg_default")
    equal(field(Ranked, "score").db_tablespace, "pg_default")


def test_a_deferred_constraint_waits_for_the_commit():
    stored(Ranked, name="a", rank=1)
    stored(Ranked, name="b", rank=1)
    with refused():
        connection.check_constraints()


def test_nulls_that_are_not_distinct():
    stored(Ranked, rank=1)
    with refused():
        stored(Ranked, rank=2)
