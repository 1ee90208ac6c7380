from itertools import product

from app.models import Truth

from harness import equal, stored


def test_each_condition_means_what_it_does_in_rust():
    texts = ["", " ", " a", "abcd", "abcde"]
    for a, b, flag, text in product([None, 1, 2], [None, 1], [False, True], texts):
        row = stored(Truth, a=a, b=b, flag=flag, text=text)
        equal(row.both_or_neither, (a is None) == (b is None))
        equal(row.one, flag and (a is None) != (b is None))
        equal(row.differs, flag != (a is None))
        equal((row.one_or_none, row.neither), (a != 2, a == 2))
        equal(row.some, a is not None)
        equal(row.ranged, flag and len(text) not in {1, 4})
        equal(row.written, bool(text.strip()))
