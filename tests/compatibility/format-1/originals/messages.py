import datetime
import enum

from pydantic import BaseModel, Field


class Kind(enum.Enum):
    TALK = "talk"
    WORKSHOP = "workshop"


class Speaker(BaseModel):
    id: int
    full_name: str = Field(max_length=40, alias="fullName")


class Event(BaseModel):
    """Something to attend."""

    kind: Kind = Kind.TALK
    seats: int = Field(default=10, ge=1, le=500)
    day: datetime.date | None = None
    speakers: list[Speaker]
    tags: list[str] = []
