"""A bridge hand in 104 characters, on every path between Python and the column."""

import pathlib
import tempfile
from decimal import Decimal

import cards
from bridge import models
from bridge.models import Deal
from django.core.exceptions import FieldError, ValidationError
from django.core.management import call_command
from django.db import connection
from django.db.models import F
from django.forms import modelform_factory

from harness import raises, sql

TEXT = "".join(rank + suit for suit in "shdc" for rank in "AKQJT98765432")
hand, other = cards.parse(TEXT), cards.parse(TEXT[26:] + TEXT[:26])
loaded = Deal.objects.values_list("hand", "first", "stake")


def played():
    deal = Deal.objects.create(hand=hand)
    deal.hand = other
    deal.save()
    return deal


def test_saving_and_loading():
    deal = Deal.objects.create(hand=hand)
    assert deal.first == hand
    assert sql("SELECT hand FROM bridge_deal") == [(TEXT,)]
    deal.hand = cards.dump(other)
    assert deal.hand == other
    deal.full_clean()
    deal.save()
    assert loaded.get() == (other, hand, Decimal("0.50"))


def test_lookups():
    played()
    assert Deal.objects.filter(hand=other, first=TEXT, hand__in=[hand, other]).exists()
    assert not Deal.objects.filter(hand=hand).exists()
    assert not Deal.objects.filter(hand=F("first")).exists()
    with raises(FieldError):
        Deal.objects.filter(hand__contains="As")


def test_a_bad_hand_is_refused():
    with raises(ValidationError):
        Deal(hand="As").full_clean()
    with raises(ValidationError):
        Deal(hand="As").save()


def test_dumpdata_and_loaddata():
    played()
    with tempfile.TemporaryDirectory() as folder:
        for name in ("deals.json", "deals.xml"):
            fixture = pathlib.Path(folder, name)
            call_command(
                "dumpdata", "bridge", output=fixture, format=fixture.suffix[1:]
            )
            assert cards.dump(other) in fixture.read_text()
            Deal.objects.all().delete()
            call_command("loaddata", fixture)
            assert loaded.get() == (other, hand, Decimal("0.50"))


def test_model_form():
    deal = played()
    Form = modelform_factory(Deal, fields=["hand"])
    assert isinstance(Form().fields["hand"], cards.HandInput)
    assert f'value="{cards.dump(other)}"' in str(Form(instance=deal))
    assert not Form({"hand": cards.dump(other)}, instance=deal).has_changed()
    assert Form({"hand": TEXT}, instance=deal).save().hand == hand
    assert Form({"hand": "As"}).errors == {"hand": ["a deal has 52 cards"]}


def test_the_migration_has_the_column_type_and_not_the_class():
    expected = "character(104)" if connection.vendor == "postgresql" else "char(104)"
    assert Deal._meta.get_field("hand").db_type(connection) == expected
    migration = (
        pathlib.Path(models.__file__).with_name("migrations") / "0001_initial.py"
    )
    text = migration.read_text()
    assert text.count("typed_column") == 1 and "cards" not in text, text
    assert "bridge.models" not in text, text
