import ast
from pathlib import Path

from harness import equal


def test_wrapping_keeps_the_meaning():
    flat, wrapped = (
        ast.parse(Path(name).read_text()).body[0].body
        for name in ("flat.py", "wrapped.py")
    )
    for before, after in zip(flat, wrapped, strict=True):
        equal(ast.unparse(after), ast.unparse(before))
