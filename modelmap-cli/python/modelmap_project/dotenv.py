"""Reads a `.env` file as Rust's dotenvy does, whose rules differ from python-dotenv's."""

import os
import re
from pathlib import Path

QUOTED = r"""'[^']*'|"(?:\\.|[^"\\])*\""""
ENTRY = re.compile(
    rf"""^[ \t]*(?:export[ \t]+)?([A-Za-z_][\w.]*)[ \t]*=[ \t]*
    (?:\#[^\n]*|((?:{QUOTED}|\\.|[^\s'"\\])*))([^\n]*)""",
    re.MULTILINE | re.VERBOSE | re.DOTALL,
)
# A name without braces ends at an underscore.
SUBSTITUTION = r"\\(?P<escaped>.)|\$\{(?P<braced>[^}]*)\}|\$(?P<bare>[^\W_]*)"


def read(file: Path) -> dict[str, str | None]:
    """The first value of each name. It is `None` if dotenvy would reject its line."""
    first: dict[str, str | None] = {}
    latest: dict[str, str] = {}

    def substitute(match: re.Match[str]) -> str:
        if escaped := match["escaped"]:
            return "\n" if escaped == "n" else escaped
        if (name := match["braced"] or match["bare"]) is not None:
            return os.environ.get(name, latest.get(name, ""))
        if match[0].startswith('"'):
            return re.sub(SUBSTITUTION, substitute, match[0][1:-1])
        return match[0][1:-1]

    text = file.read_text(encoding="utf-8-sig", errors="replace")
    for name, value, rest in ENTRY.findall(text):
        latest[name] = re.sub(f"{QUOTED}|{SUBSTITUTION}", substitute, value)
        is_whole = not rest.strip() or rest.strip().startswith("#")
        first.setdefault(name, latest[name] if is_whole else None)
    return first
