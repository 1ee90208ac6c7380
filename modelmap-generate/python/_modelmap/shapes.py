"""Judges values by a shape: the description of what a Rust type reads.

Migrations keep a copy of this file, so it imports only the standard library.

A shape is a node, and its `types` holds the nodes that have names. By its `is`:

    any      `custom` if Rust code decides what is read
    json     `of`: below it a value is serde's JSON, above it Django's Python value
    ref      `to`, a key of `types`
    option   `of`
    unit
    int      `min`, `max`, `nonzero`
    scalar   `rust`, the name of the type or of its spelling
    list     `of`, `set`, `length`, `bytes`
    tuple    `items`, `required`
    map      `key`, `of`
    struct   `fields`, `closed`, `tag`
    enum     `layout`, `tag`, `content`, `closed`, `variants`, `choices`, `parsed`
    flags    `variants`, `holder`

A field or a variant has its Rust `name`, the spelling that serde `writes`, and all
that it `reads` if those are others. A field adds `of`, `flatten`, `default` and
`omitted`. A variant adds `body`, `untagged`, `other` and `was`, its former name.
"""

from __future__ import annotations

import calendar
import contextlib
import datetime as dt
import decimal
import encodings.idna
import functools
import ipaddress
import json
import math
import re
import struct
import unicodedata
import urllib.parse
import uuid
from collections.abc import Callable, Iterable
from typing import Any

Node = dict[str, Any]
Test = Callable[[Any], Any]
Carry = Callable[[Any], Any]
# A reason, and then the steps to the value, innermost first.
Problem = list[str]
Check = Callable[[Any], Problem | None]

ANY: Node = {"is": "any"}
UNIT: Node = {"is": "unit"}
NAMELESS: Node = {"name": "", "writes": ""}
# Where a value is: in a column, in JSON, or in JSON that serde copies before it
# knows the type, as it does for `flatten` and for untagged or internal tags.
COLUMN, JSON, BUFFERED = range(3)
MAX_DEPTH = 127
TOO_DEEP = f"Rust reads JSON that is nested at most {MAX_DEPTH} deep"


class Unfit(ValueError):
    """A value that would not keep its meaning."""


def checker(shape: Node, *, sure: bool = False) -> Callable[[Any], str | None]:
    """A function that says why Rust could not read a value, or gives None.

    With `sure`, it also refuses what Rust reads only with some cargo feature.
    """
    check = _Reader(shape, sure=sure).check(shape, COLUMN)

    def reason(value: Any) -> str | None:
        try:
            problem = check(value)
        except RecursionError:
            return TOO_DEEP
        return _explain(problem) if problem else None

    return reason


def reads_all(old: Node, new: Node) -> bool:
    """Whether `new` surely reads, unchanged and alike, all that `old` stored."""
    return _Change(old, new).reads_all(old, new, set())


def rewrites(old: Node, new: Node) -> bool:
    """Whether the carrier can ever change a value."""
    change = _Change(old, new)
    change.carry(old, new)
    return change.rewrites


def carrier(old: Node, new: Node) -> Carry:
    """A function from a value of `old` to that of `new` which means the same.

    It never changes its argument, and raises `Unfit` if there is no such value.
    """
    carry, reason = _Change(old, new).carry(old, new), checker(new)

    def carried(value: Any) -> Any:
        try:
            value = carry(value)
        except _Refusal as refusal:
            raise Unfit(_explain(refusal.problem)) from None
        except RecursionError:
            raise Unfit(TOO_DEEP) from None
        if why := reason(value):
            raise Unfit(why)
        return value

    return carried


def _explain(problem: Problem) -> str:
    path = "".join(reversed(problem[1:])).removeprefix(".")
    reason = f"at {path}: {problem[0]}" if path else problem[0]
    return reason.encode(errors="backslashreplace").decode()


def _step(key: str | int) -> str:
    is_name = isinstance(key, str) and key.isidentifier()
    return f".{key}" if is_name else f"[{json.dumps(key)}]"


def _listed(values: Iterable[Any]) -> str:
    words = [json.dumps(value, ensure_ascii=False) for value in values]
    return ", ".join(words[:12] + ["..."] * (len(words) > 12))


def _reads(part: Node) -> list[Any]:
    names: list[Any] = part.get("reads", [part["writes"]])
    return names


# Scalars. A test may raise. Of text it takes the usual spellings, and no odd ones.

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


def _is_text(value: Any) -> bool:
    return isinstance(value, str) and (value.isascii() or not SURROGATE.search(value))


def _is_number(value: Any) -> bool:
    return type(value) in (int, float) and math.isfinite(value)


def _as_f32(value: float) -> float:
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


def _digits(value: Any) -> decimal.Decimal:
    if isinstance(value, str) and not NUMBER.fullmatch(value):
        raise ValueError(value)
    return decimal.Decimal(str(value))


