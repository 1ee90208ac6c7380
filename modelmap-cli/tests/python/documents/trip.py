"""Takes documents through an import, serde, schemas.py and a database, and back.

    python trip.py --work DIR --documents FILE -- MODULE... [FLAG...]

Run it with a Python that has Django, Pydantic and the modules. Each line of FILE is
{"class": "module:Class", "document": ...}. It fails if any document is changed in
silence, or is stopped by an error that names no field.
"""

import argparse
import collections
import dataclasses
import importlib
import json
import os
import sys
from pathlib import Path

from crate import REPOSITORY, Crate
from judge import Judge, adapter

OUTCOMES = ("equal", "refused", "listed", "changed", "failed")


@dataclasses.dataclass
class Result:
    app: str
    database: str
    cls: type
    text: str
    outcome: str
    detail: str

    def __str__(self):
        where = f"{self.app} on {self.database}: {self.cls.__name__}"
        return f"{self.outcome} ({where}): {self.detail[:600]}\n    {self.text[:600]}"


def run(crate, imports, documents, databases):
    """`imports` has each app's arguments, and `documents` pairs of a class and JSON."""
    summaries = crate.build(imports)
    jobs = [(app, cls, text) for app in imports for cls, text in documents]
    echoed = crate.echo([(app, cls, text) for app, cls, text in jobs])
    judges = {app: Judge(summary) for app, summary in summaries.items()}
    results = []
    for database in databases:
        sent = [
            (*job[:2], it["json"])
            for job, it in zip(jobs, echoed, strict=False)
            if "json" in it
        ]
        stored = iter(crate.store(database, sent))
        for (app, cls, text), answer in zip(jobs, echoed, strict=True):
            if "json" in answer:
                verdict = judges[app].stored(cls, text, next(stored))
            else:
                verdict = judges[app].unread(cls, text, answer)
            results.append(Result(app, database, cls, text, *verdict))
    return results


def report(results, shown=("changed", "failed")):
    """Prints the counts, and tells whether the rule holds."""
    counts = collections.defaultdict(collections.Counter)
    for result in results:
        counts[result.app, result.database][result.outcome] += 1
        if result.outcome in shown:
            print(result)
    for (app, database), count in counts.items():
        figures = ", ".join(f"{count[outcome]} {outcome}" for outcome in OUTCOMES)
        print(f"{app} on {database}: {count.total()} documents, {figures}")
    return not any(result.outcome in ("changed", "failed") for result in results)


def parser(description):
    found = argparse.ArgumentParser(
        description=description, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    found.add_argument("--work", type=Path, required=True, help="a scratch folder")
    found.add_argument("--modelmap", default=REPOSITORY / "target/debug/modelmap")
    found.add_argument("--target", default=REPOSITORY / "target/building/target")
    found.add_argument(
        "--database",
        type=lambda names: names.split(","),
        default=["sqlite"],
        help="any of sqlite,postgres,mariadb; see scripts/databases",
    )
    found.add_argument("--show", default="changed,failed", help="the outcomes to print")
    return found


def accepted(cls, text, is_dumped):
    """The document, or what Pydantic dumps of it, unless the class refuses that."""
    try:
        value = adapter(cls).validate_json(text)
        if is_dumped:
            text = (
                adapter(cls).dump_json(value, by_alias=True, round_trip=True).decode()
            )
            adapter(cls).validate_json(text)
    except ValueError:
        return None
    return text


def main():
    options = parser(__doc__)
    options.add_argument("--documents", type=Path, required=True)
    options.add_argument(
        "--dumped", action="store_true", help="send what Pydantic dumps of each"
    )
    options.add_argument("arguments", nargs="+", help="for `modelmap import pydantic`")
    given = options.parse_args()
    sys.path.insert(0, os.getcwd())
    documents, invalid = [], 0
    for line in given.documents.read_bytes().splitlines():
        entry = json.loads(line)
        module, _, name = entry["class"].partition(":")
        cls = getattr(importlib.import_module(module), name)
        if text := accepted(cls, json.dumps(entry["document"]), given.dumped):
            documents.append((cls, text))
        else:
            invalid += 1
    print(f"{invalid} documents are left out, since their own class refuses them")
    crate = Crate(given.work, given.modelmap, given.target)
    results = run(crate, {"imported": given.arguments}, documents, given.database)
    sys.exit(not (report(results, given.show.split(",")) and results))


if __name__ == "__main__":
    main()
