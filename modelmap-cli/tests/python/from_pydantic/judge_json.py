"""The structs read and write the JSON that the Pydantic models do."""

import json
import re
import subprocess
import sys

import pydantic
from library import Author, Book, Route, Value
from spellings import Defaults, InBase64, InHex, Keys, Plain, Unions

STAMP = {
    "id": "0e4e6f3c-7c0b-4a55-8a0e-3a4b1d2c9f10",
    "created_at": "2030-01-31T09:30:00Z",
}
DOG = {"kind": "dog", "name": "Rex", "rival": {"kind": "cat", "name": "Tom"}}
LENGTHS = ("PT0S", "-PT1.5S", "P1Y35DT1H1M1.000005S", "P1M2W", "PT1M", 90, -0.25)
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
    (Plain, {}),
    (Plain, {"data": "h\u00e9", "maybe": "", "chunks": {"b": ["c"]}}),
    (Plain, {"pair": ["a", "P2D"], "amount": "1.50", "amounts": ["0.001", 2]}),
    (Plain, {"moments": ["2030-01-31T09:30:00", "2030-01-31T09:30:00Z"]}),
    *((Plain, {"length": length}) for length in LENGTHS),
    (InBase64, {}),
    (InBase64, {"data": "+/8=", "lengths": list(LENGTHS)}),
    (InHex, {"data": "00FF", "site": "s3://bucket"}),
    (InHex, {"data": "", "site": "https://example.com"}),
    (
        Keys,
        {"neverNull": 1, "extra": None, "never_null": [2], "corner": {"topLeft": 3}},
    ),
    (Keys, {"neverNull": 1, "header": {"Content-Type": "a", "other": 1}}),
    (
        Keys,
        {
            "neverNull": 1,
            "header": {"Content-Type": "", "maxAge": None, "rawValue": None},
        },
    ),
    (Defaults, {}),
    (Defaults, {"several": None, "crate": {"content": [1]}}),
]
REFUSED = [
    (Book, {"unknown": 1}),
    (Book, {"type": "poem"}),
    (Author, {"penName": "Ann", "rank": 2}),
    (Value, {"pet": {"kind": "fish", "name": "Bob"}}),
    (Plain, {"data": [104]}),
    (Plain, {"length": "P"}),
    (InHex, {"data": "0"}),
    (Unions, {"numbered": {"version": 3}}),
    (Unions, {"most": ["a"]}),
    (Unions, {"mixed": "b"}),
]
SIZED = {"name": "a", "size": 1}
MEMBERS = {
    "most": [{"name": "a"}, SIZED, {"name": "a", "size": None}],
    "declared": [SIZED, {"name": "a", "other": 1}],
    "deep": [{"inner": []}, {"inner": [{"name": "a"}, SIZED]}],
    "lists": [[{"name": "a"}], [SIZED]],
    "required": [{}, {"note": None}],
    "numbered": [{"version": 1}, {"version": 2}],
    "exact": [{"tone": "loud"}],
    "leftmost": [SIZED],
    "number": [1, 1.0, 2**40],
    "day": ["2030-01-02", "2030-1-2", "soon"],
    "keyed": [{"1": "a"}, "a"],
    "sequence": [["a"], {"name": "a"}],
    "mixed": [1, False],
}
VARIANTS = {"int": "Integer", "str": "Text", "dict": "Map"}


def ask_rust(model, data):
    """What serde writes and how Rust prints the value, or else `None` and the error."""
    line = f"{model.__name__} {json.dumps(data)}\n"
    return json.loads(
        subprocess.check_output(sys.argv[1], input=line, encoding="utf-8")
    )


def through_rust(model, data):
    return ask_rust(model, data)[0]


def assert_same(model, data):
    adapter = pydantic.TypeAdapter(model)
    value = adapter.validate_json(json.dumps(data))
    written = adapter.dump_python(
        value, mode="json", by_alias=True, exclude_computed_fields=True
    )
    assert through_rust(model, data) == written, (ask_rust(model, data), written)
    return value


for model, data in SAME:
    assert_same(model, data)

for model, data in REFUSED:
    assert through_rust(model, data) is None, data
    try:
        model.model_validate_json(json.dumps(data))
    except pydantic.ValidationError:
        continue
    raise AssertionError(f"Pydantic accepts {data}")

for field, values in MEMBERS.items():
    for data in values:
        member = type(getattr(assert_same(Unions, {field: data}), field)).__name__
        variant = VARIANTS.get(member, member[0].upper() + member[1:])
        shown = ask_rust(Unions, {field: data})[1]
        assert re.search(rf"\b{field}: Some\({variant}2?\(", shown), (
            field,
            data,
            shown,
        )

first, second = (through_rust(Author, {"penName": "Ann"}) for _ in "12")
assert first["id"] != second["id"]

# Pydantic's own dump of these would not come back equal.
assert "neverNull" not in through_rust(Keys, {})
secrets = through_rust(Plain, {"word": "a", "key": "b"})
assert (secrets["word"], secrets["key"]) == ("a", "b")
for field in ("word", "key"):
    masked = Plain(**{field: "a"}).model_dump(mode="json")
    assert "mask" in ask_rust(Plain, masked)[1]
assert through_rust(Plain, {"amount": "1E-12"})["amount"] == "0.000000000001"
for amount in ("1E-30", "0." + "1" * 30):
    assert "more digits" in ask_rust(Plain, {"amounts": [amount]})[1]
