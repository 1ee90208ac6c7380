"""Models that are hard to keep, and what must become of their documents."""

from datetime import datetime, timedelta
from decimal import Decimal
from typing import Annotated, Any, Literal
from uuid import UUID

from pydantic import AnyUrl, BaseModel, ConfigDict, Field, SecretStr
from typing_extensions import NotRequired, TypedDict


class Item(BaseModel):
    id: str = Field(max_length=9)
    size: int = 0


class Basket(BaseModel):
    maybe: list[Item] | None = None
    items: list[Item] = []
    first: Item | None = None
    usual: Item = Item(id="usual", size=3)


class Short(BaseModel):
    name: str


class Long(BaseModel):
    name: str
    rank: int | None = None


class Choice(BaseModel):
    number: int | float = 0
    code: int | str = 0
    word: Literal["a"] | str = "a"
    either: Short | Long | None = None
    counts: dict[str, int] = {}
    count: int = 0


Unsigned = Annotated[int, Field(ge=0, le=2**64 - 1)]


class Digest(BaseModel):
    own: Unsigned = 1
    parts: list[Unsigned | str] = []
    huge: int = Field(0, gt=-(2**128), lt=2**128)


class Headers(TypedDict):
    kind: Annotated[str, Field(alias="Content-Type")]
    tag: NotRequired[str | None]


class Open(BaseModel):
    model_config = ConfigDict(extra="allow")

    note: str = Field("", alias="extra")
    headers: Headers | None = None
    inner: "Open | None" = None


class Scalars(BaseModel):
    amount: Decimal = Decimal(0)
    amounts: list[Decimal] = []
    link: AnyUrl | None = None
    secret: SecretStr | None = None
    data: bytes = b""
    length: timedelta = timedelta(0)
    lengths: list[timedelta] = []
    token: UUID = UUID(int=7)
    moment: datetime | None = None
    anything: Any = None


A, B = {"id": "a", "size": 1}, {"id": "b", "size": 2}
EQUAL = ("equal", "equal")
# The class, the document, and the outcomes by default and with `--nested json --int i64`.
CASES = [
    (Basket, {"maybe": None}, EQUAL),
    (Basket, {"maybe": []}, EQUAL),
    (Basket, {"maybe": [B, A, A]}, EQUAL),
    (Basket, {"items": [A, B], "first": A}, EQUAL),
    (Basket, {"items": [B, A]}, ("listed", "equal")),
    (Basket, {"items": [A, A]}, ("refused", "equal")),
    (Basket, {"items": [A], "first": {**A, "size": 2}}, ("refused", "equal")),
    (Choice, {"number": 1, "code": "1", "word": "b"}, EQUAL),
    (Choice, {"number": 1.0, "code": 1}, EQUAL),
    (Choice, {"number": 1e16}, EQUAL),
    (Choice, {"number": 2**40, "code": 2**40, "counts": {"a": 2**40}}, EQUAL),
    (Choice, {"count": 2**40}, ("listed", "equal")),
    (Choice, {"either": {"name": "x"}}, EQUAL),
    (Choice, {"either": {"name": "x", "rank": 1}}, EQUAL),
    (Choice, {"either": {"name": "x", "rank": None}}, EQUAL),
    (Digest, {"own": 2**63 - 1, "parts": [2**64 - 1, "1"], "huge": -(2**31)}, EQUAL),
    # Only MariaDB has an unsigned column.
    (Digest, {"own": 2**63}, ("refused or equal", "refused or equal")),
    (Digest, {"huge": 2**64}, ("listed", "listed")),
    (Open, {"extra": "own", "note": 1, "extra2": [None], "none": None}, EQUAL),
    (Open, {"inner": {"extra2": "a", "inner": {"extra2": None}}}, EQUAL),
    (Open, {"headers": {"Content-Type": "a"}}, EQUAL),
    (Open, {"headers": {"Content-Type": "a", "tag": None}}, EQUAL),
    (Scalars, {"amount": "1E-12"}, ("refused", "refused")),
    (Scalars, {"amount": "12.5", "amounts": ["1E-12"]}, EQUAL),
    (Scalars, {"link": "s3://bucket/key", "secret": "hunter2"}, EQUAL),
    (Scalars, {"data": "h\u00e9\0", "length": "P1Y35DT1.5S"}, EQUAL),
    (Scalars, {"length": "-PT0.000001S", "lengths": ["P2D", "PT0S"]}, EQUAL),
    (Scalars, {"moment": "2030-01-31T09:30:00.5+05:30"}, EQUAL),
    (Scalars, {"anything": [1e300, 1.0, 2**63, "1e+16", {"": None}]}, EQUAL),
]
