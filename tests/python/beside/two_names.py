import json
from pathlib import Path

from app.schemas import Letter

from harness import equal


def test_the_names_are_serdes():
    read, written = json.loads(Path("documents.json").read_text())
    letter = Letter.model_validate_json(json.dumps(read))
    equal(json.loads(letter.model_dump_json()), written)
