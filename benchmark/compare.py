"""Measures modelmap against its peers, and prints the ratios. See docs/performance.md."""

import argparse
import re
import sys
from collections.abc import Callable
from functools import partial
from pathlib import Path

import load
from crates import (
    DERIVE_ALONE,
    DJANGO_ROW,
    FROM_ROW,
    FROM_ROW_ALONE,
    MODELMAP,
    ROOT,
    SCHEMARS,
    SERDE,
    TS_RS,
    WORK,
    Crate,
    Library,
)
from measure import Cost, medians, run

HERE = Path(__file__).resolve().parent
MODELS = 1000


def with_models(
    name: str, library: Library, count: int, relation: str = load.NESTED
) -> Crate:
    return Crate(name, library, load.rust_models(count, library.derive, relation))


def with_code(name: str, library: Library, count: int, thousands: int) -> Crate:
    """With thousands of lines that have no models."""
    code = load.rust_functions(thousands)
    files = load.rust_models(count, library.derive)
    files["src/lib.rs"] += "".join(f"pub mod {Path(path).stem};\n" for path in code)
    return Crate(name, library, {**files, **code})


def report(title: str, costs: dict[str, Cost]) -> None:
    """Each cost, and the first one as a multiple of it."""
    first = next(iter(costs.values()))
    print(f"\n{title:<44}{'s':>9}{'ratio':>9}{'MB':>9}{'ratio':>9}")
    for name, cost in costs.items():
        time = f"{cost.seconds:9.3f}{first.seconds / cost.seconds:9.3f}"
        memory = f"{cost.megabytes:9.0f}{first.megabytes / cost.megabytes:9.2f}"
        print(f"  {name:<42}{time}{memory}", flush=True)


def rebuild(rounds: int) -> None:
    libraries = {
        "modelmap": MODELMAP,
        "modelmap without a build script": DERIVE_ALONE,
        "serde Serialize": SERDE,
        "schemars": SCHEMARS,
        "ts-rs": TS_RS,
    }
    jobs = {
        name: with_models(f"rebuild{index}", library, MODELS).prepared().rebuild
        for index, (name, library) in enumerate(libraries.items())
    }
    unguessed = with_models("unguessed", DERIVE_ALONE, MODELS, load.ALIASED)
    jobs["no build script, an alias in each model"] = unguessed.prepared().rebuild
    report("Full rebuild, 1,000 models", medians(jobs, rounds))


def edit(rounds: int) -> None:
    libraries = {
        "modelmap": MODELMAP,
        "modelmap without a build script": DERIVE_ALONE,
        "serde Serialize": SERDE,
        "schemars": SCHEMARS,
    }
    crates = {
        name: with_code(f"edit{index}", library, 100, 5)
        for index, (name, library) in enumerate(libraries.items())
    }
    for crate in crates.values():
        crate.check()
    edits = {
        "a function": ("src/code0.rs", "fn step"),
        "a field": ("src/from0.rs", "pub total"),
    }
    for subject, (path, word) in edits.items():
        jobs: dict[str, Callable[[], Cost]] = {
            name: partial(crate.check_after_edit, path, word)
            for name, crate in crates.items()
        }
        report(f"cargo check, 100 models, {subject} renamed", medians(jobs, 3 * rounds))


def rows(rounds: int) -> None:
    libraries = {
        "DjangoModel and DjangoRow": DJANGO_ROW,
        "DjangoModel and sqlx::FromRow": FROM_ROW,
        "sqlx::FromRow alone": FROM_ROW_ALONE,
    }
    jobs = {
        name: with_models(f"rows{index}", library, MODELS, load.PLAIN_KEY)
        .prepared()
        .rebuild
        for index, (name, library) in enumerate(libraries.items())
    }
    report("Full rebuild, 1,000 models as rows", medians(jobs, rounds))


def export(rounds: int) -> None:
    crate = with_models("export", MODELMAP, MODELS)
    target = WORK / "target"
    build = ["cargo", "build", "--release", "--locked", "--package", "modelmap-cli"]
    run(build, ROOT, CARGO_TARGET_DIR=str(target))
    python = WORK / "python" / "bin" / "python"
    run([sys.executable, "-m", "venv", WORK / "python"], WORK)
    run([python, "-m", "pip", "install", "-r", HERE / "requirements.txt"], WORK)
    (crate.dir / "shapes").mkdir()
    (crate.dir / "shapes" / "__init__.py").touch()
    (crate.dir / "shapes" / "all.py").write_text(load.pydantic_models(MODELS))

    def writing(path: Path, command: list[str | Path]) -> Callable[[], Cost]:
        def job() -> Cost:
            crate.remove_output()
            cost = run(command, crate.dir, PYTHONPATH=str(crate.dir))
            classes = re.findall(r"\nclass \w*Model\d+\(", path.read_text())
            if len(classes) != MODELS:
                sys.exit(f"{path} has {len(classes)} of the {MODELS} models")
            return cost

        return job

    theirs = crate.dir / "generated" / "peer.py"
    jobs = {
        "pydantic2django": writing(theirs, [python, HERE / "pydantic_peer.py", theirs]),
        "modelmap export": writing(
            crate.models_py, [target / "release" / "modelmap", "export"]
        ),
    }
    report("Export, 1,000 models", medians(jobs, rounds))


def clean(rounds: int) -> None:
    libraries = {
        "modelmap": MODELMAP,
        "modelmap without a build script": DERIVE_ALONE,
        "ts-rs": TS_RS,
    }
    jobs = {
        name: with_models(f"clean{index}", library, 1).clean_build
        for index, (name, library) in enumerate(libraries.items())
    }
    report("Clean build, one model", medians(jobs, rounds))


def scale(rounds: int) -> None:
    jobs = {
        f"{count:,} models": with_models(f"scale{count}", MODELMAP, count)
        .prepared()
        .rebuild
        for count in (10 * MODELS, MODELS)
    }
    report("Full rebuild, by size", medians(jobs, rounds))


def scan(rounds: int) -> None:
    libraries = {"with the scan": MODELMAP, "without a build script": DERIVE_ALONE}
    jobs = {
        name: with_code(f"scan{index}", library, 10, 100).prepared().rebuild
        for index, (name, library) in enumerate(libraries.items())
    }
    report("Full rebuild, 10 models in 100,000 lines", medians(jobs, rounds))


def main() -> None:
    parts = {
        part.__name__: part
        for part in (rebuild, edit, rows, export, clean, scale, scan)
    }
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", choices=parts, nargs="+", default=list(parts))
    parser.add_argument("--rounds", type=int, default=3, help="runs of each command")
    arguments = parser.parse_args()
    print(f"Medians of {arguments.rounds}. Each ratio is the first row to that row.")
    for name in arguments.only:
        parts[name](arguments.rounds)


if __name__ == "__main__":
    main()
