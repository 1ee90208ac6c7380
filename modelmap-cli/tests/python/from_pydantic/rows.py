"""One field for each row of the mapping from Pydantic to Django."""

import enum
from datetime import date, datetime, time, timedelta
from decimal import Decimal
from pathlib import Path
from typing import Any, Literal
from uuid import UUID

from pydantic import BaseModel, EmailStr, Field, HttpUrl, IPvAnyAddress


class Colour(str, enum.Enum):
    RED = "red"
    DARK_BLUE = "dark_blue"


class Level(enum.IntEnum):
    LOW = 1
    HIGH = 20


class Row(BaseModel):
    integer: int
    positive: int = Field(ge=0)
    wide: int = Field(le=2**31)
    widest_narrow: int = Field(lt=2**31)
    real: float
    price: Decimal = Field(max_digits=7, decimal_places=2)
    amount: Decimal
    flag: bool = True
    short: str = Field(max_length=12)
    long: str
    email: EmailStr
    site: HttpUrl
    address: IPvAnyAddress
    slug: str = Field(pattern=r"^[-a-zA-Z0-9_]+$")
    word_slug: str = Field(pattern=r"^[-\w]+$")
    strict_slug: str = Field(pattern=r"^[a-z0-9]+(?:-[a-z0-9]+)*$")
    path: Path
    upload: str = Field(json_schema_extra={"format": "binary"})
    photo: str = Field(json_schema_extra={"image": True, "upload_to": "photos"})
    token: UUID
    moment: datetime
    day: date
    clock: time
    span: timedelta
    blob: bytes
    mapping: dict
    sequence: list
    pair: tuple
    bag: set
    anything: Any
    words: list[str]
    letter: Literal["A", "B"]
    number: Literal[1, 2, 3]
    colour: Colour
    level: Level
    maybe: int | None
    owner: "User"
    editor: "User | None" = None
    parent: "Row | None" = None
    tags: list["Tag"]
    subject: "User | Tag"
    subjects: "list[User | Tag]"


class User(BaseModel):
    id: int | None = Field(default=None, title="ID")
    email: EmailStr = Field(title="Email")
    name: str = Field(title="Name", max_length=120)
    bio: str = Field(title="Bio")
    settings: dict = Field(title="Settings")


class Tag(BaseModel):
    label: str
