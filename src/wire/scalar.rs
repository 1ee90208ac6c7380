//! Each scalar between serde's spelling and Django's.

use std::net::IpAddr;

use modelmap_core::registry::{Kind, Limit, Scalar, Spelling};
use modelmap_core::schema::Value;

use super::base64;
use super::clock::{self, DAY, HOUR, MINUTE, SECOND};
use super::decimal::Decimal;
use super::json::Json;

/// Django's spelling of what serde wrote.
pub fn to_django(scalar: Scalar, value: &Json) -> Result<Json, String> {
    let kind = scalar.row().kind;
    let spelled = match (kind, value) {
        (Kind::Binary, Json::List(items)) => {
            let bytes: Option<Vec<u8>> =
                items.iter().map(|item| item.as_integer()?.try_into().ok()).collect();
            bytes.map(|bytes| Json::Text(base64::encode(&bytes)))
        }
        (Kind::Binary, _) => None,
        _ if clock::is_clock(kind) => {
            nanos(scalar, value).and_then(|nanos| clock::spell(kind, nanos)).map(Json::Text)
        }
        _ => canonical(kind, value),
    };
    spelled.ok_or_else(|| mismatch(value, kind))
}

/// serde's spelling of what Django wrote. For a field with its own serde functions, `as_text` gives
/// ISO 8601 in place of a library's tuples.
pub fn from_django(scalar: Scalar, value: &Json, as_text: bool) -> Result<Json, String> {
    let row = scalar.row();
    let plain = canonical(row.kind, value).ok_or_else(|| mismatch(value, row.kind))?;
    let text = plain.spelling().unwrap_or_default();
    let fits = match (row.limit, row.range, plain.as_integer()) {
        (_, Some((low, high)), Some(number)) => {
            (low..=high).contains(&number) && !(row.excludes_zero && number == 0)
        }
        (Limit::Single, ..) => text.parse().is_ok_and(f32::is_finite),
        (Limit::OneCharacter, ..) => text.chars().count() == 1,
        (Limit::Protocol(protocol), ..) => text.contains(':') == (protocol == "IPv6"),
        _ => true,
    };
    let spelled = match row.kind {
        Kind::Binary => base64::decode(text).map(|bytes| integers(bytes.into_iter().map(i128::from))),
        kind if clock::is_clock(kind) && !as_text => from_nanos(scalar, text),
        _ => Some(plain),
    };
    let unfit =
        || format!("{} does not fit `{}`; correct the value, or change the type", value.excerpt(), row.rust);
    spelled.filter(|_| fits).ok_or_else(unfit)
}

/// One spelling for the several that Django's `to_python` takes. It writes the items of an
/// `ArrayField` as text, whatever their type.
pub fn canonical(kind: Kind, value: &Json) -> Option<Json> {
    Some(match (kind, value) {
        (Kind::Json, _) | (Kind::Bool, Json::Bool(_)) => value.clone(),
        (Kind::Bool, _) => match value.spelling()? {
            "t" | "True" | "1" => Json::Bool(true),
            "f" | "False" | "0" => Json::Bool(false),
            _ => return None,
        },
        (Kind::Float, _) => {
            let number: f64 = value.spelling()?.trim().parse().ok()?;
            Json::Number(serde_json::Number::from_f64(number)?.to_string())
        }
        (Kind::Decimal, _) => Json::Text(Decimal::parse(value.spelling()?)?.to_string()),
        (Kind::Uuid, _) => Json::Text(uuid(value.spelling()?)?),
        (Kind::Ip, _) => Json::Text(value.spelling()?.trim().parse::<IpAddr>().ok()?.to_string()),
        (Kind::Text | Kind::Binary, _) => Json::text(value.spelling()?),
        (_, Json::Text(text)) if clock::is_clock(kind) => {
            Json::Text(clock::spell(kind, clock::parse(kind, text)?)?)
        }
        _ if clock::is_clock(kind) => return None,
        _ => {
            let number = Decimal::parse(value.spelling()?)?.without_trailing_zeros();
            Json::integer(number.to_string().parse().ok()?)
        }
    })
}

/// An attribute's value as a fixture would have it, unless only Python can work it out.
pub fn literal(value: Value) -> Option<Json> {
    Some(match value {
        Value::None => Json::Null,
        Value::Bool(flag) => Json::Bool(flag),
        Value::Int(number) => Json::integer(number),
        Value::Number(number) => {
            Json::Number(Decimal::parse(&format!("{}e-{}", number.digits, number.places))?.to_string())
        }
        Value::Text(text) => Json::text(text.raw),
        Value::List(items) => Json::List(items.iter().copied().map(literal).collect::<Option<_>>()?),
        Value::Object(python) => Json::parse(python).ok()?,
        _ => return None,
    })
}

