"""Times DjangoRow, hand-written sqlx code and Django's ORM on PostgreSQL and SQLite.

Run it with a Python that has Django and psycopg, after `eval "$(scripts/databases start)"`.
"""

import argparse
import json
import os
import statistics
import subprocess
import sys
import tempfile
from collections import defaultdict
from pathlib import Path

import psycopg

from measure import Cost, run

HERE = Path(__file__).resolve().parent
JOBS = ["insert", "read"]


def build() -> Path:
    command = ["cargo", "build", "--release", "--locked", "--message-format=json"]
    output = subprocess.check_output(command, cwd=HERE / "rows", text=True)
    programs = [json.loads(line).get("executable") for line in output.splitlines()]
    return Path(next(filter(None, reversed(programs))))


def measure(
    program: Path, project: Path, url: str, names: list[str], rows: int, rounds: int
) -> dict[tuple[str, str], Cost]:
    """Each job is a process of its own, and reports the time of its one call."""
    django: list[str | Path] = [sys.executable, HERE / "rows_django.py"]
    costs = defaultdict(list)
    for turn in range(rounds):
        # The contenders take turns at going first.
        for name in names[turn % len(names) :] + names[: turn % len(names)]:
            run([*django, "reset", "0", url], project)
            command = django if name == "Django" else [program, name]
            for job in JOBS:
                memory = run([*command, job, str(rows), url], project).megabytes
                seconds = float((project / "seconds").read_text())
                costs[job, name].append(Cost(seconds, memory))
    return {
        key: Cost(
            min(cost.seconds for cost in each),
            statistics.median(cost.megabytes for cost in each),
        )
        for key, each in costs.items()
    }


def report(program: Path, project: Path, url: str, rows: int, rounds: int) -> None:
    names = ["modelmap", "sqlx", "Django"]
    usual = measure(program, project, url, names, rows, rounds)
    tenfold = measure(program, project, url, names[:2], 10 * rows, (rounds + 1) // 2)
    for count, costs in [(rows, usual), (10 * rows, tenfold)]:
        for job in JOBS:
            own = costs[job, "modelmap"].seconds
            cells = [
                f"{name} {cost.seconds:.3f} s ({cost.seconds / own:.2f}), {cost.megabytes:.0f} MB"
                for name in names
                if (cost := costs.get((job, name)))
            ]
            print(url.split(":")[0], job, count, *cells, sep=" | ", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rows", type=int, default=100_000)
    parser.add_argument("--rounds", type=int, default=5)
    arguments = parser.parse_args()
    host = os.environ.get("MODELMAP_TEST_POSTGRES")
    if not host:
        parser.error('no server; run: eval "$(scripts/databases start)"')
    program, name = build(), f"modelmap_benchmark_{os.getpid()}"
    print("The best time of each, its ratio to modelmap's, and the peak memory.")
    server = psycopg.connect(host=host, port=5432, user="postgres", autocommit=True)
    with server, tempfile.TemporaryDirectory() as folder:
        project = Path(folder)
        run([program, "models", project], project)
        server.execute(f"CREATE DATABASE {name}")
        try:
            for url in [
                f"postgres://postgres@localhost:5432/{name}?host={host}",
                f"sqlite:{project}/db.sqlite3",
            ]:
                report(program, project, url, arguments.rows, arguments.rounds)
        finally:
            server.execute(f"DROP DATABASE {name} WITH (FORCE)")


if __name__ == "__main__":
    main()
