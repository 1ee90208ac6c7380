"""Throwaway crates that use modelmap or one of its peers."""

import json
import os
import shutil
from dataclasses import dataclass, replace
from pathlib import Path

from measure import Cost, run

ROOT = Path(__file__).resolve().parent.parent
WORK = Path(os.environ.get("CARGO_TARGET_DIR", ROOT / "target")).resolve() / "benchmark"


@dataclass(frozen=True)
class Library:
    derive: str
    tables: str
    """Its part of `Cargo.toml`."""
    build_script: str = ""


_HERE = f"path = {json.dumps(str(ROOT))}"
DERIVE_ALONE = Library(
    "modelmap::DjangoModel", f"[dependencies]\nmodelmap = {{ {_HERE} }}\n"
)
_BUILD_TABLE = f'[build-dependencies]\nmodelmap = {{ {_HERE}, features = ["build"] }}\n'
MODELMAP = Library(
    DERIVE_ALONE.derive,
    DERIVE_ALONE.tables + _BUILD_TABLE,
    "fn main() { modelmap::build() }\n",
)
SERDE = Library(
    "serde::Serialize",
    '[dependencies]\nserde = { version = "1", features = ["derive"] }\n',
)
SCHEMARS = Library("schemars::JsonSchema", '[dependencies]\nschemars = "1"\n')
_ROWS = (
    f'[dependencies]\nmodelmap = {{ {_HERE}, features = ["sqlx-postgres"] }}\n'
    'sqlx = { version = "0.9", default-features = false, features = ["derive"] }\n'
    + _BUILD_TABLE
)
DJANGO_ROW = replace(
    MODELMAP, derive=f"{MODELMAP.derive}, modelmap::DjangoRow", tables=_ROWS
)
FROM_ROW = replace(MODELMAP, derive=f"{MODELMAP.derive}, sqlx::FromRow", tables=_ROWS)
FROM_ROW_ALONE = Library("sqlx::FromRow", _ROWS.removesuffix(_BUILD_TABLE))
TS_RS = Library("ts_rs::TS", '[dependencies]\nts-rs = "12"\n')


class Crate:
    def __init__(self, name: str, library: Library, files: dict[str, str]) -> None:
        self.name, self.library, self.dir = name, library, WORK / name
        package = f'[package]\nname = "{name}"\nedition = "2024"\n[workspace]\n'
        files = {**files, "Cargo.toml": package + library.tables}
        if library.build_script:
            files["build.rs"] = library.build_script
        shutil.rmtree(self.dir, ignore_errors=True)
        for path, text in files.items():
            (self.dir / path).parent.mkdir(parents=True, exist_ok=True)
            (self.dir / path).write_text(text)
        self.models_py = self.dir / "generated" / name / "models.py"
        self.cargo("fetch")

    def cargo(
        self, *arguments: str, target: Path = WORK / "target", incremental: bool = False
    ) -> Cost:
        return run(
            ["cargo", *arguments],
            self.dir,
            CARGO_TARGET_DIR=str(target),
            # The peers come from a registry, which Cargo never builds incrementally.
            CARGO_INCREMENTAL=str(int(incremental)),
            # A compiler cache would time itself.
            RUSTC_WRAPPER="",
        )

    def remove_output(self) -> None:
        shutil.rmtree(self.dir / "generated", ignore_errors=True)

    def build(self, target: Path) -> Cost:
        self.remove_output()
        cost = self.cargo("build", "--offline", target=target)
        if self.library.build_script and not self.models_py.exists():
            raise SystemExit(f"the build did not write {self.models_py}")
        return cost

    def prepared(self) -> "Crate":
        """With its dependencies built."""
        self.build(WORK / "target")
        return self

    def rebuild(self) -> Cost:
        self.cargo("clean", "--offline", "--package", self.name)
        return self.build(WORK / "target")

    def check(self) -> Cost:
        target = WORK / "incremental"
        return self.cargo("check", "--offline", target=target, incremental=True)

    def check_after_edit(self, path: str, word: str) -> Cost:
        """Makes the first `word` in the file a little longer."""
        file = self.dir / path
        file.write_text(file.read_text().replace(word, f"{word}x", 1))
        return self.check()

    def clean_build(self) -> Cost:
        shutil.rmtree(self.dir / "target", ignore_errors=True)
        return self.build(self.dir / "target")
