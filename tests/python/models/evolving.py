from app.models import Person, Ticket

from harness import columns, equal, refused, stored


def before():
    stored(Ticket, title="Kept", votes=255, stage="New", reporter=stored(Person))
    for change in [{"votes": 256}, {"stage": "Confirmed"}]:
        with refused():
            Ticket.objects.update(**change)


def after():
    ticket = Person.objects.get().ticket_set.get()
    equal((ticket.title, ticket.votes, ticket.priority), ("Kept", 255, 2))
    assert "obsolete" not in columns(Ticket)
    equal(Ticket.objects.update(votes=2**32 - 1, stage="Confirmed"), 1)
    with refused():
        Ticket.objects.update(priority=256)
