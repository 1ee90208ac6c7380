from app.models import InPython, Owner
from django.db.models import ProtectedError, RestrictedError

from harness import equal, raises, refused, stored


def delete_owner_of(*names):
    """Deletes the owner that these keys of a new row hold, and gives what is left."""
    Owner.objects.bulk_create(Owner(pk=pk) for pk in [1, 2, 9])
    stored(InPython, **{f"{name}_id": 9 for name in names})
    Owner.objects.get(pk=9).delete()
    return InPython.objects.first()


def test_cascade():
    equal(delete_owner_of("cascade"), None)


def test_protect_holds_even_against_a_cascade():
    with raises(ProtectedError):
        delete_owner_of("protect", "cascade")


def test_restrict_yields_to_a_cascade():
    with raises(RestrictedError):
        delete_owner_of("restrict")
    equal(delete_owner_of("restrict", "cascade"), None)


def test_the_rules_that_set_the_key():
    row = delete_owner_of("set_null", "set_default", "set_value", "set_called")
    equal((row.set_null_id, row.set_default_id), (None, 1))
    equal((row.set_value_id, row.set_called_id), (2, 3))


def test_do_nothing_leaves_it_to_the_database():
    with refused():
        delete_owner_of("do_nothing")
