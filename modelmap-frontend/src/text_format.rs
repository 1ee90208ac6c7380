//! Reads strings as numbers, dates, durations, UUIDs and addresses.

use std::net::IpAddr;

use crate::context::{leak, leak_str};
use modelmap_core::schema::{Number, TextFormat};

const MICROS_PER_SECOND: i128 = 1_000_000;
const MICROS_PER_DAY: i128 = 86_400 * MICROS_PER_SECOND;

pub struct Typed {
    pub format: TextFormat,
    /// The value in Python.
    pub code: String,
    /// The same, as the positional arguments of its class.
    pub arguments: String,
}

pub fn read(text: &str) -> Option<Typed> {
    let untyped = |format| Typed { format, code: String::new(), arguments: String::new() };
    let call = |format, class: &str, arguments: String| Typed {
        format,
        code: format!("{class}({arguments})"),
        arguments,
    };
    if let Some(date) = date(text) {
        Some(call(TextFormat::Date, "datetime.date", join(&date)))
    } else if let Some(time) = time(text) {
        Some(call(TextFormat::Time, "datetime.time", join(without_trailing_zeros(&time))))
    } else if let Some(timestamp) = timestamp(text) {
        Some(timestamp)
    } else if let Some(micros) = duration(text) {
        Some(timedelta(micros))
    } else if is_uuid(text) {
        Some(call(TextFormat::Uuid, "uuid.UUID", format!("\"{}\"", text.to_ascii_lowercase())))
    } else if let Ok(address) = text.parse::<IpAddr>() {
        Some(untyped(if address.is_ipv4() { TextFormat::Ipv4 } else { TextFormat::Ipv6 }))
    } else {
        number(text).map(|number| untyped(TextFormat::Number(leak(number))))
    }
}

/// A decimal number, perhaps with an exponent, whose digits fit an `i128`.
pub fn number(text: &str) -> Option<Number> {
    let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    if !fraction.bytes().all(|byte| byte.is_ascii_digit()) || !whole.ends_with(|c: char| c.is_ascii_digit()) {
        return None;
    }
    let float: f64 = text.parse().ok().filter(|float: &f64| float.is_finite())?;
    let digits: i128 = format!("{whole}{fraction}").parse().ok()?;
    let places = i64::try_from(fraction.len()).ok()? - i64::from(exponent.parse::<i16>().ok()?);
    let (digits, places) = match u32::try_from(places) {
        Ok(places) => (digits, places),
        // A float beyond `i128` has no exact digits, and is beyond every decimal that needs them.
        Err(_) => (digits.saturating_mul(10_i128.saturating_pow(u32::try_from(-places).ok()?)), 0),
    };
    (places <= 400).then(|| Number {
        digits: digits.max(-i128::MAX),
        places,
        code: leak_str(format!("{float:?}")),
        float: float.to_bits(),
    })
}

fn join(numbers: &[u32]) -> String {
    numbers.iter().map(u32::to_string).collect::<Vec<_>>().join(", ")
}

fn without_trailing_zeros(time: &[u32; 4]) -> &[u32] {
    &time[..time.iter().rposition(|&part| part != 0).map_or(2, |last| (last + 1).max(2))]
}

fn digits(text: &str, len: usize) -> Option<u32> {
    (text.len() == len && text.bytes().all(|byte| byte.is_ascii_digit())).then(|| text.parse().ok())?
}

fn date(text: &str) -> Option<[u32; 3]> {
    let mut parts = text.splitn(3, '-');
    let [year, month, day] =
        [digits(parts.next()?, 4)?, digits(parts.next()?, 2)?, digits(parts.next()?, 2)?];
    let is_leap = year % 4 == 0 && (year % 100 != 0 || year % 400 == 0);
    let days = match month {
        2 => 28 + u32::from(is_leap),
        4 | 6 | 9 | 11 => 30,
        1..=12 => 31,
        _ => 0,
    };
    (year > 0 && (1..=days).contains(&day)).then_some([year, month, day])
}

/// Up to six digits after a point, as microseconds.
fn micros(fraction: &str) -> Option<u32> {
    digits(&format!("{fraction:0<6}"), 6)
}