pub fn mismatch(value: &Json, kind: Kind) -> String {
    let expected = match kind {
        Kind::Bool => "true or false",
        Kind::Float => "a finite number",
        Kind::Decimal => "a decimal such as \"12.50\"",
        Kind::Text => "text",
        Kind::Ip => "an IP address",
        Kind::Uuid => "a UUID",
        Kind::Binary => "bytes, which a fixture has in base64",
        Kind::Date => "a date in the years 1 to 9999, such as \"2030-01-31\"",
        Kind::Time => "a time such as \"09:30:00\"",
        Kind::DateTime => "a timestamp in the years 1 to 9999, such as \"2030-01-31T09:30:00Z\"",
        Kind::Duration => {
            "a duration without months that fits 64 bits of microseconds, such as \"1 02:30:00\""
        }
        Kind::Array | Kind::ToMany => "a list",
        Kind::Json | Kind::ToOne => "a value",
        _ => "an integer",
    };
    format!("expected {expected}, not {}", value.excerpt())
}

fn uuid(text: &str) -> Option<String> {
    let hex = text.trim().trim_start_matches("urn:uuid:").replace(['-', '{', '}'], "").to_ascii_lowercase();
    let is_uuid = hex.len() == 32 && hex.bytes().all(|digit| digit.is_ascii_hexdigit());
    is_uuid.then(|| [&hex[..8], &hex[8..12], &hex[12..16], &hex[16..20], &hex[20..]].join("-"))
}

fn integers(numbers: impl IntoIterator<Item = i128>) -> Json {
    Json::List(numbers.into_iter().map(Json::integer).collect())
}

/// `time` writes tuples, or text if any crate of the build turns on its `serde-human-readable`.
fn nanos(scalar: Scalar, value: &Json) -> Option<i128> {
    let kind = scalar.row().kind;
    let narrow = |part: &Json| i64::try_from(part.as_integer()?).ok().map(i128::from);
    let parts: Option<Vec<_>> = match value {
        Json::Text(text) => return clock::parse(kind, text),
        Json::Number(_) if scalar.row().spelling == Spelling::UnixNanoseconds => return value.as_integer(),
        Json::List(items) => items.iter().map(narrow).collect(),
        _ => value.entries().iter().map(|(_, part)| narrow(part)).collect(),
    };
    let time = |parts: &[i128]| -> i128 {
        parts.iter().zip([HOUR, MINUTE, SECOND, 1]).map(|(n, unit)| n * unit).sum()
    };
    let day = |year, ordinal| (1..=9999).contains(&year).then(|| clock::day(year, ordinal));
    match (kind, parts?.as_slice()) {
        (Kind::Duration | Kind::DateTime, [seconds, nanos]) => Some(seconds * SECOND + nanos),
        (Kind::Date, [year, ordinal]) => day(*year, *ordinal),
        (Kind::Time, parts @ [_, _, _, _]) => Some(time(parts)),
        (Kind::DateTime, [year, ordinal, rest @ ..]) => {
            let (local, offset) = rest.split_at_checked(4)?;
            Some(day(*year, *ordinal)? + time(local) - time(offset))
        }
        _ => None,
    }
}

fn from_nanos(scalar: Scalar, iso: &str) -> Option<Json> {
    let nanos = clock::parse(scalar.row().kind, iso)?;
    let (seconds, rest) = (nanos.div_euclid(SECOND), nanos.rem_euclid(SECOND));
    let unsigned = |[whole, part]: [&str; 2]| {
        (nanos >= 0).then(|| Json::object([(whole, Json::integer(seconds)), (part, Json::integer(rest))]))
    };
    let time = [nanos.rem_euclid(DAY) / HOUR, nanos.rem_euclid(HOUR) / MINUTE, seconds.rem_euclid(60), rest];
    let date = || clock::year_and_ordinal(nanos).map(<[i128; 2]>::from);
    let naive = iso.trim_end_matches('Z');
    Some(match scalar.row().spelling {
        Spelling::Date | Spelling::Time | Spelling::DateTime | Spelling::Span => Json::text(iso),
        Spelling::SystemTime => unsigned(["secs_since_epoch", "nanos_since_epoch"])?,
        Spelling::Duration => unsigned(["secs", "nanos"])?,
        Spelling::TimeDelta => integers([seconds, rest]),
        Spelling::NaiveDateTime => Json::text(naive),
        // The name `UTC` would need a database of time zones.
        Spelling::ZonedDateTime => Json::Text(format!("{naive}+00:00[+00:00]")),
        Spelling::DateParts => integers(date()?),
        Spelling::TimeParts => integers(time),
        Spelling::DurationParts => integers([nanos / SECOND, nanos % SECOND]),
        Spelling::UnixNanoseconds => Json::integer(nanos),
        Spelling::NaiveParts | Spelling::UtcParts => integers(date()?.into_iter().chain(time)),
        Spelling::OffsetParts => integers(date()?.into_iter().chain(time).chain([0; 3])),
        // Only adapters give these.
        Spelling::UnixSeconds
        | Spelling::UnixMilliseconds
        | Spelling::UnixMicroseconds
        | Spelling::Iso8601
        | Spelling::Seconds => return None,
        // These are no times.
        Spelling::Plain
        | Spelling::Char
        | Spelling::Ip
        | Spelling::Ipv4
        | Spelling::Ipv6
        | Spelling::Uuid
        | Spelling::Bytes
        | Spelling::Utf8
        | Spelling::Secret
        | Spelling::SecretUtf8
        | Spelling::Base64
        | Spelling::Hex
        | Spelling::Decimal
        | Spelling::FloatDecimal => return None,
    })
}
