"""Which values each scalar type reads.

A test may raise. Of text it takes the usual spellings, and no odd ones.
"""

from __future__ import annotations

import calendar
import datetime as dt
import decimal
import encodings.idna
import ipaddress
import math
import re
import struct
import unicodedata
import urllib.parse
import uuid
from collections.abc import Callable
from typing import Any

from .nodes import MAX_DEPTH, TOO_DEEP, Check, Problem, Test

UTC = dt.timezone(dt.timedelta(0))
I64, U64, NANOS = 2**63 - 1, 2**64 - 1, 10**9
DATE = r"(?P<year>\d{4}|[+-]\d{4,6})-(?P<month>\d\d)-(?P<day>\d\d)"
CLOCK = r"(?:[01]\d|2[0-3]):[0-5]\d"
TIME = rf"{CLOCK}:(?:[0-5]\d|60)(?:\.\d{{1,9}})?"
SHORT_TIME = rf"(?:{TIME}|{CLOCK})"
OFFSET = rf"[+-]{CLOCK}"
JIFF_DATE = r"(?!-0+-)(?=\d{4}-|[+-]\d{6}-)" + DATE
TIME_DATE = r"(?=-?\d{4}-)" + DATE
TIME_TIME = rf"{CLOCK}:[0-5]\d\.\d{{1,9}}"
HOURS = r"(?:T(?=\d)(?:\d{1,18}H)?(?:\d{1,18}M)?(?:\d{1,18}(?:\.\d{1,9})?S)?)"
DAYS = r"(?:\d+Y)?(?:\d+M)?(?:\d+W)?(?:\d+D)?"
HEX = "[0-9a-fA-F]"
HYPHENATED = rf"{HEX}{{8}}(?:-{HEX}{{4}}){{3}}-{HEX}{{12}}"
UUID = rf"{HEX}{{32}}|(?:urn:uuid:)?{HYPHENATED}|\{{{HYPHENATED}\}}"
NUMBER = re.compile(r"[+-]?(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d{1,9})?", re.ASCII)
NOT_IN_HOST = re.compile(r"[\0\t\n\r #/:<>?@\[\\\]^|]")
NOT_IN_DOMAIN = re.compile(r"[\0- #/:<>?@\[\\\]^|%\x7f]")
SURROGATE = re.compile(r"[\ud800-\udfff]")


def is_string(value: Any) -> bool:
    return isinstance(value, str) and (value.isascii() or not SURROGATE.search(value))


def is_number(value: Any) -> bool:
    return type(value) in (int, float) and math.isfinite(value)


def as_f32(value: float) -> float:
    near: float = struct.unpack("<f", struct.pack("<f", float(value)))[0]
    return near


def _text(pattern: str, years: int = 9999) -> Test:
    match = re.compile(pattern, re.ASCII).fullmatch

    def test(value: Any) -> bool:
        found = match(value)
        if not found or "year" not in found.re.groupindex:
            return bool(found)
        year, month, day = map(int, found.group("year", "month", "day"))
        # The calendar repeats every 400 years.
        return abs(year) <= years and bool(dt.date(2000 + year % 400, month, day))

    return test


def _integers(*ranges: tuple[int, int]) -> Test:
    return lambda value: (
        type(value) is list
        and len(value) == len(ranges)
        and all(
            type(number) is int and low <= number <= high
            for number, (low, high) in zip(value, ranges, strict=True)
        )
    )


def _dated(*rest: tuple[int, int]) -> Test:
    fit = _integers((-9999, 9999), (1, 366), *rest)
    return lambda value: fit(value) and value[1] <= 365 + calendar.isleap(value[0])


def _counted(seconds: str, nanos: str, most: int) -> Test:
    fit = _integers((0, most), (0, NANOS - 1))
    return lambda value: (
        type(value) is dict and len(value) == 2 and fit([value[seconds], value[nanos]])
    )


def as_decimal(value: Any) -> decimal.Decimal:
    if isinstance(value, str) and not NUMBER.fullmatch(value):
        raise ValueError(value)
    return decimal.Decimal(str(value))


