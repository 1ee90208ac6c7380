"""What `--to pydantic` wrote for the `odd` project. No Django is set up here."""

import datetime
import decimal
import sys
import typing
import uuid

import pydantic

sys.path[0] = "."
schemas = __import__("schemas")
assert "django" not in sys.modules
book, reader = schemas.Book.model_fields, schemas.Reader.model_fields

assert book["status"].annotation == typing.Literal["draft", "in_print"]
assert book["status"].json_schema_extra == {
    "choices": [("draft", "Draft"), ("in_print", "For sale")]
}
assert book["level"].annotation == typing.Literal[-1, 10] | None
assert (book["id"].annotation, book["id"].default, book["id"].frozen) == (
    int | None,
    None,
    True,
)
assert (book["notes"].annotation, book["notes"].default) == (str | None, None)
assert book["firstLine"].annotation is pydantic.EmailStr
assert book["data"].default_factory is dict
assert book["uuid"].annotation is uuid.UUID
assert book["title"].description == "As on the cover."
assert book["owner"].annotation is schemas.Owner
assert book["lender"].annotation == schemas.Owner | None
assert reader["friends"].annotation == list[schemas.Reader]
# A model of an app that was not named.
assert reader["groups"].annotation == list[schemas.Group]

VALID = {
    "title": "Emma",
    "medium": "hb",
    "size": "",
    "unlisted": "S",
    "lazy_size": "S",
    "percent": 100,
    "stars": 2,
    "unrated": 1,
    "isbn": "123",
    "owner": {"code": "ann"},
    "reader": {"username": "bob", "password": "x", "email": ""},
    "cover": "emma.png",
    "odd_address": "::1",
    "firstLine": "ann@example.com",
}
value = schemas.Book.model_validate(VALID)
assert (value.status, value.price) == ("draft", decimal.Decimal("1.50"))
assert (value.period, value.scan) == (datetime.timedelta(days=14), b"\0")
assert schemas.Book.model_validate_json(value.model_dump_json()) == value
assert schemas.Book.model_json_schema()

for name, wrong in [
    ("title", "x" * 81),
    ("medium", "Hard"),
    ("percent", 101),
    ("percent", -1),
    ("isbn", "x"),
    ("price", "0.001"),
    ("owner", {"code": "a b"}),
    ("firstLine", "ann"),
]:
    try:
        schemas.Book.model_validate({**VALID, name: wrong})
    except pydantic.ValidationError as error:
        assert [it["loc"][0] for it in error.errors()] == [name]
    else:
        raise AssertionError(f"{name} accepts {wrong!r}")
