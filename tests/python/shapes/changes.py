"""Holds `reads_all`, `rewrites` and the carrier to the verdicts that Rust gives."""

import ast
import copy
import datetime as dt
import itertools
import json
import sys
from decimal import Decimal
from pathlib import Path

import frozen

given = json.loads(Path("input.json").read_text())
failures = []


def outcome(carry, value):
    before = copy.deepcopy(value)
    try:
        return carry(value)
    except frozen.Unfit as unfit:
        return f"!{unfit}"
    finally:
        assert value == before, "the carrier changed its argument"


for change in given["changes"]:
    old, new = (ast.literal_eval(change[side]) for side in ("old", "new"))
    verdict = ["reads"] * frozen.reads_all(old, new) + ["rewrites"] * frozen.rewrites(
        old, new
    )
    if (verdict or ["looks"]) != [change["verdict"]]:
        failures.append(f"{change['name']}: {verdict}, not {change['verdict']}")
    for row in change["rows"]:
        found, wanted = outcome(frozen.carrier(old, new), row[0]), row[-1]
        is_refusal = all(str(one).startswith("!") for one in (found, wanted))
        if not (wanted[1:] in found if is_refusal else found == wanted):
            failures.append(f"{change['name']}: {row} gave {found!r}")

# Between any two of the types, nothing crashes and the three functions agree.
texts = sorted({change[side] for change in given["changes"] for side in ("old", "new")})
rows = [row[0] for change in given["changes"] for row in change["rows"]]
shapes = [ast.literal_eval(text) for text in texts]
stored = [
    [row for row in rows if not check(row)] for check in map(frozen.checker, shapes)
]
for (old, values), new in itertools.product(zip(shapes, stored, strict=True), shapes):
    carry, reads_all = frozen.carrier(old, new), frozen.reads_all(old, new)
    rewrites = frozen.rewrites(old, new)
    assert not (reads_all and rewrites), (old, new)
    for value in values:
        found = outcome(carry, value)
        assert found == value or rewrites or found.startswith("!"), (old, new, value)
        # A key that the old type ignores is none of its data.
        is_declared = not isinstance(value, dict) or all(
            f'"{key}"' in json.dumps(old) for key in value
        )
        assert found == value or not reads_all or not is_declared, (
            old,
            new,
            value,
            found,
        )

columns = {name: ast.literal_eval(text) for name, text in given["columns"].items()}
UTC = dt.timezone(dt.timedelta(0))
for name, (fitting, unfit) in {
    "small": ([1, 255], [0, 256, -1, None, "1"]),
    "single": ([None, 0.1, 3.4e38], [1e300, -3.5e38]),
    "letter": (["é"], ["", "ab"]),
    "link": (["http://a.b:65535/"], ["http://a.b:99999/", "", "http://1.2.3.256"]),
    "price": (
        [Decimal(2**96 - 1), Decimal("1" * 25 + ".0000")],
        [Decimal(2**96), Decimal("9" * 26 + ".1234"), Decimal("NaN")],
    ),
    "address": (["1.2.3.4"], ["::1"]),
    "wait": ([dt.timedelta(0)], [dt.timedelta(seconds=-1), dt.timedelta.max]),
    "at": (
        [dt.datetime(9999, 12, 30, tzinfo=UTC)],
        [dt.datetime(9999, 12, 31, tzinfo=UTC)],
    ),
    "ranks": ([[], [0, 1]], [[2], 0]),
    "rate": ([Decimal("0.5")], [Decimal("0.51")]),
    "rights": ([0, 3], [4, -1]),
}.items():
    check = frozen.checker(columns[name])
    failures += [f"{name} refuses {one!r}" for one in fitting if check(one)]
    failures += [f"{name} takes {one!r}" for one in unfit if not check(one)]
assert frozen.carrier(columns["ranks"], columns["later_ranks"])([1, 0]) == [2, 1]

if failures:
    sys.exit("\n".join(failures))
print("judged")
