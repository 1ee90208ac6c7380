"""Turns Rust into apps, and compiles their support code only once."""

import sys
from importlib.machinery import SourceFileLoader

# By their text. Python's own cache goes by seconds, in which a file changes many times.
COMPILED = {}
compile_source = SourceFileLoader.source_to_code
SourceFileLoader.source_to_code = lambda loader, data, path, **options: (
    COMPILED.get(data) or compile_source(loader, data, path, **options)
)


def build(folder, source):
    """Has `Project::build_on_request` write the apps. Gives its errors, if any."""
    (folder / "schema.rs").write_text(source)
    print("build", folder, flush=True)
    errors = sys.stdin.readline().strip()
    # The support code and its frozen copies are the same in every build.
    for pattern in ("*/_modelmap/**/*.py", "*/migrations/_operations_*/*.py"):
        for path in folder.glob(pattern):
            if (
                path.name != "declared.py"
                and (data := path.read_bytes()) not in COMPILED
            ):
                COMPILED[data] = compile(data, path, "exec", dont_inherit=True)
    return errors
