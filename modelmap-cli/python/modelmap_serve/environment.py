"""Chooses the virtual environment. Packages are installed only into one that was made here."""

import os
import shlex
import subprocess
import sys
from importlib.util import find_spec
from pathlib import Path

from . import Refusal, Request, restart, shown, step, succeeds

DJANGO = "Django>=5.2,<6.2"
HAS_DJANGO = "import django; raise SystemExit(django.VERSION < (5, 2))"
# Marks an environment as made here, and holds the requirements that it has.
MARK = "modelmap.txt"

# The modules of which any will do, and the package that has the first.
PSYCOPG = (("psycopg", "psycopg2"), "psycopg[binary]")
DRIVERS = {"postgresql": PSYCOPG, "mysql": (("pymysql", "MySQLdb"), "PyMySQL[rsa]")}
# What a generated file needs if it has this text.
NEEDS = {
    "from django.contrib.postgres": PSYCOPG,
    "from django_enum ": (("django_enum",), "django-enum"),
    "ImageField(": (("PIL",), "Pillow"),
    "pydantic import ": (("pydantic",), "pydantic>=2.12"),
    "import pydantic": (("pydantic",), "pydantic>=2.12"),
}


def enter(request: Request) -> None:
    """Continues in the user's environment if it has Django, or else in `.venv`."""
    own, active = request.project / ".venv", os.environ.get("VIRTUAL_ENV")
    theirs = [Path(active).absolute()] if active else []
    for root in [*theirs, own, request.project / "venv"]:
        if not (root / MARK).exists() and runs(root, "-c", HAS_DJANGO):
            step(f"Using the virtual environment {shown(root)}")
            restart(interpreter(root), "entered")
    if own.exists() and not (own / MARK).exists():
        raise Refusal(
            f"{shown(own)} does not have Django 5.2 or later, and modelmap installs "
            f"nothing into an environment of yours; run {pip_line(own, [DJANGO])}, "
            "or move that folder away"
        )
    file = request.project / "requirements.txt"
    listed = file.read_bytes() if file.is_file() else b""
    wanted = DJANGO.encode() + b"\n" + listed
    is_current = own.exists() and (own / MARK).read_bytes() == wanted
    if not (is_current and runs(own, "-c", HAS_DJANGO)):
        if not runs(own, "-c", "import pip"):
            create(own)
        step("Installing Django" + (f" and {shown(file)}" if listed else ""))
        pins = ["--requirement", str(file)] if listed else []
        install(own, ["Django>=5.2" if listed else DJANGO, *pins], request.project)
        (own / MARK).write_bytes(wanted)
    restart(interpreter(own), "entered")


def create(root: Path) -> None:
    if not (find_spec("venv") and find_spec("ensurepip")):
        version = "{}.{}".format(*sys.version_info)
        raise Refusal(
            f"{sys.executable} cannot make a virtual environment; install its venv "
            f"module (on Debian and Ubuntu, `apt install python{version}-venv`)"
        )
    step(f"Making the virtual environment {shown(root)}")
    # Marked first, so that one which was interrupted is not taken for the user's.
    root.mkdir(exist_ok=True)
    (root / MARK).write_bytes(b"")
    # venv would keep the links to a Python that is gone.
    for link in interpreter(root).parent.glob("python*"):
        if not link.exists():
            link.unlink()
    is_made = succeeds([sys.executable, "-m", "venv", str(root)])
    (root / ".gitignore").write_text("*\n")
    if not is_made:
        raise Refusal(f"cannot make {shown(root)}; mend the error above, or delete it")


def complete(request: Request, engine: str) -> None:
    """Installs what the database and the generated apps need, and then starts again."""
    texts = [file.read_text(encoding="utf-8") for file in request.generated_files()]
    needs = [need for sign, need in NEEDS.items() if any(sign in it for it in texts)]
    needs += [need for name, need in DRIVERS.items() if engine.endswith(name)]
    missing = sorted({name for modules, name in needs if not any(map(has, modules))})
    if not missing:
        return
    root = Path(sys.prefix)
    if not (root / MARK).exists() or sys.argv[1] == "completed":
        raise Refusal(
            f"{shown(root)} lacks {', '.join(missing)}; run {pip_line(root, missing)}"
        )
    step(f"Installing {', '.join(missing)}")
    install(root, missing, request.project)
    restart(sys.executable, "completed")


def has(module: str) -> bool:
    return module in sys.modules or find_spec(module) is not None


def install(root: Path, arguments: list[str], folder: Path) -> None:
    pip = [str(interpreter(root)), "-m", "pip", "--disable-pip-version-check"]
    if not succeeds([*pip, "install", *arguments], folder):
        raise Refusal(
            "pip could not install the packages; mend its error above, or check the "
            "network and PIP_INDEX_URL, and run `modelmap serve` again"
        )


def pip_line(root: Path, packages: list[str]) -> str:
    words = [shown(interpreter(root)), "-m", "pip", "install", *packages]
    return f"`{shlex.join(words)}`"


def interpreter(root: Path) -> Path:
    return root / ("Scripts/python.exe" if os.name == "nt" else "bin/python")


def runs(root: Path, *arguments: str) -> bool:
    command = [str(interpreter(root)), *arguments]
    try:
        return subprocess.run(command, capture_output=True, check=False).returncode == 0
    except OSError:
        return False
