"""Takes Rust's JSON through Pydantic and the database, and leaves the answers."""

import json
import warnings
from pathlib import Path

from app import schemas
from pydantic import ValidationError

# Pydantic only warns when a value does not suit its serializer.
warnings.simplefilter("error", UserWarning)


def answer(task, schema, text):
    if task == "refuse":
        try:
            return schema.model_validate_json(text).model_dump_json()
        except ValidationError:
            return "refused"
    value = schema.model_validate_json(text)
    assert schema.model_validate(json.loads(text)) == value
    assert schema.model_validate(value.model_dump()) == value
    for mode in ("validation", "serialization"):
        assert schema.model_json_schema(mode=mode)
    if task == "store":
        row = value.save()
        value = schema.from_django(type(row).objects.get(pk=row.pk))
    return value.model_dump_json()


def test_the_trip():
    answers = [
        answer(sent["task"], getattr(schemas, sent["schema"]), sent["json"])
        for sent in json.loads(Path("sent.json").read_text())
    ]
    Path("answers.json").write_text(json.dumps(answers))
