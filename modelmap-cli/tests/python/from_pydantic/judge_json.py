"""The structs read and write the JSON that the Pydantic models do."""

import json
import subprocess
import sys

import pydantic
from library import Author, Book, Route, Value

STAMP = {
    "id": "0e4e6f3c-7c0b-4a55-8a0e-3a4b1d2c9f10",
    "created_at": "2030-01-31T09:30:00Z",
}
DOG = {"kind": "dog", "name": "Rex", "rival": {"kind": "cat", "name": "Tom"}}
SAME = [
    (Book, {}),
    (Book, {"from": "2031-02-03", "ISBN": "1", "pages": 8, "type": "short story"}),
    (Book, {"code": 1.5, "cover": "H", "size": {"width": 1}, "keywords": ["a"]}),
    (
        Book,
        {
            "code": "x",
            "author_id": 4,
            "author": {**STAMP, "penName": "Ann", "mentors": []},
        },
    ),
    (Author, {**STAMP, "pen_name": "Ann", "rank": 1, "bestBook": {}, "mentors": []}),
    (Value, {"id": "a", "pet": DOG, "page": {"items": [1]}, "raw": [1]}),
    (Value, {"pet": DOG["rival"], "by_name": {"tom": DOG["rival"]}}),
    (Route, {"start": {"x": 1, "trail": [{"x": 2, "y": 3}]}}),
]
REFUSED = [
    (Book, {"unknown": 1}),
    (Book, {"type": "poem"}),
    (Author, {"penName": "Ann", "rank": 2}),
    (Value, {"pet": {"kind": "fish", "name": "Bob"}}),
]


def through_rust(model, data):
    line = f"{model.__name__} {json.dumps(data)}\n"
    return json.loads(subprocess.check_output(sys.argv[1], input=line, text=True))


for model, data in SAME:
    adapter = pydantic.TypeAdapter(model)
    value = adapter.validate_python(data)
    written = adapter.dump_python(
        value, mode="json", by_alias=True, exclude_computed_fields=True
    )
    assert through_rust(model, data) == written, (through_rust(model, data), written)

for model, data in REFUSED:
    assert through_rust(model, data) is None, data
    try:
        model.model_validate(data)
    except pydantic.ValidationError:
        continue
    raise AssertionError(f"Pydantic accepts {data}")

first, second = (through_rust(Author, {"penName": "Ann"}) for _ in "12")
assert first["id"] != second["id"]
