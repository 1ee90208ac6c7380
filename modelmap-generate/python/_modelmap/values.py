"""Python values that are read and written in JSON as serde spells them."""

from __future__ import annotations

import base64
import dataclasses
import datetime as dt
import decimal
import ipaddress
import json
import re
import uuid
import zoneinfo
from collections.abc import Callable
from typing import Annotated, Any, TypeVar

import pydantic
from pydantic_core import core_schema

T = TypeVar("T")
UTC = dt.timezone(dt.timedelta(0))
EPOCH = dt.datetime(1970, 1, 1, tzinfo=UTC)
NANOS = 10**9
LENGTH = pydantic.TypeAdapter(dt.timedelta)
CLOCK = r"(\d\d):(\d\d):(\d\d)(?:\.(\d+))?"
MOMENT = (
    rf"(\d{{4}})-(\d\d)-(\d\d)[T ]{CLOCK}"
    r" ?(Z|[+-]\d\d:\d\d(?::\d\d)?)?(?:\[(.+)\])?"
)
SPAN = (
    r"(-?)P(?:(\d+)W)?(?:(\d+)D)?"
    r"(?:T(?:(\d+)H)?(?:(\d+)M)?(?:(\d+)(?:\.(\d+))?S)?)?"
)


@dataclasses.dataclass(frozen=True)
class Spelling:
    """Reads a value from its JSON, or from Python, and writes it as JSON."""

    read: Callable[[Any], Any]
    write: Callable[[Any], Any]
    json_type: Any = None

    def __get_pydantic_core_schema__(
        self, source: Any, handler: pydantic.GetCoreSchemaHandler
    ) -> core_schema.CoreSchema:
        shape = handler.generate_schema(self.json_type) if self.json_type else None
        return core_schema.no_info_before_validator_function(
            self.checked,
            handler(source),
            json_schema_input_schema=shape,
            serialization=core_schema.plain_serializer_function_ser_schema(
                self.write, return_schema=shape, when_used="json"
            ),
        )

    def checked(self, value: Any) -> Any:
        try:
            return self.read(value)
        except (ArithmeticError, LookupError, TypeError) as error:
            # Pydantic turns only a ValueError into a ValidationError.
            raise ValueError(f"cannot read {value!r}: {error!r}") from error


def parsed(parse: Callable[[str], Any], write: Callable[[Any], str] = str) -> Spelling:
    return Spelling(lambda v: parse(v) if isinstance(v, str) else v, write)


def address(parse: Callable[[str], Any]) -> Any:
    """Pydantic's own address types take an integer, or in JSON only a string."""
    checked = Spelling(lambda value: parse(str(value)), str, str)
    return pydantic.GetPydanticSchema(
        lambda _, handler: checked.__get_pydantic_core_schema__(Any, handler)
    )


def groups(pattern: str, text: str, what: str) -> tuple[Any, ...]:
    if match := re.fullmatch(pattern, text):
        return match.groups()
    raise ValueError(f"expected {what}")


def whole(*numbers: Any) -> list[int]:
    if any(type(number) is not int for number in numbers):
        raise ValueError("expected integers")
    return list(numbers)


def micros(fraction: str | None) -> int:
    return int((fraction or "").ljust(6, "0")[:6])


