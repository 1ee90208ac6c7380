"""Models that use what Pydantic offers beyond plain fields."""

from __future__ import annotations

import dataclasses
import enum
import secrets
from datetime import date, datetime, timezone
from decimal import Decimal
from typing import Annotated, Any, ClassVar, Generic, Literal, TypeVar
from uuid import UUID, uuid4

import pydantic
from pydantic import (
    AfterValidator,
    AliasChoices,
    BaseModel,
    ConfigDict,
    Field,
    PositiveInt,
    RootModel,
    computed_field,
    field_validator,
)
from pydantic.alias_generators import to_camel
from typing_extensions import NotRequired, TypedDict

T = TypeVar("T")


class Rank(enum.IntEnum):
    NEW = 1
    GOLD = 5


class Right(enum.IntFlag):
    READ = 1
    WRITE = 2


class Cover(str, enum.Enum):
    HARD = "H"
    SOFT = "S"


class Size(TypedDict):
    width: int
    depth: NotRequired[float]


class Keywords(RootModel[list[str]]):
    pass


class Camel(BaseModel):
    model_config = ConfigDict(
        alias_generator=to_camel, populate_by_name=True, str_strip_whitespace=True
    )


class Stamped(Camel):
    id: UUID = Field(default_factory=uuid4)
    created_at: datetime = Field(default_factory=lambda: datetime.now(timezone.utc))


class Author(Stamped):
    """Writes books.

    Example:
        Author(name="Ann")
    """

    pen_name: Annotated[str, AfterValidator(str.title)] = Field(
        min_length=2, max_length=40, description="As printed on the cover."
    )
    rank: Rank = Rank.GOLD
    rights: Right = Right.READ | Right.WRITE
    best_book: Book | None = None
    books: list[Book] = []
    mentors: list[Author] = []
    shelf: ClassVar[str] = "A"

    @field_validator("pen_name")
    @classmethod
    def no_digits(cls, value: str) -> str:
        return value

    @computed_field
    @property
    def initial(self) -> str:
        return self.pen_name[0]

    def greet(self) -> str:
        return self.pen_name


class Book(BaseModel):
    model_config = ConfigDict(extra="forbid")

    title: str = 'The "Untitled" \\ book'
    subtitle: str = ""
    type: Literal["novel", "short story"] = "novel"
    from_: date = Field(date(2030, 1, 31), alias="from", ge=date(2000, 1, 1))
    isbn: str | None = Field(None, validation_alias=AliasChoices("isbn", "ISBN"))
    pages: PositiveInt = Field(100, multiple_of=4, serialization_alias="pageCount")
    price: Decimal = Field(Decimal("9.50"), max_digits=6, decimal_places=2, gt=0)
    weight: float = 1
    cover: Cover = Cover.SOFT
    labels: list[Annotated[str, Field(max_length=9)]] = Field(
        default_factory=lambda: ["new"], max_length=5
    )
    stock: dict[Cover, int] = {Cover.HARD: 2}
    notes: dict[str, Any] = Field(default_factory=dict)
    extra: Any = {"a": [1, None]}
    corner: tuple[int, float] = (1, 2.5)
    shelves: set[int] = {3}
    code: float | int | str = 7
    size: Size | None = None
    keywords: Keywords | None = None
    author: Author | None = None
    author_id: int | None = None


class Cat(BaseModel):
    kind: Literal["cat"]
    name: str


class Dog(BaseModel):
    kind: Literal["dog"]
    name: str
    rival: Cat | Dog | None = None


class Page(BaseModel, Generic[T]):
    items: list[T]


class Value(BaseModel):
    id: str | None = None
    pet: Cat | Dog = Field(discriminator="kind")
    by_name: dict[str, Cat] = {}
    page: Page[int] | None = None
    raw: Any = None


class Session(BaseModel):
    key: str = Field(default_factory=secrets.token_hex, repr=False)


@dataclasses.dataclass
class Point:
    x: Annotated[int, Field(ge=0)]
    y: int = 5_000_000_000
    trail: list[Point] = dataclasses.field(default_factory=list)

    def norm(self) -> int:
        return self.x


@pydantic.dataclasses.dataclass
class Route:
    start: Point
    name: str = Field("home", max_length=8)


class NameLongEnoughToWrapTheVariantOfAnyUnionThatHasIt(TypedDict):
    a_field_whose_name_makes_its_type_too_long_for_a_line: dict[str, list[Literal["a"]]]


class Wrapped(BaseModel):
    either: NameLongEnoughToWrapTheVariantOfAnyUnionThatHasIt | int
