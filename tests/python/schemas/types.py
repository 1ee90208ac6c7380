import json
import typing
from pathlib import Path

from app import schemas
from app._modelmap import values as modelmap_values
from pydantic import TypeAdapter, ValidationError

from harness import equal, raises


def samples():
    for sent in json.loads(Path("sent.json").read_text()):
        if sent["task"] == "store":
            yield getattr(schemas, sent["schema"]).model_validate_json(sent["json"])


def test_an_unsaved_row_has_the_same_values():
    for value in samples():
        row = value.to_django()
        assert row.pk is None
        equal(type(value).from_django(row), value)


def test_choices_are_raw_values_with_their_labels():
    state = schemas.Chosen.model_fields["state"]
    equal(state.annotation, typing.Literal["in_review", "none"])
    pairs = [("in_review", "In Review"), ("none", "None")]
    equal(state.json_schema_extra, {"choices": pairs})
    size = schemas.Texts.model_fields["size"]
    equal(size.annotation, typing.Literal["S", "M"])
    equal(size.json_schema_extra, {"choices": [("S", "Small"), ("M", "Medium")]})


def test_constraints_carry_over():
    by_class = {type(value): value for value in samples()}
    for schema, key, bad in [
        (schemas.Numbers, "bounded", [-3, 12, 4]),
        (schemas.Numbers, "price", ["0", "1000", "0.06"]),
        (schemas.Texts, "sku", ["x" * 13]),
        (schemas.Texts, "slug", ["a b"]),
        (schemas.Clocks, "naive", ["1999-01-01T00:00:00"]),
    ]:
        for value in bad:
            with raises(ValidationError):
                schema.model_validate({**by_class[schema].model_dump(), key: value})


def test_the_time_crate_may_write_text():
    for hint, text, parts in [
        ("DateParts", "2024-12-31", [2024, 366]),
        ("TimeParts", "09:30:00.5", [9, 30, 0, 500_000_000]),
        ("NaiveParts", "2024-01-02 09:30:00.0", [2024, 2, 9, 30, 0, 0]),
        ("DurationParts", "-1.500000000", [-1, -500_000_000]),
        (
            "OffsetParts",
            "2024-01-02 09:30:00.0 -05:30:00",
            [2024, 2, 9, 30, 0, 0, -5, -30, 0],
        ),
    ]:
        adapter = TypeAdapter(getattr(modelmap_values, hint))
        equal(adapter.dump_python(adapter.validate_python(text), mode="json"), parts)