def _is_decimal(value: Any) -> bool:
    """Whether 96 bits and 28 places hold the number without rounding."""
    _, digits, exponent = as_decimal(value).as_tuple()
    if not isinstance(exponent, int):
        return False
    whole = "".join(map(str, digits))
    kept = whole.rstrip("0")
    shift = exponent + len(whole) - len(kept) if kept else 0
    return abs(shift) <= 28 and int(kept or 0) * 10 ** max(shift, 0) < 2**96


def _is_json_decimal(value: Any) -> bool:
    if isinstance(value, str) and "e" in value.lower():
        mantissa, _, exponent = value.lower().partition("e")
        places = len(mantissa.partition(".")[2])
        if not -28 + places <= int(exponent) <= 28 or len(mantissa) > 28:
            return False
    return _is_decimal(value)


def _address(*versions: int) -> Test:
    return lambda value: (
        isinstance(value, str)
        and "%" not in value
        and ipaddress.ip_address(value).version in versions
    )


def _is_url(value: Any) -> bool:
    """The failures of the URL Standard's parser, which the url crate follows."""
    if not is_string(value):
        return False
    text = re.sub(r"^[\0- ]+|[\0- ]+\Z|[\t\n\r]", "", value)
    scheme, colon, rest = text.partition(":")
    if not colon or not re.fullmatch("[a-zA-Z][a-zA-Z0-9+.-]*", scheme):
        return False
    is_web = scheme.lower() in ("http", "https", "ws", "wss", "ftp")
    is_file = scheme.lower() == "file"
    if is_web or is_file:
        rest = rest.replace("\\", "/")
    if not is_web and not rest.startswith("//"):
        return True
    authority = re.split("[/?#]", rest.lstrip("/") if is_web else rest[2:])[0]
    if is_file:
        return bool(re.fullmatch("([a-zA-Z][:|])?", authority)) or _is_host(authority)
    found = re.fullmatch(r"(?:.*@)?(\[.*\]|[^:@]*)(?::([0-9]*))?", authority)
    if not found or int(found[2] or 0) > 65535:
        return False
    if not found[1]:
        return not is_web and not authority
    if is_web or found[1].startswith("["):
        return _is_host(found[1])
    return not NOT_IN_HOST.search(found[1])


def _is_host(host: str) -> bool:
    if host.startswith("["):
        return host.endswith("]") and bool(_address(6)(host[1:-1]))
    host = urllib.parse.unquote(host, errors="strict").replace("ß", "ss")
    host = unicodedata.normalize("NFKC", host).lower().replace("\u3002", ".")
    labels = host.split(".")
    if not host or NOT_IN_DOMAIN.search(host) or not all(map(_is_label, labels)):
        return False
    if len(labels) > 1 and not labels[-1]:
        labels.pop()
    if not re.fullmatch("[0-9]+|0x[0-9a-f]*", labels[-1]):
        return True
    if not all(re.fullmatch("0x[0-9a-f]*|0[0-7]*|[1-9][0-9]*", n) for n in labels):
        return False
    *first, last = (
        int("0" + n[2:], 16) if n[:2] == "0x" else int(n, 8 if n[0] == "0" else 10)
        for n in labels
    )
    return len(first) < 4 and max(first, default=0) < 256 > last >> 8 * (3 - len(first))


def _is_label(label: str) -> bool:
    if label.startswith("xn--"):
        label = label[4:].encode("ascii").decode("punycode")
        if label.isascii() or label != unicodedata.normalize("NFKC", label).lower():
            return False
    if label.isascii():
        return True
    kinds = [unicodedata.category(letter)[0] for letter in label]
    # This raises for a mix of directions, and for the characters that IDNA forbids.
    encodings.idna.nameprep(label)
    return kinds[0] != "M" and not {"C", "Z"} & set(kinds)


def _in_utc(value: Any) -> Any:
    return value.astimezone(UTC) if value.tzinfo else value.replace(tzinfo=UTC)


