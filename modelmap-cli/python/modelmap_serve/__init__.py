"""What the steps of `modelmap serve` share. Only `admin` and `database` import Django at once."""

import json
import os
import shlex
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path

STARTED_IN = Path.cwd()
STAMP = b"\n# modelmap: format="


class Refusal(Exception):
    """Why the admin cannot be served, with the remedy."""


@dataclass
class Request:
    # Cargo's command line, and the folder to run it in.
    build: list[str]
    package: Path
    # The folder of the generated apps, and that of manage.py.
    out: Path
    project: Path
    port: int

    @classmethod
    def read(cls, file: Path) -> "Request":
        given = json.loads(file.read_text(encoding="utf-8"))
        folders = (Path(given[key]) for key in ("package", "out", "project"))
        package, out, project = folders
        return cls(given["build"], package, out, project, given["port"])

    def generated_files(self) -> list[Path]:
        files = self.out.glob("[!.]*/*.py")
        return sorted(file for file in files if STAMP in file.read_bytes()[:200])

    def apps(self) -> list[str]:
        return sorted({file.parent.name for file in self.generated_files()})

    def manage(self, arguments: str) -> str:
        """A command that the user can run where they are."""
        words = [shown(sys.executable), shown(self.project / "manage.py")]
        return f"`{shlex.join(words)} {arguments}`"


def shown(path: Path | str) -> str:
    path = Path(path)
    is_below = path.is_relative_to(STARTED_IN)
    return str(path.relative_to(STARTED_IN) if is_below else path)


def say(message: str) -> None:
    print(message, file=sys.stderr, flush=True)


def step(message: str) -> None:
    say(f"==> {message}")


def has_terminal() -> bool:
    return sys.stdin is not None and sys.stdin.isatty()


def succeeds(command: list[str], folder: Path | None = None) -> bool:
    """Runs a command with its output shown, and stops it if this process is stopped."""
    child = subprocess.Popen(command, cwd=folder, stdout=sys.stderr)
    try:
        return child.wait() == 0
    finally:
        child.terminate()
        child.wait()


def restart(python: Path | str, stage: str) -> None:
    """Continues in a new interpreter, and does not return."""
    script = Path(__file__).parent.parent / "serve.py"
    command = [str(python), str(script), stage]
    os.chdir(STARTED_IN)
    if os.name == "posix":
        os.execv(command[0], command)
    sys.exit(subprocess.call(command))
