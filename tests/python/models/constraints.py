from app.models import Booking
from django.core.exceptions import ValidationError

from harness import constraints, equal, refused, stored


def test_the_table_has_each_index():
    found = constraints(Booking)
    [unnamed] = [each for each in Booking._meta.indexes if len(each.fields) == 2]
    equal(found[unnamed.name]["columns"], ["room", "day"])
    equal(found[unnamed.name]["orders"], ["ASC", "DESC"])
    equal(found["by_guest"]["columns"], ["guest"])
    equal(found["by_hand"]["columns"], ["day"])
    assert found["app_booking_once"]["unique"]


def test_each_constraint_refuses_a_row():
    stored(Booking, room=1, day=1, guest=1)
    stored(Booking, room=1, day=2, guest=1)
    for room, day, guest in [(1, 1, 2), (2, 1, 1), (0, 3, 1), (1, 367, 1)]:
        with refused():
            stored(Booking, room=room, day=day, guest=guest)


def test_a_violation_has_its_code_and_message():
    try:
        Booking(room=0, day=1, guest=1).validate_constraints()
    except ValidationError as error:
        [found] = error.error_dict["__all__"]
        equal((found.code, found.message), ("room", "No such room."))
    else:
        raise AssertionError("room 0 was accepted")
