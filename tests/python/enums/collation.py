"""MariaDB compares a text CHECK by the column's collation."""

from collation.models import Shirt

from harness import equal, refused, stored


def test_only_a_binary_collation_refuses_another_case():
    for value in ("s", "S "):
        equal(stored(Shirt, lax=value).lax, value)
        with refused():
            stored(Shirt, exact=value)
