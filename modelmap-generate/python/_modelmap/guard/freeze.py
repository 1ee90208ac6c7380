"""Gives migrations their own copy of the operations, which no upgrade changes."""

import functools
import hashlib
import importlib
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from django.db.migrations.loader import MigrationLoader
from django.db.migrations.writer import MigrationWriter

SUPPORT = Path(__file__).parent.parent


@functools.cache
def _sources() -> dict[str, str]:
    sources = {}
    for path in sorted(
        [*SUPPORT.glob("operations/*.py"), *SUPPORT.glob("shapes/*.py")]
    ):
        text = path.read_text(encoding="utf-8-sig")
        # The header says that a build rewrites the file, and it names the crate.
        text = text[text.index('"""') :].replace("..shapes", ".shapes")
        name = path.relative_to(SUPPORT).as_posix().removeprefix("operations/")
        sources[name] = text
    return sources


def _folder_name() -> str:
    """Django takes no module whose name starts with `_` for a migration."""
    digest = hashlib.sha256(repr(_sources()).encode()).hexdigest()
    return f"_operations_{digest[:8]}"


def frozen(operation: Any, app_label: str) -> Any:
    """The operation, as one that Django writes with the path of the app's copy."""
    kind = type(operation)
    if ".operations." not in kind.__module__ or kind.__module__.startswith("django."):
        return operation
    home = f"{MigrationLoader.migrations_module(app_label)[0]}.{_folder_name()}"
    _, arguments, options = operation.deconstruct()
    attributes = {"__module__": home, "needs_copy": True}
    return type(kind.__name__, (kind,), attributes)(*arguments, **options)


def write_operations(changes: Mapping[str, Sequence[Any]]) -> None:
    for migration in (each for migrations in changes.values() for each in migrations):
        if any(hasattr(step, "needs_copy") for step in migration.operations):
            folder = Path(MigrationWriter(migration).basedir) / _folder_name()
            (folder / "shapes").mkdir(parents=True, exist_ok=True)
            for name, text in _sources().items():
                if not (folder / name).exists():
                    (folder / name).write_text(text, encoding="utf-8", newline="\n")
            importlib.invalidate_caches()
