from app.models import Square

from harness import equal, field, stored


def test_it_is_computed_and_not_stored():
    equal(stored(Square, side=3).area, 9)
    assert not field(Square, "area").db_persist
