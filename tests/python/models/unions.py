from app.models import Bank, Card, Payment, Refund
from django.db.models import ProtectedError

from harness import columns, equal, field, raises, refused, stored

VARIANTS = ["card", "bank_account", "gift_card"]


def test_columns():
    keys = [f"{name}_{each}_id" for name in ["method", "fallback"] for each in VARIANTS]
    json = ["snapshot", "history", "reference"]
    equal(columns(Payment), sorted(["id", *keys, *json]))
    equal({type(field(Payment, name)).__name__ for name in json}, {"JSONField"})


def test_the_property_gives_the_member_that_is_set():
    for variant, model in zip(VARIANTS, [Card, Bank, Card], strict=True):
        member = stored(model)
        payment = stored(Payment, **{f"method_{variant}": member})
        equal((payment.method, payment.fallback), (member, None))


def test_exactly_one_is_set_or_at_most_one_under_option():
    card, bank = stored(Card), stored(Bank)
    for keys in [
        {},
        {"method_card": card, "method_bank_account": bank},
        {"method_card": card, "method_gift_card": card},
        {"method_card": card, "fallback_card": card, "fallback_bank_account": bank},
    ]:
        with refused():
            stored(Payment, **keys)


def test_deleting_a_member_never_breaks_the_check():
    card, bank = stored(Card), stored(Bank)
    stored(Payment, method_card=card, fallback_bank_account=bank)
    stored(Refund, method_card=card)
    with raises(ProtectedError):
        bank.delete()
    card.delete()
    equal((Payment.objects.count(), Refund.objects.get().method), (0, None))
