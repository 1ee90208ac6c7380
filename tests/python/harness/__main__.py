"""Migrates the project in the current folder, and runs test files against it."""

import argparse
import runpy
import sys
import traceback

import django
from django.db import transaction

from harness import database


def passes(test):
    try:
        with transaction.atomic():
            test()
            transaction.set_rollback(True)
    except Exception:  # noqa: BLE001 - one failure must not hide the others
        print(f"\nFAILED {test.__name__}", file=sys.stderr)
        traceback.print_exc(limit=6)
        return False
    return True


def run(target):
    path, _, chosen = target.partition("::")
    names = runpy.run_path(path)
    if chosen:
        names[chosen]()
        return
    tests = [test for name, test in names.items() if name.startswith("test_")]
    if not tests:
        sys.exit(f"{path} has no test_* function")
    if failures := [test.__name__ for test in tests if not passes(test)]:
        sys.exit(f"\n{len(failures)} of {len(tests)} failed: {', '.join(failures)}")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--migrate", action="store_true")
    parser.add_argument("tests", nargs="*", metavar="FILE[::FUNCTION]")
    arguments = parser.parse_args()
    django.setup()
    database.create_once()
    if arguments.migrate:
        database.migrate()
    for target in arguments.tests:
        run(target)


main()
