from app.models import Mailbox

from harness import constraints, refused, stored


def test_a_conditional_constraint_covers_only_its_rows():
    stored(Mailbox, owner=1)
    stored(Mailbox, owner=1, primary=False)
    stored(Mailbox, owner=1, closed=True)
    with refused():
        stored(Mailbox, owner=1)


def test_a_constraint_on_an_expression():
    stored(Mailbox, owner=1, email="a@example.com")
    with refused():
        stored(Mailbox, owner=2, email="A@Example.com")


def test_the_table_has_each_index():
    assert {"open_mailboxes", "by_length"} < set(constraints(Mailbox))
