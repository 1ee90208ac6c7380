"""Models whose JSON serde would not read or write as Pydantic does, unless it is told to."""

import dataclasses
import enum
from datetime import date, datetime, timedelta
from decimal import Decimal
from typing import Annotated, Any, Generic, Literal, TypeVar
from uuid import UUID

from pydantic import (
    AnyUrl,
    BaseModel,
    ConfigDict,
    Field,
    SecretBytes,
    SecretStr,
)
from pydantic.alias_generators import to_camel
from typing_extensions import NotRequired, TypedDict

T = TypeVar("T")


class Plain(BaseModel):
    data: bytes = b"hi"
    maybe: bytes | None = None
    chunks: dict[str, list[bytes]] = {"a": [b"x"]}
    length: timedelta = timedelta(days=400)
    pair: tuple[str, timedelta] | None = None
    amount: Decimal = Decimal("1E-3")
    amounts: list[Decimal] = []
    word: SecretStr | None = None
    key: SecretBytes | None = None
    moments: list[datetime] = []


class InBase64(BaseModel):
    model_config = ConfigDict(
        ser_json_bytes="base64", val_json_bytes="base64", ser_json_timedelta="float"
    )

    data: bytes = b"\xfb\xff"
    lengths: list[timedelta] = [timedelta(seconds=1.5)]


class InHex(BaseModel):
    model_config = ConfigDict(
        ser_json_bytes="hex", val_json_bytes="hex", url_preserve_empty_path=True
    )

    data: bytes
    site: AnyUrl | None = None


class Small(BaseModel):
    name: str


class Large(BaseModel):
    name: str
    size: int | None = None


class Anything(BaseModel, extra="allow"):
    name: str


class HoldsSmall(BaseModel):
    inner: list[Small]


class HoldsLarge(BaseModel):
    inner: list[Large]


class Nullable(BaseModel):
    note: str | None


class Blank(BaseModel):
    other: int = 0


class First(BaseModel):
    version: Literal[1]


class Second(BaseModel):
    version: Literal[2]


class Tone(enum.Enum):
    LOUD = "loud"


class Toned(BaseModel):
    tone: Tone


class Worded(BaseModel):
    tone: str


class Unions(BaseModel):
    most: Small | Large | None = None
    declared: Anything | Large | None = None
    deep: HoldsSmall | HoldsLarge | None = None
    lists: list[Small] | list[Large] | None = None
    required: Nullable | Blank | None = None
    numbered: Annotated[First | Second, Field(discriminator="version")] | None = None
    exact: Toned | Worded | None = None
    leftmost: Annotated[Small | Large, Field(union_mode="left_to_right")] | None = None
    number: float | int | None = None
    day: date | str | None = None
    keyed: dict[int, str] | str | None = None
    sequence: Small | list[str] | None = None
    mixed: Literal[1, "a", False] | None = None
    word: Literal["a"] | str = "a"


class Header(TypedDict):
    content_type: Annotated[str, Field(alias="Content-Type")]
    max_age: NotRequired[int | None]
    raw_value: NotRequired[Any]


@dataclasses.dataclass
class Corner:
    top_left: int = 0


class Keys(BaseModel):
    model_config = ConfigDict(extra="allow", alias_generator=to_camel)

    header: Header | None = None
    corner: Corner | None = None
    never_null: int = None


class Labels(TypedDict, extra_items=int):
    name: str


class Crate(BaseModel, Generic[T]):
    content: T


class Defaults(BaseModel):
    token: UUID = UUID(int=7)
    large: Large = Large(name="usual", size=2**40)
    made: Blank = Field(default_factory=Blank)
    member: Small | Large = Field(default_factory=lambda: Large(name="b"))
    several: list[Small] | None = [Small(name="a")]
    names: list[str] = Field(default_factory=list[str])
    crate: Crate | None = None
    labels: Labels = {"name": "a", "other": 1}


class Unfit(BaseModel):
    word: str = Field(pattern=r"^\p{L}+$", max_length=9)
    xmin: float


class CustomerSubscriptionScheduleRenewalSettings(BaseModel):
    automatic_payment_method_configurations: list[Small]
    automatic_payment_method_configurations_before: list[Small]
    the_party_that_is_liable_for_the_tax_of_each_renewal_of_this_schedule: Small


class ANameThatLeavesNoRoomForTheColumnsOfItsJoinTableInPostgreSQLAtAll(BaseModel):
    peers: list["ANameThatLeavesNoRoomForTheColumnsOfItsJoinTableInPostgreSQLAtAll"]
