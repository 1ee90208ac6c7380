"""Measures modelmap against its peers, and prints the ratios. See docs/performance.md."""

import argparse
import re
import sys
from collections.abc import Callable
from pathlib import Path

import load
from crates import (
    DERIVE_ALONE,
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


def with_models(name: str, library: Library, count: int) -> Crate:
    return Crate(name, library, load.rust_models(count, library.derive))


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
    report("Full rebuild, 1,000 models", medians(jobs, rounds))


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
    code = load.rust_functions(100)
    files = load.rust_models(10, MODELMAP.derive)
    files["src/lib.rs"] += "".join(f"pub mod {Path(path).stem};\n" for path in code)
    libraries = {"with the scan": MODELMAP, "without a build script": DERIVE_ALONE}
    jobs = {
        name: Crate(f"scan{index}", library, {**files, **code}).prepared().rebuild
        for index, (name, library) in enumerate(libraries.items())
    }
    report("Full rebuild, 10 models in 100,000 lines", medians(jobs, rounds))


def main() -> None:
    parts = {part.__name__: part for part in (rebuild, export, clean, scale, scan)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", choices=parts, nargs="+", default=list(parts))
    parser.add_argument("--rounds", type=int, default=3, help="runs of each command")
    arguments = parser.parse_args()
    print(f"Medians of {arguments.rounds}. Each ratio is the first row to that row.")
    for name in arguments.only:
        parts[name](arguments.rounds)


if __name__ == "__main__":
    main()
