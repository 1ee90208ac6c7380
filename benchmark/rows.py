"""Times DjangoRow, hand-written sqlx code and Django's ORM on PostgreSQL and SQLite.

Run it with a Python that has Django and psycopg, after `eval "$(scripts/databases start)"`.
"""

import argparse
import json
import os
import sqlite3
import subprocess
import sys
import tempfile
from collections import defaultdict
from contextlib import closing
from pathlib import Path

import psycopg

from measure import Cost, run

HERE = Path(__file__).resolve().parent
DJANGO: list[str | Path] = [sys.executable, HERE / "rows_django.py"]
JOBS = ["insert", "read"]


def build() -> Path:
    command = ["cargo", "build", "--release", "--locked", "--message-format=json"]
    output = subprocess.check_output(command, cwd=HERE / "rows", text=True)
    programs = [json.loads(line).get("executable") for line in output.splitlines()]
    return Path(next(filter(None, reversed(programs))))


def empty(url: str) -> None:
    if url.startswith("sqlite:"):
        with closing(sqlite3.connect(url.removeprefix("sqlite:"))) as file:
            file.executescript("DELETE FROM bench_sale; VACUUM")
    else:
        with psycopg.connect(url) as server:
            server.execute("TRUNCATE bench_sale")


def measure(
    program: Path, project: Path, url: str, rows: int, rounds: dict[str, int]
) -> None:
    """Each job is a process of its own, and reports the time of its one call."""
    costs = defaultdict(list)
    most = max(rounds.values())
    for turn in range(most):
        # Those with fewer rounds are spread over the run, and none always goes first.
        names = [name for name, count in rounds.items() if turn * count % most < count]
        for name in names[:: -1 if turn % 2 else 1]:
            empty(url)
            command = DJANGO if name == "Django" else [program, name]
            for job in JOBS:
                memory = run([*command, job, str(rows), url], project).megabytes
                seconds = float((project / "seconds").read_text())
                costs[job, name].append(Cost(seconds, memory))
    for job in JOBS:
        best = {name: min(cost.seconds for cost in costs[job, name]) for name in rounds}
        cells = [
            f"{name} {seconds:.3f} s ({seconds / best['modelmap']:.2f}), "
            f"{max(cost.megabytes for cost in costs[job, name]):.0f} MB"
            for name, seconds in best.items()
        ]
        print(url.split(":")[0], job, rows, *cells, sep=" | ", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rows", type=int, default=100_000)
    parser.add_argument("--rounds", type=int, default=15, help="of the Rust programs")
    parser.add_argument(
        "--slow-rounds",
        type=int,
        default=3,
        help="of Django, and of ten times the rows",
    )
    arguments = parser.parse_args()
    rows, quick, slow = arguments.rows, arguments.rounds, arguments.slow_rounds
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
            urls = [
                f"postgres://postgres@localhost:5432/{name}?host={host}",
                f"sqlite:{project}/db.sqlite3",
            ]
            for url in urls:
                run([*DJANGO, "migrate", "0", url], project)
                measure(
                    program,
                    project,
                    url,
                    rows,
                    {"modelmap": quick, "sqlx": quick, "Django": slow},
                )
            for url in urls:
                measure(
                    program, project, url, 10 * rows, {"modelmap": slow, "sqlx": slow}
                )
        finally:
            server.execute(f"DROP DATABASE {name} WITH (FORCE)")


if __name__ == "__main__":
    main()
