import datetime
import uuid

from django.db import connection
from service.models import Board, Task

from admin_site import Controls, Visitor, url
from beside import changed_by, saving_changes_no_byte
from harness import equal


def edit():
    visitor, task = Visitor(), Task.objects.get()
    saving_changes_no_byte(visitor, Board, Task)
    equal((task.stage, task.plan), ("InReview", {"urgency": 5, "steps": "3"}))
    assert "doubled" not in Controls(visitor.open(url(task))).values
    equal(changed_by(visitor, task, points=5), {"points", "doubled"})
    for wrong in ({"tries": 256}, {"plan": '{"urgency": "Low"}'}, {"labels": "[1]"}):
        equal(len(visitor.send(url(task), wrong)), 1)

    board = visitor.add(Board, id=uuid.UUID(int=3), name="")
    added = visitor.add(
        Task,
        board=board.pk,
        short_title="Second",
        urgency=1,
        points=9,
        tries=255,
        plan='{"urgency": 1}',
        due_0="2030-02-01",
        due_1="10:00",
    )
    # On SQLite the database's default and sqlx spell a timestamp in two ways.
    for row in (task, added):
        second = datetime.timedelta(seconds=1)
        around = {"created__gte": row.created, "created__lt": row.created + second}
        equal(Task.objects.get(**around), row)
    equal(Task.objects.get(created__date="2030-01-31"), task)
    equal(Task.objects.get(board__in=Board.objects.filter(name=None)), added)

    answer = visitor.client.post(url(board, "delete"), {"post": "yes"}, follow=True)
    assert "The database refused this" in answer.content.decode()

    if connection.vendor == "postgresql":
        from postgres_only.models import Sprint

        saving_changes_no_byte(visitor, Sprint)
        values = {"stages": "ToDo", "members": uuid.UUID(int=1)}
        equal(changed_by(visitor, Sprint.objects.get(), **values), set(values))
        equal(visitor.add(Sprint, stages="InReview", numbers="2,3").pk, "sprint-2")
