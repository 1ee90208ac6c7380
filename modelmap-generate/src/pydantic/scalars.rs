//! The Python type of each scalar. It is the registry's, under a name from `_modelmap/values.py`
//! where serde has its own range or spelling.

use modelmap_core::registry::{self, Scalar};

pub fn annotation(scalar: Scalar) -> String {
    use Scalar::*;
    let row = scalar.row();
    if let Some((min, max)) = row.range {
        let (sign, bits) = if min < 0 { ('I', max.count_ones() + 1) } else { ('U', max.count_ones()) };
        return without_zero(scalar, format!("rs.{sign}{bits}"));
    }
    let name = match scalar {
        Char => "Char",
        IpAddr => "Ip",
        Ipv4Addr => "Ipv4",
        Ipv6Addr => "Ipv6",
        Uuid => "Uuid",
        Bytes => "Bytes",
        Decimal | BigDecimal => "Decimal",
        SystemTime => "SystemTime",
        Duration => "Duration",
        ChronoDate | JiffDate => "Date",
        ChronoTime | JiffTime => "Time",
        ChronoDateTime | JiffTimestamp => "DateTime",
        ChronoNaiveDateTime | JiffDateTime => "NaiveDateTime",
        ChronoDuration => "TimeDelta",
        JiffZoned => "ZonedDateTime",
        JiffDuration | JiffSpan => "Span",
        TimeDate => "DateParts",
        TimeTime => "TimeParts",
        TimeOffsetDateTime => "OffsetParts",
        TimeUtcDateTime => "UtcParts",
        TimePlainDateTime => "NaiveParts",
        TimeTimestamp => "UnixNanoseconds",
        TimeDuration => "DurationParts",
        _ => return registry::select(row.kind, row.hints).pydantic.to_owned(),
    };
    format!("rs.{name}")
}

pub fn without_zero(scalar: Scalar, integer: String) -> String {
    if scalar.row().excludes_zero { format!("rs.NonZero[{integer}]") } else { integer }
}

/// The type for `#[serde(with = "path")]`, if the path is one of the scalar's own crate.
pub fn adapted(scalar: Scalar, path: &str) -> Option<String> {
    use Scalar::*;
    let words: Vec<_> = path.split("::").map(|word| word.trim().trim_end_matches("_option")).collect();
    let has = |word| words.contains(&word);
    let is_unix = match scalar {
        ChronoDateTime | ChronoNaiveDateTime => words.iter().any(|word| word.starts_with("ts_")),
        TimeOffsetDateTime | JiffTimestamp => has("timestamp"),
        _ => false,
    };
    let counts = |unit| words.iter().any(|word| word.trim_start_matches("ts_").starts_with(unit));
    let name = match scalar {
        _ if is_unix && counts("milli") => "UnixMilliseconds",
        _ if is_unix && counts("micro") => "UnixMicroseconds",
        _ if is_unix && counts("nano") => "UnixNanoseconds",
        _ if is_unix => "UnixSeconds",
        TimeOffsetDateTime if has("rfc3339") => "DateTime",
        Decimal if has("float") => "FloatDecimal",
        Decimal if has("str") => "Decimal",
        Bytes if has("serde_bytes") => "Bytes",
        _ => return None,
    };
    Some(format!("rs.{name}"))
}
