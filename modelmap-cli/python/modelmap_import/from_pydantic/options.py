"""The flags that decide the tables, and what the file that is replaced asks for."""

from dataclasses import dataclass
from typing import Any

KEEPS = "It keeps the tables of an earlier import. Delete it and import again to let them change."


@dataclass
class Options:
    nests_json: bool
    is_wide: bool
    # The label of the package's app, if `--out` is in a package.
    app: str | None
    # Whether the file replaces one of the first release, whose tables may hold rows.
    keeps_tables: bool
    has_kept: bool = False

    @classmethod
    def of(cls, request: dict[str, Any]) -> "Options":
        # The first release wrote an empty line where the header now stands.
        old = request["replaced"] or ""
        keeps = (old.startswith("\n") or KEEPS in old) and not request["nests_json"]
        return cls(request["nests_json"], request["is_wide"], request["app"], keeps)

    def keep(self) -> bool:
        """Whether to give up a better mapping here, because it would change a table."""
        self.has_kept |= self.keeps_tables
        return self.keeps_tables

    def header(self) -> str:
        nested = "json" if self.nests_json else "tables"
        width = "i64" if self.is_wide else "i32"
        first = f"From Pydantic, with --nested {nested} --int {width}."
        return f"{first}\n{KEEPS}" if self.has_kept else first