def _is_decimal(value: Any) -> bool:
    """Whether 96 bits and 28 places hold the number without rounding."""
    _, digits, exponent = _digits(value).as_tuple()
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
    if not _is_text(value):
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
    "char": ("exactly one character", lambda v: _is_text(v) and len(v) == 1),
    "url::Url": ("a URL with a valid host and a port up to 65535", _is_url),
    "IpAddr": ("an IP address", _address(4, 6)),
    "Ipv4Addr": ("an IPv4 address", _address(4)),
    "Ipv6Addr": ("an IPv6 address", _address(6)),
    "bigdecimal::BigDecimal": ("a number", lambda v: _digits(v).is_finite()),
}
IN_JSON: dict[str, tuple[str, Test]] = {
    **EVERYWHERE,
    "String": ("text", _is_text),
    "PathBuf": ("text", _is_text),
    "f64": ("a number", _is_number),
    "f32": ("a number within ±3.4e38", lambda v: _is_number(v) and [_as_f32(v)]),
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
    "f32": ("a number within ±3.4e38", lambda value: [_as_f32(value)]),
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


def _measures(rust: str) -> str:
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


def _passes(test: Test, value: Any) -> bool:
    try:
        return bool(test(value))
    except (ArithmeticError, AttributeError, LookupError, TypeError, ValueError):
        return False


def _expecting(expected: str, test: Test) -> Check:
    reason = f"expected {expected}"
    return lambda value: None if _passes(test, value) else [reason]


def _iso_duration(text: str) -> dt.timedelta:
    units = {"W": 604800, "D": 86400, "H": 3600, "M": 60, "S": 1}
    parts = re.findall(r"([\d.]+)([WDHMS])", text)
    seconds = sum(decimal.Decimal(number) * units[unit] for number, unit in parts)
    return dt.timedelta(microseconds=int(seconds * 10**6)) * (-1 if "-" in text else 1)


def _iso(text: str) -> str:
    """As Python 3.10 reads it."""
    text = re.sub(r"\.(\d+)", lambda found: f".{found[1]:0<6.6}", text)
    return text.replace("Z", "+00:00")


def _instant(value: Any) -> dt.datetime:
    moment = dt.datetime.fromisoformat(_iso(str(value)))
    return moment if moment.tzinfo else moment.replace(tzinfo=UTC)


PARSERS: dict[str, Callable[[Any], Any]] = {
    "decimal": lambda value: decimal.Decimal(str(value)),
    "date": lambda value: dt.date.fromisoformat(str(value)),
    "time": lambda value: dt.time.fromisoformat(_iso(str(value))),
    "datetime": _instant,
    "duration": lambda v: v if isinstance(v, dt.timedelta) else _iso_duration(v),
}


def _check_any(value: Any, depth: int = 0) -> Problem | None:
    """What serde_json asks of every document."""
    if isinstance(value, dict | list):
        if depth >= MAX_DEPTH:
            return [TOO_DEEP]
        for item in [*value, *value.values()] if isinstance(value, dict) else value:
            if problem := _check_any(item, depth + 1):
                return problem
    elif isinstance(value, str):
        return None if _is_text(value) else ["expected text without lone surrogates"]
    elif type(value) in (int, float) and not _passes(_is_number, value):
        return ["expected a finite number"]
    return None


def _accept(value: Any) -> None:
    return None


def _keep(value: Any) -> Any:
    return value


class _Reader:
    """Compiles the nodes of one shape into checks."""

    def __init__(self, shape: Node, *, sure: bool = False, exact: bool = False):
        self.types: dict[str, Node] = shape.get("types", {})
        # serde also reads a struct from a list of its values. Nobody means that, so
        # it counts only where it decides which variant of an enum a value is.
        self.sure, self.exact = sure, exact
        self.named: dict[tuple[str, int], Check | None] = {}
        # Whether serde parses parts of a value that no node describes.
        self.is_unbounded = False

    def resolve(self, node: Node, *through: str) -> Node:
        """The node behind names, and inside the wrappers of the kinds `through`."""
        for _ in range(MAX_DEPTH):
            if node["is"] == "ref":
                node = self.types[node["to"]]
            elif node["is"] in through:
                node = node["of"]
            else:
                return node
        return ANY

    def check(self, node: Node, mode: int) -> Check:
        self.is_unbounded |= mode == BUFFERED
        check: Check = getattr(self, f"check_{node['is']}")(node, mode)
        return check

    def check_any(self, node: Node, mode: int) -> Check:
        self.is_unbounded = True
        return _accept

    def check_json(self, node: Node, mode: int) -> Check:
        check = self.check(node["of"], JSON)
        if self.is_unbounded:
            return lambda value: check(value) or _check_any(value)
        return check

    def check_ref(self, node: Node, mode: int) -> Check:
        key = (node["to"], mode)
        if key not in self.named:
            self.named[key] = None
            self.named[key] = self.check(self.types[node["to"]], mode)
        if check := self.named[key]:
            return check
        self.is_unbounded = True
        return lambda value: (self.named[key] or _accept)(value)

    def check_option(self, node: Node, mode: int) -> Check:
        check = self.check(node["of"], mode)
        return lambda value: None if value is None else check(value)

    def check_unit(self, node: Node, mode: int) -> Check:
        return lambda value: None if value is None else ["expected null"]

    def check_int(self, node: Node, mode: int) -> Check:
        low, high, zero = node["min"], node["max"], 0 if "nonzero" in node else None
        reason = f"expected an integer from {low} to {high}"
        reason += "" if zero is None else " that is not 0"

        def check(value: Any) -> Problem | None:
            is_integer = isinstance(value, int) and type(value) is not bool
            fits = is_integer and low <= value <= high and value != zero
            return None if fits else [reason]

        return check

    def check_scalar(self, node: Node, mode: int) -> Check:
        rust = node["rust"]
        known = (IN_COLUMN if mode == COLUMN else IN_JSON).get(rust)
        expected, test = known or ("a value", lambda value: value is not None)
        if mode == BUFFERED and rust == "time::Timestamp":
            return lambda value: [f"serde cannot read a {rust} in this place"]
        if mode != COLUMN and rust in BY_FEATURE and not self.sure:
            text = BY_FEATURE[rust]
            return _expecting(expected, lambda v: (text if type(v) is str else test)(v))
        return _expecting(expected, test)

    def check_list(self, node: Node, mode: int) -> Check:
        item, length = self.check(node["of"], mode), node.get("length")
        reason = "expected a list" + ("" if length is None else f" of {length} items")

        def check(value: Any) -> Problem | None:
            if not isinstance(value, list) or length not in (None, len(value)):
                return None if "bytes" in node and _is_text(value) else [reason]
            for index, one in enumerate(value):
                if problem := item(one):
                    return [*problem, _step(index)]
            return None

        return check

    def check_tuple(self, node: Node, mode: int) -> Check:
        items = [self.check(item, mode) for item in node["items"]]
        least = node.get("required", len(items))

        def check(value: Any) -> Problem | None:
            if not isinstance(value, list) or not least <= len(value) <= len(items):
                return [f"expected a list of {len(items)} items"]
            for index, one in enumerate(value):
                if problem := items[index](one):
                    return [*problem, _step(index)]
            return None

        return check

    def is_spelt_key(self, node: Node) -> bool:
        """Whether a key of this type is the JSON of a number or a boolean, as text."""
        node = self.resolve(node, "option")
        if node.get("layout") == "value":
            return not all(isinstance(one["writes"], str) for one in node["variants"])
        is_scalar = node.get("rust") in ("bool", "f32", "f64", "time::Timestamp")
        return is_scalar or node["is"] in ("int", "flags")

    def check_map(self, node: Node, mode: int) -> Check:
        key, item = self.check(node["key"], mode), self.check(node["of"], mode)
        parse = _key if self.is_spelt_key(node["key"]) and mode == JSON else _keep

        def check(value: Any) -> Problem | None:
            if not isinstance(value, dict):
                return ["expected an object"]
            for name, one in value.items():
                if problem := key(parse(name)):
                    return [f"as the key, {problem[0]}", _step(name)]
                if problem := item(one):
                    return [*problem, _step(name)]
            return None

        return check

    def check_struct(self, node: Node, mode: int) -> Check:
        keyed = [one for one in node["fields"] if "flatten" not in one and _reads(one)]
        fields = [
            (_reads(one), self.check(one["of"], mode), "default" in one)
            for one in keyed
        ]
        known = {key for one in keyed for key in _reads(one)}
        flat = [self.flattened(one["of"]) for one in node["fields"] if "flatten" in one]
        is_closed, as_list = "closed" in node, None
        if self.exact and not flat and any(node is one for one in self.types.values()):
            needed = [n + 1 for n, one in enumerate(keyed) if "default" not in one]
            items = [one["of"] for one in keyed]
            row = {"items": items, "required": max(needed, default=0)}
            as_list = self.check_tuple(row, mode)

        def check(value: Any) -> Problem | None:
            if not isinstance(value, dict):
                return as_list(value) if as_list else ["expected an object"]
            if not _is_text("".join(value)):
                return _check_any(value)
            for keys, field, has_default in fields:
                found = None
                for key in keys:
                    if key not in value:
                        continue
                    if found is not None:
                        return [f"{_listed([found, key])} are two names of one field"]
                    found = key
                    if problem := field(value[key]):
                        return [*problem, _step(key)]
                if found is None and not has_default:
                    remedy = "add it, or give the Rust field `#[serde(default)]`"
                    return [f"the key {_listed(keys[:1])} is missing; {remedy}"]
            if flat or is_closed:
                rest = {key: one for key, one in value.items() if key not in known}
                for take in flat:
                    if problem := take(rest):
                        return problem
                if is_closed and rest:
                    return [f"the Rust type has no field for {_listed(rest)}"]
            return None

        return check

    def flattened(self, node: Node) -> Check:
        """Checks the keys that a struct has left, and takes out those that it uses."""
        inner = self.resolve(node, "option")
        is_optional = self.resolve(node)["is"] == "option"
        if inner["is"] == "unit":
            return _accept
        names, view = self.claims(inner), self.view(inner)
        # A name, since a struct may hold itself.
        check = self.check(node["of"] if node["is"] == "option" else node, BUFFERED)

        def take(rest: dict[str, Any]) -> Problem | None:
            own = view(rest)
            for key in list(own) if names is not None or "custom" in inner else ():
                del rest[key]
            return None if is_optional else check(own)

        return take

    def claims(self, node: Node) -> set[str] | None:
        """The keys that a flattened value takes, unless it looks at all of them."""
        parts = node.get("fields") or node.get("variants") or []
        is_keyed = node["is"] == "struct" or node.get("layout") == "external"
        if any("flatten" in one or "untagged" in one for one in parts):
            return None
        if node.get("layout") == "adjacent":
            return {node["tag"], node["content"]}
        return {key for one in parts for key in _reads(one)} if is_keyed else None

    def view(self, node: Node) -> Callable[[dict[str, Any]], dict[str, Any]]:
        """What a flattened value sees of the keys that its struct has left."""
        names, most = self.claims(node), 1 if node.get("layout") == "external" else None
        if names is None:
            return dict
        return lambda rest: dict([p for p in rest.items() if p[0] in names][:most])

    def check_flags(self, node: Node, mode: int) -> Check:
        if "holder" in node:
            return self.check(node["holder"], mode)
        bits = [one["writes"] for one in node["variants"]]
        unknown = ~sum(bits)

        def test(value: Any) -> bool:
            return type(value) is not bool and not _unpacked(value) & unknown

        return _expecting(f"a sum of the flags {_listed(bits)}", test)

    def check_enum(self, node: Node, mode: int) -> Check:
        split = self.splitter(node, mode)
        return lambda value: split(value)[2]

    def splitter(self, node: Node, mode: int) -> Callable[[Any], tuple[Any, Any, Any]]:
        """Gives a value's variant, what the variant holds, and the problem if any."""
        layout, tag, content = node["layout"], node.get("tag"), node.get("content")
        variants = [one for one in node["variants"] if _reads(one)]
        loose = [one for one in variants if _is_untagged(node, one)]
        tagged = [one for one in variants if not _is_untagged(node, one)]
        inner = BUFFERED if loose or layout == "internal" else mode
        checks = {id(one): self.check(one.get("body", UNIT), inner) for one in variants}
        parse = PARSERS.get(node.get("parsed", ""), _keep)
        by_name = {parse(name): one for one in tagged[::-1] for name in _reads(one)}
        other = next((one for one in tagged if "other" in one), None)
        expected = f"expected one of {_listed(_reads(one)[0] for one in tagged)}"
        is_signed = any(type(name) is int and name < 0 for name in by_name)

        def by_value(value: Any) -> tuple[Any, Any, Any]:
            with contextlib.suppress(ArithmeticError, KeyError, TypeError, ValueError):
                variant = by_name[parse(_unpacked(value, is_signed))]
                kinds = (type(value), type(variant["writes"]))
                if mode == COLUMN or kinds[0] is kinds[1] or kinds == (int, float):
                    return variant, None, None
            return None, None, [expected]

        def by_tag(value: Any) -> tuple[Any, Any, Any]:
            name, held, steps = value, None, []
            if tag is not None:
                if not isinstance(value, dict) or tag not in value:
                    return None, None, [f'expected an object with the key "{tag}"']
                name, steps = value[tag], [_step(tag)]
            elif isinstance(value, dict) and len(value) == 1:
                [(name, held)] = value.items()
            variant = by_name.get(name, other) if isinstance(name, str) else None
            if variant is None:
                return None, None, [expected, *steps]
            body = self.resolve(variant["body"]) if "body" in variant else None
            if layout == "internal":
                rest = {key: one for key, one in value.items() if key != tag}
                held = None if not body or (body["is"] == "unit" and not rest) else rest
                steps = []
            elif layout == "adjacent":
                if "closed" in node and value.keys() - {tag, content}:
                    return variant, None, [f"expected only {_listed([tag, content])}"]
                if body and body["is"] != "option" and content not in value:
                    return variant, None, [f'the key "{content}" is missing']
                held, steps = value.get(content), [_step(content or "")]
            elif body and name is value:
                return variant, None, [f'expected an object with the key "{name}"']
            else:
                steps = [_step(name)] if body else []
            problem = checks[id(variant)](held)
            return variant, held, problem and problem + steps

        def by_trial(value: Any) -> tuple[Any, Any, Any]:
            if tagged and not (found := by_tag(value))[2]:
                return found
            for variant in loose:
                if not checks[id(variant)](value):
                    return variant, value, None
            names = ", ".join(one["name"] for one in variants)
            return None, None, [f"it fits none of the variants {names}"]

        return by_value if layout == "value" else by_trial if loose else by_tag

    def unfold(self, node: Node, depth: int = 0) -> tuple[list[Node], list[Node]]:
        """A struct's fields with those of flattened structs, and its other flattened."""
        keyed: list[Node] = []
        flat: list[Node] = []
        for field in node["fields"]:
            inner = self.resolve(field["of"])
            if "flatten" not in field:
                keyed += [{**field, "depth": depth}] if _reads(field) else []
            elif inner["is"] == "struct" and depth < MAX_DEPTH:
                more = self.unfold(inner, depth + 1)
                keyed, flat = keyed + more[0], flat + more[1]
            else:
                flat.append(field)
        return keyed, flat

    def json_types(self, node: Node) -> set[type]:
        """Every type of JSON value that the node may read."""
        node = self.resolve(node)
        is_text = node.get("rust") in ("String", "char", "PathBuf", "url::Url")
        simple: dict[Any, set[type]] = {
            "int": {int},
            "unit": {type(None)},
            "bool": {bool},
            "f32": {int, float},
            "f64": {int, float},
            "tuple": {list},
            "list": {list, str} if "bytes" in node else {list},
            "map": {dict},
            "struct": {dict, list},
        }
        every = {int, float, bool, str, list, dict, type(None)}
        return {str} if is_text else simple.get(node.get("rust", node["is"]), every)


def _key(text: Any) -> Any:
    """The number or the boolean that a map's key spells, or else the key."""
    with contextlib.suppress(TypeError, ValueError):
        if re.fullmatch(r"true|false|(?!-0\Z)-?[0-9][0-9.eE+-]*", text):
            return json.loads(text)
    return text


def _unpacked(value: Any, is_signed: bool = False) -> Any:
    """An integer that no integer column holds is stored as bytes."""
    if isinstance(value, bytes | memoryview):
        return int.from_bytes(value, "big", signed=is_signed)
    return value


def _is_untagged(enum: Node, variant: Node) -> bool:
    return enum["layout"] == "untagged" or "untagged" in variant


def _holds_data(value: Any) -> bool:
    return value is not None and value not in ("", [], {})


def _namesakes(old: list[Node], new: list[Node]) -> tuple[dict[str, Node], list[Node]]:
    """The new part for each old name, and the new parts that have no old one."""
    before = {one["name"]: one for one in old}
    # A former name that the old shape gave too is of an earlier change.
    heirs = {
        one["was"]: one
        for one in new
        if one.get("was") in before
        and before.get(one["name"], {}).get("was") != one["was"]
    }
    taken = {id(one) for one in heirs.values()}
    for one in new:
        if id(one) not in taken and one["name"] in before.keys() - heirs.keys():
            heirs[one["name"]] = one
            taken.add(id(one))
    return heirs, [one for one in new if id(one) not in taken]


def _successors(old: list[Node], new: list[Node]) -> dict[str, Node]:
    """As `_namesakes`, or else by a spelling that is a new part's, or an alias."""
    heirs, fresh = _namesakes(old, new)
    for part in old:
        spelt = part["writes"]
        # That two variants have one number says nothing of what they mean.
        if part["name"] in heirs or not isinstance(spelt, str):
            continue
        for one in new:
            is_alias = spelt in _reads(one)[1:]
            if is_alias or (spelt in _reads(one) and any(one is f for f in fresh)):
                heirs.setdefault(part["name"], one)
    return heirs


class _Refusal(Exception):
    def __init__(self, reason: str, *steps: str):
        self.problem = [reason, *steps]


def _within(key: str | int, carry: Carry, value: Any) -> Any:
    try:
        return carry(value)
    except _Refusal as refusal:
        refusal.problem.append(_step(key))
        raise


class _Change:
    """Compares the nodes of two shapes.

    A row may be older than the old shape, or come from the admin. So all that the
    old shape reads counts as stored: an alias, and a missing key with a default.
    """

    def __init__(self, old: Node, new: Node):
        self.old, self.new = _Reader(old, exact=True), _Reader(new, exact=True)
        self.carries: dict[tuple[int, int], Carry] = {}
        self.rewrites = False

    def is_same(self, old: Any, new: Any, seen: set[tuple[int, int]]) -> bool:
        if isinstance(old, dict) and isinstance(new, dict):
            if "is" in old and "is" in new:
                old, new = self.old.resolve(old), self.new.resolve(new)
            if (id(old), id(new)) in seen:
                return True
            seen.add((id(old), id(new)))
            keys = (old.keys() | new.keys()) - {"types"}
            return all(self.is_same(old.get(key), new.get(key), seen) for key in keys)
        if isinstance(old, list) and isinstance(new, list) and len(old) == len(new):
            return all(self.is_same(*pair, seen) for pair in zip(old, new, strict=True))
        return type(old) is type(new) and bool(old == new)

    def reads_all(self, old: Node, new: Node, seen: set[tuple[int, int]]) -> bool:
        old, new = self.old.resolve(old), self.new.resolve(new)
        if (id(old), id(new)) in seen or self.is_same(old, new, set()):
            return True
        seen.add((id(old), id(new)))
        reads = functools.partial(self.reads_all, seen=seen)
        kinds = (old["is"], new["is"])
        if kinds[1] == "any":
            return "custom" not in new
        if kinds[1] == "option":
            return reads(old["of"] if kinds[0] == "option" else old, new["of"])
        if kinds == ("int", "scalar"):
            return bool(
                max(-old["min"], old["max"]) <= EXACT_INTEGERS.get(new["rust"], 0)
            )
        if kinds[0] != kinds[1]:
            return False
        match kinds[0]:
            case "json":
                return reads(old["of"], new["of"])
            case "int":
                is_wider = new["min"] <= old["min"] and old["max"] <= new["max"]
                return is_wider and ("nonzero" in old or "nonzero" not in new)
            case "scalar":
                return new["rust"] in (old["rust"], *WIDER.get(old["rust"], ()))
            case "list":
                return (
                    new.get("length") in (None, old.get("length"))
                    and ("set" in old or "set" not in new)
                    and ("bytes" in new or "bytes" not in old)
                    and reads(old["of"], new["of"])
                )
            case "tuple":
                least = [one.get("required", len(one["items"])) for one in (old, new)]
                return (
                    least[1] <= least[0]
                    and len(old["items"]) <= len(new["items"])
                    and all(map(reads, old["items"], new["items"]))
                )
            case "map":
                is_text = self.new.resolve(new["key"]).get("rust") == "String"
                keys = is_text or reads(old["key"], new["key"])
                return keys and reads(old["of"], new["of"])
            case "flags":
                heirs = _successors(old["variants"], new["variants"])
                return all(
                    heirs.get(one["name"], {}).get("writes") == one["writes"]
                    for one in old["variants"]
                ) and (
                    "holder" not in old
                    or ("holder" in new and reads(old["holder"], new["holder"]))
                )
            case "struct":
                return self.reads_struct(old, new, reads)
            case "enum":
                return self.reads_enum(old, new, reads)
        return False

    def reads_struct(self, old: Node, new: Node, reads: Callable[..., bool]) -> bool:
        (before, old_flat), (after, new_flat) = (
            self.old.unfold(old),
            self.new.unfold(new),
        )
        heirs = _successors(before, after)
        kept = {id(one) for one in heirs.values()}
        gained = [one for one in after if id(one) not in kept]
        has_lost = any(one["name"] not in heirs for one in before)
        old_keys = {one["writes"] for one in old["fields"] if "writes" in one}
        old_keys |= {old.get("tag"), *(key for one in before for key in _reads(one))}
        if len(kept) < len(before) - sum(one["name"] not in heirs for one in before):
            return False
        if "closed" in new and ("closed" not in old or has_lost):
            return False
        if (gained and has_lost) or (old_flat and (gained or has_lost)):
            return False
        if any("default" not in one or old_keys & {*_reads(one)} for one in gained):
            return False
        for field in before:
            heir = heirs.get(field["name"])
            own = {field["writes"], *_reads(field)}
            if heir and not (
                own == {*_reads(heir)} & old_keys
                and ("default" not in field or "default" in heir)
                and not _changes_default(field, heir)
                and (field["depth"] or not heir["depth"])
                and reads(field["of"], heir["of"])
            ):
                return False
        # A flattened `Option` is `None` whenever its value cannot be read.
        return len(old_flat) == len(new_flat) and all(
            self.is_same(one["of"], heir["of"], set())
            if self.new.resolve(heir["of"])["is"] == "option"
            else reads(one["of"], heir["of"])
            for one, heir in zip(old_flat, new_flat, strict=True)
        )

    def reads_enum(self, old: Node, new: Node, reads: Callable[..., bool]) -> bool:
        if any(
            old.get(k) != new.get(k) for k in ("layout", "tag", "content", "parsed")
        ):
            return False
        has_loose = [any(_is_untagged(e, v) for v in e["variants"]) for e in (old, new)]
        if ("closed" in new and "closed" not in old) or (
            # The first untagged variant makes serde buffer the others.
            has_loose == [False, True] and "choices" not in old
        ):
            return False
        heirs = _successors(old["variants"], new["variants"])
        readers = {n: one for one in new["variants"][::-1] for n in _reads(one)}
        for index, variant in enumerate(old["variants"]):
            heir, body = heirs.get(variant["name"]), variant.get("body", UNIT)
            if not (
                heir
                and all(
                    (key in variant) == (key in heir) for key in ("body", "untagged")
                )
                and ("other" not in variant or "other" in heir)
                and all(readers.get(name) is heir for name in _reads(variant))
                and type(variant["writes"]) is type(heir["writes"])
                and (
                    variant["writes"] in _reads(heir) or _reads(variant) == _reads(heir)
                )
                and reads(body, heir.get("body", UNIT))
            ):
                return False
            # No variant before an untagged one may take a value that it did not take.
            earlier = old["variants"][:index]
            for rival in new["variants"] if _is_untagged(old, variant) else ():
                if rival is heir:
                    break
                types = self.new.json_types(rival.get("body", UNIT))
                types = types if _is_untagged(new, rival) else {str, dict, list}
                if types & self.old.json_types(body) and not any(
                    self.is_same(one, rival, set()) for one in earlier
                ):
                    return False
        return True

    def carry(self, old: Node, new: Node) -> Carry:
        """What it cannot make sense of, it leaves to the check of the new shape."""
        old = self.old.resolve(old, "json", "option")
        new = self.new.resolve(new, "json", "option")
        key = (id(old), id(new))
        if key not in self.carries:
            self.carries[key] = lambda value: self.carries[key](value)
            is_kept = new["is"] in ("any", "unit") or self.reads_all(old, new, set())
            carry = _keep if is_kept else self.carry_changed(old, new)
            self.carries[key] = (
                _keep if carry is _keep else lambda v: v if v is None else carry(v)
            )
        return self.carries[key]

    def carry_changed(self, old: Node, new: Node) -> Carry:
        if "enum" in (old["is"], new["is"]):
            return self.carry_enum(old, new)
        by_kind = {
            "scalar": self.carry_scalar,
            "list": self.carry_items,
            "tuple": self.carry_items,
            "map": self.carry_map,
            "struct": self.carry_struct,
            "flags": self.carry_flags,
        }
        return by_kind[new["is"]](old, new) if new["is"] in by_kind else _keep

    def carry_scalar(self, old: Node, new: Node) -> Carry:
        was, rust = old.get("rust", ""), new["rust"]
        measures = {_measures(was), _measures(rust)}

        def carry(value: Any) -> Any:
            if len(measures - {""}) == 2:
                raise _Refusal(f"{_measures(was)} would be read as {_measures(rust)}")
            if rust in BY_FEATURE and isinstance(value, str):
                raise _Refusal(f"expected {IN_JSON[rust][0]}")
            if rust in EXACT_INTEGERS and _passes(_is_number, value):
                near = float(value)
                with contextlib.suppress(OverflowError):
                    if rust == "f32" and _as_f32(value) != value:
                        # Rust writes the fewest digits that give the same f32.
                        exact = _as_f32(value)
                        spelt = (float(f"{exact:.{n}e}") for n in range(9))
                        near = next(one for one in spelt if _as_f32(one) == exact)
                if near != value:
                    raise _Refusal(f"an {rust} would round it; keep the wider type")
            return value

        return carry if _measures(rust) or rust in EXACT_INTEGERS else _keep

    def identity(self, node: Node) -> Callable[[Any], Any]:
        """What is equal for two values that are equal in Rust."""
        node = self.new.resolve(node, "json", "option")
        parsers: dict[str, Callable[[Any], Any]] = {
            "uuid::Uuid": uuid.UUID,
            "IpAddr": ipaddress.ip_address,
            "Ipv6Addr": ipaddress.ip_address,
            "rust_decimal::Decimal": _digits,
            "bigdecimal::BigDecimal": _digits,
            "chrono::DateTime": _instant,
            "jiff::Timestamp": _instant,
        }
        parse = parsers.get(node.get("rust", ""), _keep)

        def identity(value: Any) -> Any:
            if parse is not _keep and _passes(lambda one: [parse(one)], value):
                return parse(value)
            return json.dumps(value, sort_keys=True, default=str)

        return identity

    def carry_items(self, old: Node, new: Node) -> Carry:
        before = old.get("items") or [old["of"] if old["is"] == "list" else ANY]
        after = new.get("items") or [new.get("of", ANY)]
        # The last of each stands for all that follow.
        carries = [
            self.carry(before[min(n, len(before) - 1)], after[min(n, len(after) - 1)])
            for n in range(max(len(before), len(after)))
        ]
        identity = self.identity(new["of"]) if "set" in new else None

        def carry(value: Any) -> Any:
            if not isinstance(value, list):
                return value
            last = len(carries) - 1
            items = [_within(n, carries[min(n, last)], v) for n, v in enumerate(value)]
            if identity and len({*map(identity, items)}) < len(items):
                raise _Refusal("a set would drop the repeated items; remove them first")
            return items

        return carry

    def entries(self, old: Node) -> tuple[dict[str, Node], Node]:
        """The node of each known key of an object, and that of any other key."""
        if old["is"] != "struct":
            return {}, old["of"] if old["is"] == "map" else ANY
        keyed, flat = self.old.unfold(old)
        maps = [self.old.resolve(one["of"]) for one in flat]
        rest = next((one["of"] for one in maps if one["is"] == "map"), ANY)
        return {
            k: one["of"] for one in keyed for k in (one["writes"], *_reads(one))
        }, rest

    def carry_map(self, old: Node, new: Node) -> Carry:
        known, rest = self.entries(old)
        carries = {key: self.carry(node, new["of"]) for key, node in known.items()}
        item, key = self.carry(rest, new["of"]), old.get("key", ANY)
        rekey, identity = self.carry(key, new["key"]), self.identity(new["key"])
        parse = _key if self.old.is_spelt_key(key) else _keep

        def carry(value: Any) -> Any:
            if not isinstance(value, dict):
                return value
            result = {}
            for name, one in value.items():
                spelt = name if rekey is _keep else _within(name, rekey, parse(name))
                spelt = spelt if isinstance(spelt, str) else json.dumps(spelt)
                result[spelt] = _within(name, carries.get(name, item), one)
            if len({*map(identity, result)}) < len(value):
                raise _Refusal("two keys would become one; remove one of them first")
            return result

        return carry

    def carry_struct(self, old: Node, new: Node) -> Carry:
        is_struct = old["is"] == "struct"
        before, old_flat = self.old.unfold(old) if is_struct else ([], [])
        after, new_flat = self.new.unfold(new)
        heirs, (known, rest) = _successors(before, after), self.entries(old)
        readers = {key: one for one in after for key in _reads(one)}
        owners = {key: one for one in before for key in (one["writes"], *_reads(one))}
        carries = {
            k: self.carry(known.get(k, rest), f["of"]) for k, f in readers.items()
        }
        kept = {id(one) for one in heirs.values()}
        gained = [one["name"] for one in after if id(one) not in kept]
        flat, unpaired = self.carry_flattened(old_flat, new_flat, rest)
        # Keys that no struct declared are data, unless the old type ignored them too.
        are_others_data = not is_struct or bool(unpaired and (gained or new_flat))
        omitted = [
            one
            for one in before
            if one["name"] in heirs and _changes_default(one, heirs[one["name"]])
        ]

        def judge(key: str, value: dict[str, Any], taken: set[str]) -> None:
            owner, reader = owners.get(key), readers.get(key)
            heir = heirs.get(owner["name"]) if owner else None
            if owner and reader and reader is not heir:
                source = next(
                    (f for f in before if heirs.get(f["name"]) is reader), owner
                )
                if value[key] != value.get(source["writes"]) or source is owner:
                    raise _Refusal(
                        f"the field `{reader['name']}` would read what `{owner['name']}`"
                        " wrote; give each field the key that it had"
                    )
            is_dropped = key not in taken and (gained if owner else are_others_data)
            if not reader and (heir or is_dropped):
                field = heir["name"] if heir else " or ".join(gained) or "a field"
                raise _Refusal(
                    f'no field would read it; put `#[serde(alias = "{key}")]` on'
                    f" {field}, or remove the old field in a migration of its own"
                )

        def carry(value: Any) -> Any:
            if not isinstance(value, dict):
                return value
            result = {
                key: _within(key, carries[key], one) if key in carries else one
                for key, one in value.items()
            }
            taken: set[str] = set()
            for step in flat:
                taken |= step(result, owners, readers)
            for key, one in value.items():
                if _holds_data(one) and key in result:
                    _within(key, lambda key: judge(key, value, taken), key)
            for field in omitted:
                if not value.keys() & {field["writes"], *_reads(field)}:
                    reason = "it is left out, and its default changes; store it first"
                    raise _Refusal(reason, _step(field["writes"]))
            return result

        return carry

    def carry_flattened(
        self, old: list[Node], new: list[Node], rest: Node
    ) -> tuple[list[Callable[..., set[str]]], list[Node]]:
        """A step for each new flattened value, and the old ones that have no heir.

        A step carries its keys in place, and gives those that the new type reads.
        """
        heirs, fresh = _namesakes(old, new)
        lost = [one for one in old if one["name"] not in heirs]
        sources = {id(heirs[one["name"]]): one for one in old if one["name"] in heirs}
        if len(lost) == len(fresh) == 1:
            sources[id(fresh[0])] = lost.pop()

        def compile_step(field: Node) -> Callable[..., set[str]]:
            source = sources.get(id(field))
            was = self.old.resolve(source["of"], "option") if source else ANY
            node = self.new.resolve(field["of"], "option")
            old_view, new_view = self.old.view(was), self.new.view(node)
            old_check = self.old.check(was, BUFFERED)
            new_check, carry = self.new.check(node, BUFFERED), self.carry(was, node)
            is_optional = self.new.resolve(field["of"])["is"] == "option"

            def step(value: dict[str, Any], owners: Node, readers: Node) -> set[str]:
                own = old_view({k: one for k, one in value.items() if k not in owners})
                was_read = bool(source and own and not old_check(own))
                if was_read:
                    own = {k: one for k, one in own.items() if k not in readers}
                    carried = carry(own)
                    for key in own:
                        del value[key]
                    is_unit = isinstance(carried, str)
                    value.update({carried: None} if is_unit else carried)
                seen = new_view(
                    {k: one for k, one in value.items() if k not in readers}
                )
                problem = new_check(seen)
                if problem and was_read and is_optional:
                    raise _Refusal(*problem)
                return set() if problem else set(seen)

            return step

        return [compile_step(field) for field in new], lost

    def carry_flags(self, old: Node, new: Node) -> Carry:
        if old["is"] != "flags":
            return _keep
        heirs = _successors(old["variants"], new["variants"])
        bits = [
            (one["writes"], heirs.get(one["name"], {}).get("writes"), one["name"])
            for one in old["variants"]
        ]
        self.rewrites |= any(now not in (None, bit) for bit, now, _ in bits)
        unknown = ~sum(bit for bit, _, _ in bits)
        claimed = sum({now for _, now, _ in bits if now})

        def carry(value: Any) -> Any:
            value = _unpacked(value)
            if not isinstance(value, int):
                return value
            result = int(value) & unknown
            if result & claimed:
                raise _Refusal("a bit that is no flag would become one; clear it first")
            for bit, now, name in bits:
                if value & bit and now is None:
                    raise _Refusal(_gone("flag", name))
                result |= now if now and value & bit else 0
            return result

        return carry

    def carry_enum(self, old: Node, new: Node) -> Carry:
        """Also from an enum to another type, and from another type to an enum."""
        before, after, is_pair = _as_enums(old, new)
        old_split = self.old.splitter(before, _mode_of(before))
        new_split = self.new.splitter(after, _mode_of(after))
        heirs = _successors(before["variants"], after["variants"]) if is_pair else {}
        if after is not new:
            bare = [one for one in before["variants"] if _is_untagged(before, one)]
            heirs = {one["name"]: after["variants"][0] for one in bare}
        kept = {id(one) for one in heirs.values()}
        fresh = [one for one in after["variants"] if id(one) not in kept]
        respelt: dict[str, Any] = {}
        bodies: dict[tuple[int, int], Carry] = {}
        for variant in before["variants"]:
            heir, is_bare = heirs.get(variant["name"]), _is_untagged(before, variant)
            # Any new variant may take over one that has no spelling.
            for one in [heir] if heir else fresh if is_bare or not is_pair else []:
                is_alike = is_pair or is_bare == _is_untagged(after, one)
                body = variant.get("body", UNIT) if is_alike else ANY
                bodies[id(variant), id(one)] = self.carry(body, one.get("body", UNIT))
            if heir and ("choices" in old or "choices" in new):
                is_unit = "body" not in variant and "body" not in heir
                if is_unit and new_split(_spelling(old, variant))[::2] != (heir, None):
                    respelt[variant["name"]], self.rewrites = _spelling(new, heir), True

        def carry(value: Any) -> Any:
            variant, held, problem = old_split(value)
            if problem:
                return value
            name, heir = variant["name"], heirs.get(variant["name"])
            if name in respelt:
                return _respelt(old, value, respelt[name])
            if heir and "body" in variant:
                value = _holding(
                    before, variant, value, bodies[id(variant), id(heir)], held
                )
            found, now, problem = new_split(value)
            if is_pair and not heir and (id(variant), id(found)) not in bodies:
                raise _Refusal(_gone("variant", name, "choices" in new))
            if heir and not found and not _is_untagged(after, heir):
                alias = f'`#[serde(alias = "{variant["writes"]}")]`'
                remedy = f"keep its layout and spelling, or give it {alias}"
                raise _Refusal(f"the variant `{name}` would not be read; {remedy}")
            if not found or (problem and found is (heir or found)):
                return value
            is_swallowed = "other" in found and "other" not in variant
            if (heir and found is not heir) or (
                is_swallowed and not heir and value != _spelling(after, found)
            ):
                what = f"the variant `{name}`" if is_pair else "it"
                raise _Refusal(
                    f"{what} would be read as `{found['name']}`; keep the order and the"
                    " spelling of the variants"
                )
            if not heir:
                return _holding(
                    after, found, value, bodies[id(variant), id(found)], now
                )
            if _holds_data(held) and not _is_held_alike(before, variant, after, heir):
                raise _Refusal(
                    f"what `{name}` holds would not be read; keep its layout"
                )
            return value

        return carry


def _changes_default(old: Node, new: Node) -> bool:
    """Whether a key that Rust leaves out would stand for another value."""
    kinds = {old.get("default"), new.get("default")}
    return "omitted" in old and kinds == {"function", "type"}


def _gone(what: str, name: str, can_rename: bool = True) -> str:
    renamed = f'`#[django(renamed_from = "{name}")]`'
    remedy = renamed if can_rename else "`#[serde(alias)]`"
    return f"the {what} `{name}` is gone; change the rows first, or rename it with {remedy}"


def _as_enums(old: Node, new: Node) -> tuple[Node, Node, bool]:
    """Both as enums, and whether they are two versions of one.

    Any other type counts as an untagged enum of one variant. So does an enum that
    moves into an untagged one, or out of it.
    """
    is_own = [one["is"] == "enum" for one in (old, new)]
    if all(is_own) and not _successors(old["variants"], new["variants"]):
        is_bare = [one["layout"] == "untagged" for one in (old, new)]
        is_own = is_bare if any(is_bare) else is_own
    before, after = (
        one if own else {"layout": "untagged", "variants": [{**NAMELESS, "body": one}]}
        for one, own in zip((old, new), is_own, strict=True)
    )
    return before, after, all(is_own)


def _mode_of(enum: Node) -> int:
    return COLUMN if enum["layout"] == "value" else JSON


def _spelling(enum: Node, variant: Node) -> Any:
    """The JSON of a variant that holds nothing."""
    names = _reads(variant)
    name = variant["writes"] if variant["writes"] in names or not names else names[0]
    if _is_untagged(enum, variant):
        return None
    return {enum["tag"]: name} if "tag" in enum else name


def _respelt(enum: Node, value: Any, spelling: Any) -> Any:
    """The keys beside a tag stay: they may be those of a struct around the enum."""
    if not isinstance(spelling, dict):
        return spelling
    rest = value.items() if "tag" in enum else ()
    return {**{key: one for key, one in rest if key != enum["tag"]}, **spelling}


def _is_held_alike(old: Node, variant: Node, new: Node, heir: Node) -> bool:
    """Whether both variants have their content in the same place."""

    def place(enum: Node, one: Node) -> tuple[str, Any]:
        if _is_untagged(enum, one) or enum["layout"] == "internal":
            return "whole", None
        return enum["layout"], enum.get("content")

    return "body" in heir and place(old, variant) == place(new, heir)


def _holding(enum: Node, variant: Node, value: Any, carry: Carry, held: Any) -> Any:
    """`value` with what its variant holds carried."""
    if held is None or carry is _keep:
        return value
    if _is_untagged(enum, variant):
        return carry(held)
    if enum["layout"] == "internal":
        carried = carry(held)
        carried = {carried: None} if isinstance(carried, str) else carried
        return {enum["tag"]: value[enum["tag"]], **carried}
    key = enum.get("content", next(iter(value)))
    return {**value, key: _within(key, carry, held)}
