"""What mypy and django-stubs must know of the adopted models."""

from datetime import datetime
from decimal import Decimal

from trees.models import Answer, Poll, Vote
from typing_extensions import assert_type

answer = Answer.objects.get()
assert_type(answer.text, str)
assert_type(answer.closed, datetime | None)
assert_type(answer.price, Decimal)
assert_type(answer.poll, Poll)
assert_type(answer.poll_id, int)
assert_type(answer.poll.answer_set.get(), Answer)
assert_type(answer.similar.get(), Answer)
assert_type(answer.votes.get(), Vote)
assert_type(answer.votes.get().note, str)