fn time(text: &str) -> Option<[u32; 4]> {
    let mut parts = text.splitn(3, ':');
    let (hour, minute) = (digits(parts.next()?, 2)?, digits(parts.next()?, 2)?);
    let seconds = parts.next().unwrap_or("00");
    let (second, fraction) = seconds.split_once('.').unwrap_or((seconds, ""));
    let second = digits(second, 2)?;
    (hour < 24 && minute < 60 && second < 60).then_some([hour, minute, second, micros(fraction)?])
}

/// A timestamp without an offset counts as UTC.
fn timestamp(text: &str) -> Option<Typed> {
    let (day, rest) = text.split_once(['T', ' '])?;
    let (clock, offset) = rest.split_at(rest.find(['Z', '+', '-']).unwrap_or(rest.len()));
    let (date, clock) = (date(day)?, time(clock)?);
    let day = join(&date);
    let zone = match offset {
        "" | "Z" | "+00:00" => "datetime.timezone.utc".to_owned(),
        _ => {
            let [hours, minutes, 0, 0] = time(&offset[1..]).filter(|_| !offset.starts_with('Z'))? else {
                return None;
            };
            let sign = if offset.starts_with('-') { "-" } else { "" };
            let (shift, minute) = (hours * 60 + minutes, clock[0] * 60 + clock[1]);
            // Django converts to UTC, where the year must still have four digits.
            match (date, sign) {
                ([9999, 12, 31], "-") if minute + shift >= 24 * 60 => return None,
                ([1, 1, 1], "") if minute < shift => return None,
                _ => format!("datetime.timezone(datetime.timedelta(minutes={sign}{shift}))"),
            }
        }
    };
    Some(Typed {
        format: TextFormat::DateTime,
        code: format!("datetime.datetime({day}, {}, tzinfo={zone})", join(without_trailing_zeros(&clock))),
        arguments: format!("{day}, {}, {zone}", join(&clock)),
    })
}

/// An ISO 8601 duration in weeks, days, hours, minutes and seconds, as microseconds.
fn duration(text: &str) -> Option<i128> {
    let (sign, text) = text.strip_prefix('-').map_or((1, text), |rest| (-1, rest));
    let body = text.strip_prefix('P').filter(|body| body.ends_with(['W', 'D', 'H', 'M', 'S']))?;
    let (days, clock) = body.split_once('T').unwrap_or((body, ""));
    let mut total = 0;
    for (mut rest, units) in
        [(days, &[('W', 604_800), ('D', 86_400)][..]), (clock, &[('H', 3600), ('M', 60), ('S', 1)])]
    {
        for &(unit, seconds) in units {
            if let Some((amount, after)) = rest.split_once(unit) {
                let (whole, fraction) = amount.split_once('.').unwrap_or((amount, ""));
                total += (i128::from(whole.parse::<u64>().ok()?) * MICROS_PER_SECOND
                    + i128::from(micros(fraction)?))
                    * seconds;
                rest = after;
            }
        }
        if !rest.is_empty() {
            return None;
        }
    }
    // SQLite and MariaDB store the microseconds in 64 bits.
    (total <= i128::from(i64::MAX)).then_some(sign * total)
}

fn timedelta(micros: i128) -> Typed {
    let (days, rest) = (micros / MICROS_PER_DAY, micros % MICROS_PER_DAY);
    let (seconds, fraction) = (rest / MICROS_PER_SECOND, rest % MICROS_PER_SECOND);
    let parts = [
        ("days", days),
        ("hours", seconds / 3600),
        ("minutes", seconds / 60 % 60),
        ("seconds", seconds % 60),
        ("microseconds", fraction),
    ];
    let named: Vec<_> = parts
        .iter()
        .filter(|(_, amount)| *amount != 0)
        .map(|(unit, amount)| format!("{unit}={amount}"))
        .collect();
    Typed {
        format: TextFormat::Duration,
        code: format!("datetime.timedelta({})", named.join(", ")),
        arguments: format!("{days}, {seconds}, {fraction}"),
    }
}

fn is_uuid(text: &str) -> bool {
    text.split('-').map(str::len).eq([8, 4, 4, 4, 12])
        && text.bytes().all(|byte| byte == b'-' || byte.is_ascii_hexdigit())
}