def _jiff_instant(zone: str) -> Test:
    # Its range stops a day or two short of the first and the last date.
    ends = "(?!(?:9999|[+]009999)-12-3|-009999-01-0[123])"
    return _text(f"{ends}{JIFF_DATE}[T ]{SHORT_TIME}{zone}")


def _is_jiff_duration(text: Any) -> bool:
    units = {"H": 3600, "M": 60, "S": 1}
    parts = re.findall(r"(\d+)(?:\.\d+)?([HMS])", text)
    seconds = sum(int(number) * units[unit] for number, unit in parts)
    return bool(re.fullmatch(f"-?P{HOURS}", text, re.ASCII)) and seconds <= I64


def _is_span(text: Any) -> bool:
    days = 7_304_484
    dates = {"Y": 19_998, "M": 239_976, "W": days // 7, "D": days}
    times = {"H": days * 24, "M": days * 1440, "S": days * 86400}
    return bool(re.fullmatch(f"-?P(?=.){DAYS}{HOURS}?", text, re.ASCII)) and all(
        int(number) <= most[unit]
        for part, most in zip(text.split("T"), (dates, times), strict=False)
        for number, unit in re.findall(r"(\d+)(?:\.\d+)?([A-Z])", part)
    )


def _lasts(least: dt.timedelta, most: dt.timedelta) -> Test:
    return lambda value: least <= value <= most


def _unix(per_second: int) -> Test:
    """Within the years that every crate has."""
    first, last = -377705023201 * per_second, 253402207200 * per_second
    return lambda value: type(value) is int and first <= value <= last


# What the crates' own modules for `#[serde(with)]` make of an instant.
UNIX = {
    "Unix seconds": 1,
    "Unix milliseconds": 10**3,
    "Unix microseconds": 10**6,
    "Unix nanoseconds": NANOS,
}
HMS = ((0, 23), (0, 59), (0, 59), (0, NANOS - 1))
SIGNED = _integers((-I64, I64 - 1), (1 - NANOS, NANOS - 1))
INSTANT = '"2030-01-31T09:30:00Z"'
PLAIN_INSTANT = '"2030-01-31T09:30:00"'
PARTS = "[year, day of the year, hour, minute, second, nanosecond"
DECIMAL = "a number of at most 28 digits"
CHRONO_YEARS = 262142

# By the name of the Rust type: what is expected, and its test.
EVERYWHERE: dict[str, tuple[str, Test]] = {
    "bool": ("true or false", lambda value: type(value) is bool),
    "char": ("exactly one character", lambda v: is_string(v) and len(v) == 1),
    "url::Url": ("a URL with a valid host and a port up to 65535", _is_url),
    "IpAddr": ("an IP address", _address(4, 6)),
    "Ipv4Addr": ("an IPv4 address", _address(4)),
    "Ipv6Addr": ("an IPv6 address", _address(6)),
    "bigdecimal::BigDecimal": ("a number", lambda v: as_decimal(v).is_finite()),
}
IN_JSON: dict[str, tuple[str, Test]] = {
    **EVERYWHERE,
    "String": ("text", is_string),
    "PathBuf": ("text", is_string),
    "f64": ("a number", is_number),
    "f32": ("a number within ±3.4e38", lambda v: is_number(v) and [as_f32(v)]),
    "rust_decimal::Decimal": (DECIMAL, _is_json_decimal),
    "uuid::Uuid": ("a UUID", _text(UUID)),
    "std::time::Duration": ('{"secs": 90, "nanos": 0}', _counted("secs", "nanos", U64)),
    "SystemTime": (
        '{"secs_since_epoch": 90, "nanos_since_epoch": 0}',
        _counted("secs_since_epoch", "nanos_since_epoch", I64),
    ),
    "chrono::NaiveDate": ('a date such as "2030-01-31"', _text(DATE, CHRONO_YEARS)),
    "chrono::NaiveTime": ('a time such as "09:30:00"', _text(SHORT_TIME)),
    "chrono::NaiveDateTime": (
        f"a time such as {PLAIN_INSTANT}",
        _text(f"{DATE}T{TIME}", CHRONO_YEARS),
    ),
    "chrono::DateTime": (
        f"a time such as {INSTANT}",
        _text(f"{DATE}[T ]{TIME}(?:Z|{OFFSET})", CHRONO_YEARS),
    ),
    "chrono::TimeDelta": (
        "[seconds, nanoseconds]",
        lambda v: SIGNED(v) and v[1] >= 0 and abs(v[0] * NANOS + v[1]) <= I64 * 10**6,
    ),
    "time::Date": ("[year, day of the year]", _dated()),
    "time::Time": ("[hour, minute, second, nanosecond]", _integers(*HMS)),
    "time::PlainDateTime": (f"{PARTS}]", _dated(*HMS)),
    "time::UtcDateTime": (f"{PARTS}]", _dated(*HMS)),
    "time::OffsetDateTime": (
        f"{PARTS}, and the offset's hours, minutes, seconds]",
        _dated(*HMS, (-25, 25), (-59, 59), (-59, 59)),
    ),
    "time::SignedDuration": ("[seconds, nanoseconds]", SIGNED),
    "time::Timestamp": (
        "nanoseconds since 1970",
        lambda v: type(v) is int and -377705116800 <= v // NANOS <= 253402300799,
    ),
    "rfc3339": (
        f"a time such as {INSTANT}",
        _text(rf"(?=\d){DATE}T{TIME}(?:Z|{OFFSET})"),
    ),
    **{name: (f"{name} as an integer", _unix(unit)) for name, unit in UNIX.items()},
    "jiff::civil::Date": ('a date such as "2030-01-31"', _text(JIFF_DATE)),
    "jiff::civil::Time": ('a time such as "09:30:00"', _text(SHORT_TIME)),
    "jiff::civil::DateTime": (
        f"a time such as {PLAIN_INSTANT}",
        _text(f"{JIFF_DATE}(?:[T ]{SHORT_TIME})?"),
    ),
    "jiff::Timestamp": (f"a time such as {INSTANT}", _jiff_instant(f"(?:Z|{OFFSET})")),
    "jiff::ZonedDateTime": (
        'a time such as "2030-01-31T09:30:00+01:00[Europe/Paris]"',
        _jiff_instant(rf"(?P<at>{OFFSET})\[(?:(?P=at)|[A-Za-z][\w/+-]*)\]"),
    ),
    "jiff::SignedDuration": ('a duration such as "PT2H30M"', _is_jiff_duration),
    "jiff::Span": ('a span such as "P1DT2H"', _is_span),
}
# What the `time` crate reads and writes with its feature `serde-human-readable`.
BY_FEATURE: dict[str, Test] = {
    "time::Date": _text(TIME_DATE),
    "time::Time": _text(TIME_TIME),
    "time::PlainDateTime": _text(f"{TIME_DATE} {TIME_TIME}"),
    "time::UtcDateTime": _text(f"{TIME_DATE} {TIME_TIME}"),
    "time::OffsetDateTime": _text(rf"{TIME_DATE} {TIME_TIME} {OFFSET}:[0-5]\d"),
    "time::SignedDuration": _text(r"-?\d{1,18}\.\d+"),
}
# Most databases hold a duration as microseconds in 64 bits.
LONGEST = dt.timedelta(microseconds=I64)
LONGEST_SPAN = dt.timedelta(days=7_304_484)
JIFF_END = dt.datetime(9999, 12, 30, 22, 0, 0, 999999, tzinfo=UTC)
IN_COLUMN: dict[str, tuple[str, Test]] = {
    **EVERYWHERE,
    "f32": ("a number within ±3.4e38", lambda value: [as_f32(value)]),
    "rust_decimal::Decimal": (DECIMAL, _is_decimal),
    "uuid::Uuid": ("a UUID", lambda value: uuid.UUID(str(value))),
    "std::time::Duration": (
        f"a duration from 0 to {LONGEST.days} days",
        _lasts(dt.timedelta(0), LONGEST),
    ),
    "SystemTime": ("a time from 1970 on", lambda value: _in_utc(value).year >= 1970),
    "jiff::Span": (
        f"at most {LONGEST_SPAN.days} days",
        _lasts(-LONGEST_SPAN, LONGEST_SPAN),
    ),
    **dict.fromkeys(
        ("chrono::TimeDelta", "time::SignedDuration", "jiff::SignedDuration"),
        (f"at most {LONGEST.days} days", _lasts(-LONGEST, LONGEST)),
    ),
    **dict.fromkeys(
        [name for name in IN_JSON if re.search("DateTime|Timestamp", name)],
        ("a time in the years 1 to 9999, UTC", _in_utc),
    ),
    **dict.fromkeys(
        ("jiff::Timestamp", "jiff::ZonedDateTime"),
        ("a time up to 9999-12-30 22:00 UTC", lambda v: _in_utc(v) <= JIFF_END),
    ),
}
# The scalars whose every value another reads, and means the same by.
WIDER = {
    "f32": ["f64"],
    "String": ["PathBuf"],
    "Ipv4Addr": ["IpAddr", "String"],
    "Ipv6Addr": ["IpAddr", "String"],
    "rust_decimal::Decimal": ["bigdecimal::BigDecimal"],
    **{name: ["String"] for name in ("char", "PathBuf", "url::Url", "IpAddr")},
}
EXACT_INTEGERS = {"f32": 2**24, "f64": 2**53}


def measure_of(rust: str) -> str:
    """What a type of dates or times measures, or nothing for another type."""
    patterns = {
        "an instant": "DateTime|Timestamp|SystemTime|rfc3339",
        "a duration": "Duration|Delta|Span",
        "a date": "Date",
        "a time of day": "Time",
    }
    if rust in UNIX or rust == "time::Timestamp":
        return rust if rust in UNIX else "Unix nanoseconds"
    return next((what for what, end in patterns.items() if re.search(end, rust)), "")


def passes(test: Test, value: Any) -> bool:
    try:
        return bool(test(value))
    except (ArithmeticError, AttributeError, LookupError, TypeError, ValueError):
        return False


def expecting(expected: str, test: Test) -> Check:
    reason = f"expected {expected}"
    return lambda value: None if passes(test, value) else [reason]


def _iso_duration(text: str) -> dt.timedelta:
    units = {"W": 604800, "D": 86400, "H": 3600, "M": 60, "S": 1}
    parts = re.findall(r"([\d.]+)([WDHMS])", text)
    seconds = sum(decimal.Decimal(number) * units[unit] for number, unit in parts)
    return dt.timedelta(microseconds=int(seconds * 10**6)) * (-1 if "-" in text else 1)


def _iso(text: str) -> str:
    """As Python 3.10 reads it."""
    text = re.sub(r"\.(\d+)", lambda found: f".{found[1]:0<6.6}", text)
    return text.replace("Z", "+00:00")


def instant(value: Any) -> dt.datetime:
    moment = dt.datetime.fromisoformat(_iso(str(value)))
    return moment if moment.tzinfo else moment.replace(tzinfo=UTC)


PARSERS: dict[str, Callable[[Any], Any]] = {
    "decimal": lambda value: decimal.Decimal(str(value)),
    "date": lambda value: dt.date.fromisoformat(str(value)),
    "time": lambda value: dt.time.fromisoformat(_iso(str(value))),
    "datetime": instant,
    "duration": lambda v: v if isinstance(v, dt.timedelta) else _iso_duration(v),
}


def check_any(value: Any, depth: int = 0) -> Problem | None:
    """What serde_json asks of every document."""
    if isinstance(value, dict | list):
        if depth >= MAX_DEPTH:
            return [TOO_DEEP]
        for item in [*value, *value.values()] if isinstance(value, dict) else value:
            if problem := check_any(item, depth + 1):
                return problem
    elif isinstance(value, str):
        return None if is_string(value) else ["expected text without lone surrogates"]
    elif type(value) in (int, float) and not passes(is_number, value):
        return ["expected a finite number"]
    return None


def accept(value: Any) -> None:
    return None


def unchanged(value: Any) -> Any:
    return value
