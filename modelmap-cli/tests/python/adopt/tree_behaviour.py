"""What simple-history and MPTT do. It must hold both before and after `adopt`."""

from django.db import transaction
from trees.models import Genre, Poll, Vote

with transaction.atomic():
    root = Genre.objects.create(name="Music")
    for name in ("Rock", "Jazz"):
        Genre.objects.create(name=name, parent=Genre.objects.get(pk=root.pk))
    root.refresh_from_db()
    assert [it.name for it in root.get_descendants()] == ["Jazz", "Rock"]

    poll = Poll.objects.create(question="Why?", genre=root)
    poll.question = "How?"
    poll.save()
    assert [it.question for it in poll.history.all()] == ["How?", "Why?"]
    assert Vote.objects.create(note="yes").history.get().note == "yes"
    transaction.set_rollback(True)