def from_nanos(nanos: int) -> dt.timedelta:
    length = dt.timedelta(microseconds=abs(nanos) // 1000)
    return -length if nanos < 0 else length


def to_nanos(length: dt.timedelta) -> int:
    return length // dt.timedelta(microseconds=1) * 1000


def read_date(value: Any) -> Any:
    if isinstance(value, list):
        year, day = whole(*value)
        date = dt.date(year, 1, 1) + dt.timedelta(day - 1)
        if date.year != year:
            raise ValueError(f"{year} has no day {day}")
        return date
    return dt.date.fromisoformat(value) if isinstance(value, str) else value


def date_parts(value: dt.date) -> list[int]:
    return [value.year, value.timetuple().tm_yday]


def read_time(value: Any) -> Any:
    if isinstance(value, list):
        hour, minute, second, nanos = whole(*value)
        return dt.time(hour, minute, second, nanos // 1000)
    if isinstance(value, str):
        hours, minutes, seconds, fraction = groups(CLOCK, value, "a time")
        return dt.time(int(hours), int(minutes), int(seconds), micros(fraction))
    return value


def time_parts(value: dt.time | dt.datetime) -> list[int]:
    return [value.hour, value.minute, value.second, value.microsecond * 1000]


def fixed_zone(text: str) -> dt.tzinfo:
    numbers = [int(text[0] + part) for part in text[1:].split(":") if part]
    return offset_zone(*numbers)


def offset_zone(hours: int = 0, minutes: int = 0, seconds: int = 0) -> dt.tzinfo:
    return dt.timezone(dt.timedelta(hours=hours, minutes=minutes, seconds=seconds))


def read_moment(value: Any) -> Any:
    if isinstance(value, list):
        zone = offset_zone(*whole(*value[6:])) if value[6:] else None
        return dt.datetime.combine(read_date(value[:2]), read_time(value[2:6]), zone)
    if not isinstance(value, str):
        return value
    *parts, fraction, offset, name = groups(MOMENT, value, "a date and a time")
    year, month, day, hour, minute, second = map(int, parts)
    zone = fixed_zone(offset) if offset else None
    moment = dt.datetime(year, month, day, hour, minute, second, micros(fraction), zone)
    if name and name[0] not in "+-":
        return moment.astimezone(zoneinfo.ZoneInfo(name))
    return moment


def aware(value: Any) -> Any:
    """A timestamp without a zone counts as UTC."""
    if isinstance(value, dt.datetime) and value.tzinfo is None:
        return value.replace(tzinfo=UTC)
    return value


def naive(value: Any) -> Any:
    if isinstance(value, dt.datetime):
        return aware(value).astimezone(UTC).replace(tzinfo=None)
    return value


def read_aware(value: Any) -> Any:
    moment = read_moment(value)
    if moment is not value and moment.tzinfo is None:
        raise ValueError("expected an offset, such as Z")
    return aware(moment)


def read_naive(value: Any) -> Any:
    moment = read_moment(value)
    if moment is not value and moment.tzinfo is not None:
        raise ValueError("expected no offset")
    return naive(moment)


def write_aware(value: dt.datetime) -> str:
    text: str = aware(value).isoformat()
    return text.replace("+00:00", "Z")


def write_zoned(value: dt.datetime) -> str:
    text: str = aware(value).isoformat()
    offset = text[len(value.replace(tzinfo=None).isoformat()) :]
    name = getattr(value.tzinfo, "key", offset)
    return f"{text}[{name}]"


def moment_parts(value: dt.datetime) -> list[int]:
    moment = naive(value)
    return date_parts(moment) + time_parts(moment)


def offset_parts(value: dt.datetime) -> list[int]:
    offset = int((value.utcoffset() or dt.timedelta(0)).total_seconds())
    sign, size = (-1 if offset < 0 else 1), abs(offset)
    zone = [sign * part for part in (size // 3600, size // 60 % 60, size % 60)]
    return date_parts(value) + time_parts(value) + zone


def since_epoch(unit: int) -> Spelling:
    """A timestamp as a count of `unit` nanoseconds."""
    return Spelling(
        lambda v: EPOCH + from_nanos(v * unit) if type(v) is int else aware(v),
        lambda v: to_nanos(aware(v) - EPOCH) // unit,
        int,
    )


def counted(seconds: str, nanos: str, start: Any) -> Spelling:
    """The standard library's way: the seconds and nanoseconds since `start`."""

    def read(value: Any) -> Any:
        if isinstance(value, dict):
            long, short = whole(value[seconds], value[nanos])
            value = start + from_nanos(long * NANOS + short)
        if aware(value) < start:
            raise ValueError(f"Rust's type holds nothing before {start}")
        return aware(value)

    def write(value: Any) -> dict[str, int]:
        long, short = divmod(to_nanos(aware(value) - start), NANOS)
        return {seconds: long, nanos: short}

    return Spelling(read, write, dict[str, int])


def read_pair(value: Any) -> Any:
    if isinstance(value, str):
        sign, seconds, fraction = groups(r"(-?)(\d+)\.(\d+)", value, "seconds")
        length = dt.timedelta(seconds=int(seconds), microseconds=micros(fraction))
        return -length if sign else length
    if isinstance(value, list):
        seconds, nanos = whole(*value)
        return from_nanos(seconds * NANOS + nanos)
    return value


def floored_pair(value: dt.timedelta) -> list[int]:
    return list(divmod(to_nanos(value), NANOS))


def signed_pair(value: dt.timedelta) -> list[int]:
    sign = -1 if value < dt.timedelta(0) else 1
    return [sign * part for part in floored_pair(abs(value))]


def read_span(text: str) -> dt.timedelta:
    sign, *parts, fraction = groups(SPAN, text, "a duration without years or months")
    weeks, days, hours, minutes, seconds = (int(part or 0) for part in parts)
    length = dt.timedelta(days, seconds, micros(fraction), 0, minutes, hours, weeks)
    return -length if sign else length


def write_span(value: dt.timedelta) -> str:
    """In hours, since jiff's `SignedDuration` reads no days."""
    seconds, nanos = floored_pair(abs(value))
    sign = "-" if value < dt.timedelta(0) else ""
    rest = f"{seconds % 60}.{nanos:09}".rstrip("0").rstrip(".")
    return f"{sign}PT{seconds // 3600}H{seconds // 60 % 60}M{rest}S"


def read_decimal(value: Any) -> Any:
    return decimal.Decimal(str(value)) if type(value) in (str, int, float) else value


def write_decimal(value: decimal.Decimal) -> str:
    """Without an exponent, unless a short text would then fill the memory."""
    return f"{value:f}" if abs(value.adjusted()) < 1000 else str(value)


def read_bytes(value: Any) -> Any:
    return bytes(whole(*value)) if isinstance(value, list) else value


def encoded(decode: Callable[[str], bytes], encode: Callable[[bytes], str]) -> Spelling:
    return Spelling(lambda v: decode(v) if isinstance(v, str) else v, encode, str)


def unmasked(value: Any) -> Any:
    if value in ("*" * 10, b"*" * 10):
        raise ValueError("this is the mask of a secret; send its `get_secret_value()`")
    return value


def read_base64(text: str) -> bytes:
    return base64.b64decode(text + "=" * (-len(text) % 4), b"-_", validate=True)


def write_base64(value: bytes) -> str:
    return base64.urlsafe_b64encode(value).decode()


def read_length(value: Any) -> Any:
    """Pydantic reads a duration as ISO 8601 or as seconds, whichever it writes."""
    return LENGTH.validate_python(value) if type(value) in (str, int, float) else value


def write_length(value: dt.timedelta) -> Any:
    return LENGTH.dump_python(value, mode="json")


def read_key(value: Any) -> Any:
    return json.loads(value) if isinstance(value, str) else value


def non_zero(value: int) -> int:
    if value == 0:
        raise ValueError("expected a number other than zero")
    return value


def signed(bits: int) -> Any:
    return pydantic.Field(ge=-(2 ** (bits - 1)), le=2 ** (bits - 1) - 1)


def unsigned(bits: int) -> Any:
    return pydantic.Field(ge=0, le=2**bits - 1)


I8 = Annotated[int, signed(8)]
I16 = Annotated[int, signed(16)]
I32 = Annotated[int, signed(32)]
I64 = Annotated[int, signed(64)]
U8 = Annotated[int, unsigned(8)]
U16 = Annotated[int, unsigned(16)]
U32 = Annotated[int, unsigned(32)]
U64 = Annotated[int, unsigned(64)]
NonZero = Annotated[T, pydantic.AfterValidator(non_zero)]
# The key of a map, which JSON holds as a string.
Key = Annotated[T, pydantic.BeforeValidator(read_key)]
# A tuple, which JSON holds as a list.
Lax = Annotated[T, pydantic.Strict(False)]

Char = Annotated[str, pydantic.Field(min_length=1, max_length=1)]
Bytes = Annotated[bytes, Spelling(read_bytes, list, list[U8])]
Uuid = Annotated[uuid.UUID, parsed(uuid.UUID)]
Ipv4 = Annotated[ipaddress.IPv4Address, address(ipaddress.IPv4Address)]
Ipv6 = Annotated[ipaddress.IPv6Address, address(ipaddress.IPv6Address)]
Ip = Annotated[
    ipaddress.IPv4Address | ipaddress.IPv6Address, address(ipaddress.ip_address)
]
Decimal = Annotated[decimal.Decimal, Spelling(read_decimal, write_decimal, str)]
FloatDecimal = Annotated[decimal.Decimal, Spelling(read_decimal, float, float)]

Date = Annotated[dt.date, parsed(read_date)]
Time = Annotated[dt.time, parsed(read_time)]
DateTime = Annotated[dt.datetime, Spelling(read_aware, write_aware)]
NaiveDateTime = Annotated[
    dt.datetime, Spelling(read_naive, lambda value: naive(value).isoformat())
]
ZonedDateTime = Annotated[dt.datetime, Spelling(read_aware, write_zoned, str)]
SystemTime = Annotated[
    dt.datetime, counted("secs_since_epoch", "nanos_since_epoch", EPOCH)
]
UnixSeconds = Annotated[dt.datetime, since_epoch(NANOS)]
UnixMilliseconds = Annotated[dt.datetime, since_epoch(10**6)]
UnixMicroseconds = Annotated[dt.datetime, since_epoch(1000)]
UnixNanoseconds = Annotated[dt.datetime, since_epoch(1)]
Duration = Annotated[dt.timedelta, counted("secs", "nanos", dt.timedelta(0))]
TimeDelta = Annotated[dt.timedelta, Spelling(read_pair, floored_pair, list[int])]
Span = Annotated[dt.timedelta, parsed(read_span, write_span)]

# The `time` crate writes text or lists, by a cargo feature, and always reads lists.
DateParts = Annotated[dt.date, Spelling(read_date, date_parts, list[int])]
TimeParts = Annotated[dt.time, Spelling(read_time, time_parts, list[int])]
NaiveParts = Annotated[dt.datetime, Spelling(read_naive, moment_parts, list[int])]
UtcParts = Annotated[
    dt.datetime, Spelling(lambda v: aware(read_naive(v)), moment_parts, list[int])
]
OffsetParts = Annotated[dt.datetime, Spelling(read_aware, offset_parts, list[int])]
DurationParts = Annotated[dt.timedelta, Spelling(read_pair, signed_pair, list[int])]

# As Pydantic writes them, and so the modules of `modelmap::pydantic`.
Utf8 = Annotated[bytes, encoded(str.encode, bytes.decode)]
Secret = Annotated[str, pydantic.AfterValidator(unmasked)]
SecretUtf8 = Annotated[Utf8, pydantic.AfterValidator(unmasked)]
Base64 = Annotated[bytes, encoded(read_base64, write_base64)]
Hex = Annotated[bytes, encoded(bytes.fromhex, bytes.hex)]
Iso8601 = Annotated[dt.timedelta, Spelling(read_length, write_length)]
Seconds = Annotated[
    dt.timedelta, Spelling(read_length, dt.timedelta.total_seconds, float)
]
