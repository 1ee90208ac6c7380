"""Measures `migrate` on large tables. See docs/changing-a-model.md.

Run it with a Python that has Django, and psycopg for PostgreSQL. It uses the server in
MODELMAP_TEST_POSTGRES, which `scripts/databases start` prints.
"""

import argparse
import shutil
import sys
from collections.abc import Callable
from pathlib import Path

from crates import ROOT, WORK
from measure import Cost, medians, run

SITE = Path(__file__).resolve().with_name("edits_site.py")
PROJECT = WORK / "edits"
MANIFEST = '[package]\nname = "blog"\nedition = "2024"\n[workspace]\n[dependencies]\n'
SOURCE = """
#[derive(modelmap::DjangoChoices)]
#[repr(i16)]
pub enum Role { Admin, Editor, Viewer }

#[derive(modelmap::DjangoField)]
pub struct Stats { pub views: i64, pub tags: Vec<String> }

#[derive(modelmap::DjangoModel)]
pub struct Post { pub id: i64, pub title: String, pub role: Role, pub stats: Stats }
"""
# What each edit replaces in the source. The site has a peer of the same name.
EDITS = {
    "narrow": ("pub title", "#[django(max_length = 120)] pub title"),
    "rewrite": ("Admin, Editor, Viewer", "Viewer, Admin, Editor"),
    "json": ("views: i64", "views: i32"),
}


class Project:
    def __init__(self, database: str, modelmap: Path) -> None:
        self.database, self.modelmap = database, modelmap
        shutil.rmtree(PROJECT, ignore_errors=True)
        (PROJECT / "src").mkdir(parents=True)
        dependency = f"modelmap = {{ path = {str(ROOT)!r} }}\n"
        (PROJECT / "Cargo.toml").write_text(MANIFEST + dependency)

    def site(self, *arguments: str) -> Cost:
        return run([sys.executable, SITE, self.database, *arguments], PROJECT)

    def export(self, source: str) -> None:
        (PROJECT / "src" / "lib.rs").write_text(source)
        run([self.modelmap, "export"], PROJECT)

    def job(self, edit: str, *command: str) -> Callable[[], Cost]:
        def measure() -> Cost:
            self.site("restore")
            cost = self.site(*command)
            self.site("verify", edit)
            return cost

        return measure

    def measure(self, edit: str, rounds: int) -> tuple[Cost, Cost]:
        self.site("restore")
        for path in PROJECT.glob("generated/blog/migrations/0002_*.py"):
            path.unlink()
        self.export(SOURCE.replace(*EDITS[edit]))
        self.site("makemigrations", "--noinput")
        jobs = {
            # Naming the migration fails if the edit made none.
            "migrate": self.job(edit, "migrate", "blog", "0002"),
            "peer": self.job(edit, edit),
        }
        costs = medians(jobs, rounds)
        return costs["migrate"], costs["peer"]


def main() -> None:
    databases = ["sqlite", "postgres"]
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--databases", choices=databases, nargs="+", default=databases)
    parser.add_argument("--rows", type=int, nargs="+", default=[100_000, 1_000_000])
    parser.add_argument("--rounds", type=int, default=3, help="runs of each command")
    parser.add_argument("--modelmap", type=Path, help="a command that is already built")
    arguments = parser.parse_args()
    if not arguments.modelmap:
        run(["cargo", "build", "--locked", "--package", "modelmap-cli"], ROOT)
    modelmap = (arguments.modelmap or WORK.parent / "debug" / "modelmap").resolve()
    print(f"Medians of {arguments.rounds}. CPU and MB are those of the Python process.")
    columns = f"{'s':>8}{'CPU s':>8}{'MB':>6}"
    print(f"{'':<30}{'migrate':>22}{'peer':>22}\n{'':<30}{columns * 2}{'ratio':>8}")
    for database in arguments.databases:
        for rows in arguments.rows:
            project = Project(database, modelmap)
            project.export(SOURCE)
            project.site("clear")
            project.site("fill", str(rows))
            for edit in EDITS:
                ours, peer = project.measure(edit, arguments.rounds)
                figures = "".join(
                    f"{cost.seconds:8.2f}{cost.cpu_seconds:8.2f}{cost.megabytes:6.0f}"
                    for cost in (ours, peer)
                )
                ratio = ours.seconds / peer.seconds
                name = f"{database:<10}{edit:<10}{rows:>10,}"
                print(f"{name}{figures}{ratio:8.2f}", flush=True)
            project.site("clear")


if __name__ == "__main__":
    main()
