"""A Python file of the project: where its statements are, and edits that keep all else."""

import ast
import functools
import io
import re
import sys
import tokenize
from collections.abc import Iterator, Sequence
from pathlib import Path

SCOPES = (ast.FunctionDef, ast.AsyncFunctionDef, ast.ClassDef)
# A statement, with the `if`, `try` and loop statements around it.
Placed = tuple[ast.stmt, tuple[ast.stmt, ...]]


def is_installed(path: str) -> bool:
    return not {"site-packages", "dist-packages"}.isdisjoint(Path(path).parts)


@functools.cache
def of_module(name: str) -> "Source | None":
    """Nothing for a module that is not the project's own."""
    path = getattr(sys.modules.get(name), "__file__", None) or ""
    is_standard = name.partition(".")[0] in sys.stdlib_module_names
    is_own = path.endswith(".py") and not is_installed(path) and not is_standard
    return Source(Path(path)) if is_own else None


def statements(
    body: Sequence[ast.AST], around: tuple[ast.stmt, ...] = ()
) -> Iterator[Placed]:
    """The statements of one scope."""
    for node in body:
        if isinstance(node, ast.stmt):
            yield node, around
        if not isinstance(node, (*SCOPES, ast.expr)):
            inner = (*around, node) if isinstance(node, ast.stmt) else around
            yield from statements(list(ast.iter_child_nodes(node)), inner)


class Source:
    def __init__(self, path: Path) -> None:
        self.path, data = path, path.read_bytes()
        self.encoding = tokenize.detect_encoding(io.BytesIO(data).readline)[0]
        # `splitlines` would also cut at a form feed, which Python does not count.
        self.lines: list[str] = re.findall(
            r"[^\r\n]*(?:\r\n?|\n)|[^\r\n]+", data.decode(self.encoding)
        )
        text = "".join(line.rstrip("\r\n") + "\n" for line in self.lines)
        self.tree = ast.parse(text, path)
        tokens = tokenize.generate_tokens(io.StringIO(text).readline)
        self.comments = {
            it.start[0]: it.string for it in tokens if it.type == tokenize.COMMENT
        }
        ends = re.search(r"\r\n?|\n", "".join(self.lines[:1]))
        self.end = ends[0] if ends else "\n"
        # The new text of each line that changes, by its number.
        self.changed: dict[int, str] = {}

    def classes(self, name: str) -> list[tuple[ast.ClassDef, tuple[ast.stmt, ...]]]:
        found = statements(self.tree.body)
        return [
            (it, around)
            for it, around in found
            if isinstance(it, ast.ClassDef) and it.name == name
        ]

    def stands_alone(self, node: ast.stmt) -> bool:
        """Whether no other code shares its lines."""
        before, after = self._around(node)
        return not before.strip() and after.strip()[:1] in ("", "#")

    def comments_on(self, node: ast.stmt) -> list[str]:
        """Those directly above the statement, and those in it."""
        first = node.lineno
        while first - 1 in self.comments and self.lines[first - 2].lstrip()[0] == "#":
            first -= 1
        return [
            self.comments[at]
            for at in range(first, _last(node) + 1)
            if at in self.comments
        ]

    def remove(self, owner: ast.ClassDef, nodes: Sequence[ast.stmt]) -> None:
        """Takes statements out of a class, and leaves their comments."""
        for node in nodes:
            indent = self._around(node)[0]
            for at in range(node.lineno, _last(node) + 1):
                comment = self.comments.get(at)
                self.changed[at] = f"{indent}{comment}{self.end}" if comment else ""
        if len(nodes) == len(owner.body):
            self.changed[_last(owner)] += f"{self._around(nodes[0])[0]}pass{self.end}"
        self._close_gaps(owner)

    def _close_gaps(self, owner: ast.ClassDef) -> None:
        """Leaves one run of blank lines between two statements, and none at either end."""
        gap: list[int] = []
        is_first = True
        for at in range(owner.body[0].lineno, _last(owner) + 2):
            is_inside = at <= _last(owner)
            if is_inside and not self._line(at).strip():
                gap.append(at)
                continue
            removed = [it for it in gap if it in self.changed]
            follows_comment = (
                bool(gap)
                and gap[0] - 1 in self.comments
                and self._line(gap[0] - 1).lstrip()[:1] == "#"
            )
            is_edge = not is_inside or (is_first and not follows_comment)
            for blank in gap if removed else ():
                keeps_later = any(it > removed[-1] for it in gap)
                if is_edge or (
                    blank < removed[-1] if keeps_later else blank > removed[0]
                ):
                    self.changed[blank] = ""
            gap, is_first = [], False

    def replace(self, node: ast.expr, text: str) -> None:
        before, after = self._around(node)
        self.changed.update(dict.fromkeys(range(node.lineno, _last(node) + 1), ""))
        self.changed[node.lineno] = before + text + after

    def insert_item(self, node: ast.expr, text: str) -> None:
        """Puts an item in front of one in a list."""
        before = self._around(node)[0]
        gap = " " if before.strip() else self.end + before
        self.changed[node.lineno] = (
            f"{before}{text},{gap}{self.lines[node.lineno - 1][len(before) :]}"
        )

    def add_import(self, statement: str, user: ast.stmt) -> None:
        """Puts the statement after the last import above `user`."""
        above = [it for it in self.tree.body if _last(it) < user.lineno]
        imports = [it for it in above if isinstance(it, ast.Import | ast.ImportFrom)]
        if not (last := next(reversed(imports or above), None)):
            first = self.tree.body[0]
            at = min(it.lineno for it in [first, *getattr(first, "decorator_list", [])])
            self.changed[at] = statement + self.end + self._line(at)
            return
        is_alike = bool(getattr(last, "level", 0)) == statement.startswith("from .")
        gap = "" if is_alike and imports else self.end
        self.changed[_last(last)] = self._line(_last(last)) + gap + statement + self.end

    def edited(self) -> bytes:
        numbers = range(1, len(self.lines) + 1)
        return "".join(map(self._line, numbers)).encode(self.encoding)

    def _line(self, at: int) -> str:
        return self.changed.get(at, self.lines[at - 1])

    def _around(self, node: ast.stmt | ast.expr) -> tuple[str, str]:
        """What stands before and after the node on its lines. `ast` counts bytes of UTF-8."""
        first, last = (self.lines[at - 1].encode() for at in (node.lineno, _last(node)))
        return first[: node.col_offset].decode(), last[node.end_col_offset :].decode()


def _last(node: ast.stmt | ast.expr) -> int:
    return node.end_lineno or node.lineno
