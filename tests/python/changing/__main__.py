"""Runs the tests of the named modules, each in an empty project."""

import importlib
import os
import sys
import traceback

from .site import Site, preload


def passes(test):
    try:
        test(Site(test.__name__))
    except Exception:  # noqa: BLE001 - one failure must not hide the others
        print(f"\nFAILED {test.__name__}", file=sys.stderr)
        traceback.print_exc(limit=-5)
        return False
    return True


def main():
    preload()
    wanted = os.environ.get("MODELMAP_TEST_ONLY", "")
    modules = [importlib.import_module(f"changing.{name}") for name in sys.argv[1:]]
    tests = [
        test
        for module in modules
        for name, test in vars(module).items()
        if name.startswith("test_") and wanted in name
    ]
    if not (tests or wanted):
        sys.exit("there is no test_* function")
    if failures := [test.__name__ for test in tests if not passes(test)]:
        sys.exit(f"\n{len(failures)} of {len(tests)} failed: {', '.join(failures)}")


main()
