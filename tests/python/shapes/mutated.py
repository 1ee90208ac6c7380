"""Prints the checker's verdict on each sample, and on seeded mutations of it."""

import ast
import copy
import json
import os
import random
from pathlib import Path

import frozen

ROUNDS = int(os.environ.get("MODELMAP_TEST_MUTATIONS", "600"))
EDGES = [
    sign * 2**n + d
    for n in (7, 8, 15, 16, 32, 63, 64)
    for sign in (1, -1)
    for d in (-1, 0)
]
ATOMS = [
    None,
    True,
    False,
    0,
    1,
    -1,
    2,
    1.0,
    0.5,
    1e300,
    "",
    "a",
    "1",
    "ab",
    "\ud800",
    [],
    {},
    [1],
]
LETTERS = "0123456789abcxeETZPHMS-+.:/\\@[]%#?_ é\u0301\u05d0\n"


def words(value):
    if isinstance(value, dict):
        return [*value, *words(list(value.values()))]
    if isinstance(value, list):
        return [word for item in value for word in words(item)]
    return [value] if isinstance(value, str) else []


def mutated(dice, value, known):
    if isinstance(value, list | dict) and value and dice.random() < 0.85:
        value = copy.copy(value)
        key = dice.choice(list(value) if isinstance(value, dict) else range(len(value)))
        action = dice.random()
        if action < 0.6:
            value[key] = mutated(dice, value[key], known)
        elif action < 0.75:
            del value[key]
        elif isinstance(value, list):
            value.append(value[key])
        elif action < 0.85:
            value[str(mutated(dice, key, known))] = value.pop(key)
        else:
            value[dice.choice(known)] = dice.choice([value[key], *ATOMS])
        return value
    if isinstance(value, str) and dice.random() < 0.7:
        at = dice.randint(0, len(value))
        letter = dice.choice([dice.choice(LETTERS), dice.choice("0123456789"), ""])
        return value[:at] + letter + value[at + dice.randint(0, 1) :]
    if type(value) is int and dice.random() < 0.6:
        return dice.choice([value + 1, value - 1, -value, value * 10, *EDGES])
    return dice.choice([*ATOMS, *known])


def has_f32_overflow(reason):
    """serde_json makes infinity of it, unless it has `float_roundtrip`."""
    return "3.4e38" in (reason or "")


def verdicts(seed, case):
    dice, shape = random.Random(seed), ast.literal_eval(case["shape"])
    assert json.loads(json.dumps(shape)) == shape
    assert frozen.reads_all(shape, shape) and not frozen.rewrites(shape, shape)
    check = frozen.checker(shape, sure=True)
    with_lists = frozen.reading.Reader(shape, exact=True).check(
        shape, frozen.nodes.COLUMN
    )
    samples = [json.loads(sample) for sample in case["samples"]]
    known = sorted({"extra", *words(samples)})
    found = {}
    for _ in range(ROUNDS):
        value = dice.choice(samples)
        for _ in range(dice.choice([1, 1, 2, 3])):
            value = mutated(dice, value, known)
        reason = check(value)
        is_odd = not with_lists(value) or has_f32_overflow(reason) or is_unusual(value)
        found[json.dumps(value)] = [reason, case["is_spelt"] or is_odd]
    found.update({json.dumps(sample): [check(sample), False] for sample in samples})
    return [[text, *verdict] for text, verdict in found.items()]


def is_unusual(value):
    """serde reads a tagged enum from a list, and a tag as a variant's position.

    It takes `{}` for a flattened unit, and ignores some lone surrogates.
    """
    if type(value) is dict and value.get("Unit") == {}:
        return True
    tags = [value.get(tag, "") for tag in ("kind", "t")] if type(value) is dict else []
    is_list = type(value) is list and value[:1] and type(value[0]) is str
    return bool(is_list or "\ud800" in "".join(words(value))) or any(
        type(tag) is int for tag in tags
    )


cases = json.loads(Path("input.json").read_text())
print(json.dumps([verdicts(seed, case) for seed, case in enumerate(cases)]))
