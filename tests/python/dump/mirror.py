"""Answers each case of a file with Pydantic's dump, one line of JSON each."""

import json
import sys
from datetime import date, datetime, time, timedelta
from decimal import Decimal
from pathlib import Path
from typing import Annotated, Any, Literal
from uuid import UUID

from pydantic import (
    AliasChoices,
    BaseModel,
    ConfigDict,
    Field,
    PlainSerializer,
    TypeAdapter,
)
from pydantic.alias_generators import to_camel


class Point(BaseModel):
    model_config = ConfigDict(alias_generator=str.upper, frozen=True)
    x: int = 1
    y: int | None = 2


class Dot(BaseModel):
    kind: Literal["dot"]


class Circle(BaseModel):
    model_config = ConfigDict(alias_generator=to_camel)
    kind: Literal["circle"]
    line_width: int | None = None
    centre: Point


class Label(BaseModel):
    id: int | None = None
    name: str = Field(
        validation_alias=AliasChoices("text", "title"), serialization_alias="text"
    )
    secret: str = Field("", exclude=True)
    spots: list[Point] = []


class Article(BaseModel):
    model_config = ConfigDict(alias_generator=to_camel)
    id: UUID
    head_line: Annotated[str, PlainSerializer(lambda text: text.upper())]
    stage: Literal["draft", "inReview"] = "draft"
    price: Decimal | None = None
    score: float | None = None
    seen_on: date | None = Field(None, alias="seen-on")
    edit_count: int = Field(3, alias="edit-count")
    sent_at: datetime | None = None
    main_label: Label | None = None
    labels: list[Label] = []
    origin: Point = Point()
    places: dict[str, Point | None] = {}
    corners: set[Point] = set()
    pair: tuple[int, Point] | None = None
    figures: list[Annotated[Dot | Circle, Field(discriminator="kind")]] = []
    extra: Any = None
    parent: "Article | None" = None


def with_integer_keys(selection):
    if not isinstance(selection, dict):
        return selection
    return {
        int(key) if key.lstrip("-").isdigit() else key: with_integer_keys(parts)
        for key, parts in selection.items()
    }


def dumps(path):
    for case in json.loads(Path(path).read_text(encoding="utf-8")):
        article = Article.model_validate_json(json.dumps(case["input"]))
        updates = {
            name: TypeAdapter(Article.model_fields[name].annotation).validate_python(
                new
            )
            for name, new in case["updates"].items()
        }
        article = article.model_copy(update=updates)
        options = with_integer_keys(case["options"])
        value = article.model_dump(mode="json", **options)
        print(json.dumps([value, article.model_dump_json(indent=2, **options)]))


def spellings():
    for value in [
        time(9, 30, 0, 500_000),
        TypeAdapter(time).validate_python("09:30:00.000001001"),
        timedelta(seconds=90),
        timedelta(seconds=90),
        datetime.fromisoformat("1970-01-01T00:00:00+00:00"),
        date(2030, 1, 31),
        b"hi",
        Decimal("0.0000001"),
    ]:
        print(TypeAdapter(type(value)).dump_json(value).decode())


{"dumps": dumps, "spellings": spellings}[sys.argv[1]](*sys.argv[2:])
