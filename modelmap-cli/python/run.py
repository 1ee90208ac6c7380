"""Answers the request in this folder with the module that the first argument names."""

import importlib
import json
import os
import sys
from pathlib import Path

from modelmap_import import Refusal, registry


def main() -> None:
    folder = Path(__file__).parent
    request = json.loads((folder / "request.json").read_text(encoding="utf-8"))
    registry.load(request)
    # As under manage.py, the project's folder comes first. This one must not hide a module of it.
    sys.path[:] = [os.getcwd(), *(entry for entry in sys.path if Path(entry) != folder)]
    try:
        module = importlib.import_module(f"modelmap_import.{sys.argv.pop(1)}")
        reply = {"answer": module.answer(request)}
    except Refusal as refusal:
        reply = {"error": str(refusal)}
    (folder / "reply.json").write_text(json.dumps(reply), encoding="utf-8")


if __name__ == "__main__":
    main()
