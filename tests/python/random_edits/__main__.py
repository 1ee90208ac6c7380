"""Runs the series of some seeds. Standard input and output lead to the Rust side."""

import collections
import difflib
import gc
import random
import sys
import traceback

import django
from django.conf import settings
from django.db import connection

from harness import building, database

from . import folder, loading, plan, store
from .source import source
from .step import State, Step, Wrong

PERMISSION_APPS = ["django.contrib.contenttypes", "django.contrib.auth"]
ATTEMPTS = 20


def has_permissions(seed):
    """Django's own migrations cost more than all the rest of a series."""
    return seed % 10 == 0


def take_step(dice, seed, before, schema):
    """The verdict, the new state if there is one, and what to say if it is wrong."""
    if not before.schema.models:
        store.clear()
    step = Step(dice, seed, before, schema)
    try:
        state = step.run()
    except Wrong as wrong:
        return ["wrong"], None, f"{wrong}\n\n{step.output.getvalue()}"
    except Exception as error:  # noqa: BLE001 - reading or writing rows failed
        details = f"{traceback.format_exc(limit=-6)}\n{step.output.getvalue()}"
        return ["wrong"], None, f"the tables are unusable: {error!r:.300}\n\n{details}"
    if step.expected.reasons and not any(r.is_binding for r in step.expected.reasons):
        step.notes.append("either way")
    return ["kept" if state else "refused", *step.notes], state, ""


def built_schema(dice, old, counts):
    for _ in range(ATTEMPTS):
        if old.models:
            schema, edits = plan.next_schema(dice, old, connection.vendor)
        else:
            schema, edits = plan.first_schema(dice, connection.vendor), []
        if not (errors := building.build(settings.PROJECT, source(schema))):
            return schema, edits
        counts["not built"] += 1
        with open("not-built.txt", "a") as log:
            print(edits, errors, source(schema), sep="\n", file=log)
    raise AssertionError(f"no schema builds: {errors}")


def report(seed, edits, before, schema, problem):
    old, new = source(before.schema), source(schema)
    lines = difflib.unified_diff(old.splitlines(), new.splitlines(), n=999, lineterm="")
    rows = [
        f"{model.name} {key}: { ({f.name: row[f.uid] for f in model.fields})!r:.400}"
        for model in before.schema.models
        for key, row in before.rows[model.uid].items()
    ]
    copy = folder.keep(str(seed))
    text = "\n".join([f"WRONG seed {seed} {edits}: {problem}", *lines, "", *rows, ""])
    (copy / "before.rs").write_text(old)
    (copy / "report.txt").write_text(text)
    print(f"{text}\nThe project is in {copy}\n", file=sys.stderr)


def run_series(seed, counts):
    dice = random.Random(seed)
    state = State()
    folder.take_back([], {})
    for _ in range(1 + dice.randint(2, 4)):
        apps, files = folder.present_apps(), folder.migration_files()
        schema, edits = built_schema(dice, state.schema, counts)
        with loading.installed(PERMISSION_APPS if has_permissions(seed) else []):
            own_dice = random.Random(dice.random())
            verdicts, after, problem = take_step(own_dice, seed, state, schema)
        if problem and not edits and connection.vendor == "mysql":
            counts["not for MariaDB"] += 1
            return
        counts.update(verdicts if edits or problem else ["series"])
        if problem:
            report(seed, edits, state, schema, problem)
            connection.close()
            connection.connect()
            return
        if after:
            state = after
        else:
            folder.take_back(apps, files)


def main():
    first, count = map(int, sys.argv[1:])
    django.setup()
    database.create_once()
    gc.freeze()
    gc.set_threshold(50_000)
    counts = collections.Counter()
    # Once `auth` has been installed, its checks and signals stay.
    for seed in sorted(range(first, first + count), key=has_permissions):
        run_series(seed, counts)
    for name, number in sorted(counts.items()):
        print(f"{number} {name}")


main()
