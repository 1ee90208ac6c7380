"""Holds the cases, and random models with their documents, to the rule in both modes.

MODELMAP_TEST_SEED chooses the first module, and MODELMAP_TEST_MODULES how many follow.
"""

import collections
import importlib
import json
import os
import sys

import cases
import trip
from crate import HERE, Crate
from invent import invent

MODES = {"tables": [], "as_json": ["--nested", "json", "--int", "i64"]}
CLASSES, DOCUMENTS = 14, 20


def holds(crate, seed, known, given):
    """Whether the rule holds for one random module, and the `known` cases beside it."""
    name = f"shapes_{seed}"
    source, invented = invent(seed, CLASSES, DOCUMENTS)
    crate.write(f"{name}.py", source)
    importlib.invalidate_caches()
    module = importlib.import_module(name)
    documents = [(cls, json.dumps(document)) for cls, document, _ in known]
    for number, (model, text) in enumerate(invented):
        cls = getattr(module, model)
        documents.append((cls, trip.accepted(cls, text, is_dumped=number % 2) or text))
    roots = [f"{cls.__module__}:{cls.__name__}" for cls, _ in documents]
    imports = {app: [*dict.fromkeys(roots), *flags] for app, flags in MODES.items()}
    print(f"seed {seed}", flush=True)
    try:
        results = trip.run(crate, imports, documents, given.database)
    except SystemExit as failure:
        print(failure)
        return False
    is_right = trip.report(results, given.show.split(","))
    runs = collections.defaultdict(list)
    for result in results:
        runs[result.app, result.database].append(result)
    for (app, _), run in runs.items():
        for (*_, outcomes), result in zip(known, run, strict=False):
            expected = outcomes[list(MODES).index(app)]
            if result.outcome not in expected.split(" or "):
                print(f"expected {expected}, but it is {result}")
                is_right = False
    return is_right


def main():
    given = trip.parser(__doc__).parse_args()
    crate = Crate(given.work, given.modelmap, given.target)
    sys.path.insert(1, str(crate.folder))
    os.environ["PYTHONPATH"] = os.pathsep.join(map(str, [crate.folder, HERE]))
    first = int(os.environ.get("MODELMAP_TEST_SEED", "1"))
    seeds = range(first, first + int(os.environ.get("MODELMAP_TEST_MODULES", "1")))
    failed = [
        seed
        for seed in seeds
        if not holds(crate, seed, cases.CASES if seed == first else [], given)
    ]
    sys.exit(f"the rule is broken with the seeds {failed}" if failed else 0)


main()
