from datetime import date
from decimal import Decimal

from app.models import Event, Line

from harness import equal, refused, stored

VALID = {
    "starts": date(2000, 1, 1),
    "ends": date(2000, 1, 2),
    "seats": 50,
    "sold": 0,
    "held": 0,
    "doors": 1,
    "outdoor": False,
    "heated": False,
    "kind": "Free",
    "code": "E-1",
    "title": "Title",
}
# The constraint, a change that it just allows, and one that it alone refuses.
EDGES = [
    ("and", {"seats": 1}, {"seats": 0}),
    ("and", {}, {"ends": VALID["starts"]}),
    ("or_in_and", {"seats": 101, "outdoor": True}, {"seats": 101}),
    ("or_in_and", {"seats": 100}, {"seats": 13}),
    ("not", {"heated": True}, {"heated": True, "outdoor": True}),
    ("swapped", {"seats": 1000, "outdoor": True}, {"seats": 1001, "outdoor": True}),
    ("arithmetic", {"sold": 46, "held": 2}, {"sold": 47, "held": 2}),
    ("range", {"held": 9}, {"held": 10}),
    ("range", {"held": 0}, {"held": -1}),
    ("list", {"doors": 4}, {"doors": 3}),
    ("variant", {"kind": "Paid", "price": 1}, {"kind": "Paid"}),
    ("matches", {"kind": "Gift"}, {"kind": "Gift", "price": 1}),
    ("decimal", {"kind": "Paid", "price": "0.5"}, {"kind": "Paid", "price": "0.4"}),
    ("date", {}, {"starts": date(1999, 12, 31)}),
    ("text", {"code": "E-"}, {"code": "-E"}),
    ("text", {"code": "E%-"}, {"code": "E-%"}),
    ("text", {}, {"code": "E1"}),
    ("length", {"code": "E-éééé"}, {"code": "E-12345"}),
    ("length", {}, {"title": ""}),
    ("function", {"title": "a b"}, {"title": "a "}),
    ("python", {}, {"sold": -1}),
]


def test_each_condition_at_its_edge():
    for name, allowed, forbidden in EDGES:
        try:
            stored(Event, **VALID | allowed)
            with refused():
                stored(Event, **VALID | forbidden)
        except Exception as error:
            raise AssertionError(f"{name}: {allowed} {forbidden}") from error


def test_generated_columns():
    row = stored(Line, price=Decimal("1.25"), quantity=3, first="a", last="gr")
    equal((row.total, row.mixed, row.grouped), (Decimal("3.75"), 6, 1))
    equal((row.nullable, row.coalesced), (None, 0))
    equal((row.name, row.length, row.bulk), ("a GR", 2, True))
    Line.objects.update(discount=1)
    row.refresh_from_db()
    equal((row.nullable, row.coalesced, row.bulk), (2, 1, False))
