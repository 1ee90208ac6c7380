//! Dates, times, timestamps and durations as text.
//!
//! Each is held as nanoseconds: from the Unix epoch, from midnight, or of length. That one form
//! serves four libraries without depending on any of them.

use modelmap_core::registry::Kind;

use super::decimal::Decimal;

pub const SECOND: i128 = 1_000_000_000;
pub const MINUTE: i128 = 60 * SECOND;
pub const HOUR: i128 = 60 * MINUTE;
pub const DAY: i128 = 24 * HOUR;

pub fn is_clock(kind: Kind) -> bool {
    matches!(kind, Kind::Date | Kind::Time | Kind::DateTime | Kind::Duration)
}

pub fn parse(kind: Kind, text: &str) -> Option<i128> {
    let text = text.trim();
    match kind {
        Kind::Date => date(text),
        Kind::Time => time(text),
        Kind::DateTime => timestamp(text),
        _ => duration(text),
    }
}

/// ISO 8601 in UTC, to the microsecond. `None` for what Python or a database cannot hold.
pub fn spell(kind: Kind, nanos: i128) -> Option<String> {
    let (clock, size) = (nanos.rem_euclid(DAY), nanos.checked_abs()?);
    let time = format!(
        "{:02}:{:02}:{:02}{}",
        clock / HOUR,
        clock / MINUTE % 60,
        clock / SECOND % 60,
        fraction(clock)
    );
    let date = || {
        let (year, ordinal) = year_and_ordinal(nanos)?;
        let month = (1..=12).rfind(|month| days_before(year, *month) < ordinal)?;
        Some(format!("{year:04}-{month:02}-{:02}", ordinal - days_before(year, month)))
    };
    match kind {
        Kind::Date => date(),
        Kind::Time => Some(time),
        Kind::DateTime => Some(format!("{}T{time}Z", date()?)),
        // Most databases hold a duration as microseconds in 64 bits.
        _ => i64::try_from(size / 1000).is_ok().then(|| {
            let sign = if nanos < 0 { "-" } else { "" };
            format!(
                "{sign}PT{}H{}M{}{}S",
                size / HOUR,
                size / MINUTE % 60,
                size / SECOND % 60,
                fraction(size)
            )
        }),
    }
}

fn fraction(nanos: i128) -> String {
    match nanos % SECOND / 1000 {
        0 => String::new(),
        micros => format!(".{micros:06}"),
    }
}

fn days_before(year: i128, month: i128) -> i128 {
    const COMMON_YEAR: [i128; 13] = [0, 31, 59, 90, 120, 151, 181, 212, 243, 273, 304, 334, 365];
    let is_leap = year % 4 == 0 && (year % 100 != 0 || year % 400 == 0);
    COMMON_YEAR[month as usize - 1] + i128::from(is_leap && month > 2)
}

/// The start of a day, which is counted from 1 within its year.
pub fn day(year: i128, ordinal: i128) -> i128 {
    const FROM_YEAR_ONE_TO_EPOCH: i128 = 719_162;
    let past = year - 1;
    (365 * past + past / 4 - past / 100 + past / 400 + ordinal - 1 - FROM_YEAR_ONE_TO_EPOCH) * DAY
}

pub fn year_and_ordinal(nanos: i128) -> Option<(i128, i128)> {
    if !(day(1, 1)..day(10_000, 1)).contains(&nanos) {
        return None;
    }
    let at_most = 1 + (nanos - day(1, 1)) / (365 * DAY);
    let year = (1..=at_most).rfind(|year| day(*year, 1) <= nanos)?;
    Some((year, 1 + (nanos - day(year, 1)) / DAY))
}

fn digits(text: &str) -> Option<i128> {
    text.bytes().all(|digit| digit.is_ascii_digit()).then(|| text.parse::<u32>().ok().map(i128::from))?
}

/// An unsigned number that may have a fraction, times `unit`.
fn amount(text: &str, unit: i128) -> Option<i128> {
    let is_plain = text.chars().all(|letter| matches!(letter, '0'..='9' | '.' | ','));
    is_plain.then(|| Decimal::parse(&text.replace(',', "."))?.scaled(9)?.checked_mul(unit / SECOND))?
}

fn date(text: &str) -> Option<i128> {
    let parts: Vec<_> = text.strip_prefix('+').unwrap_or(text).split('-').collect();
    let [year, month, date] = parts[..] else { return None };
    // With fewer digits, 01-02-03 would pass for a date in the first century.
    let year = digits(year).filter(|_| year.len() >= 4)?;
    let (month, date) = (digits(month).filter(|month| (1..=12).contains(month))?, digits(date)?);
    let ordinal = days_before(year, month) + date;
    (date >= 1 && ordinal <= days_before(year, month + 1)).then(|| day(year, ordinal))
}

fn time(text: &str) -> Option<i128> {
    let (hour, rest) = text.split_once(':')?;
    let (minute, second) = rest.split_once(':').unwrap_or((rest, "0"));
    let (hour, minute, second) = (digits(hour)?, digits(minute)?, amount(second, SECOND)?);
    (hour < 24 && minute < 60 && second < MINUTE).then(|| hour * HOUR + minute * MINUTE + second)
}

fn timestamp(text: &str) -> Option<i128> {
    // jiff adds the name of the zone, in brackets, after the offset.
    let text = text.split('[').next()?;
    let (day, rest) = text.split_once(['T', 't', ' ']).unwrap_or((text, "00:00"));
    let (clock, zone) = rest.split_at(rest.find(['Z', 'z', '+', '-']).unwrap_or(rest.len()));
    let offset = match zone.split_at_checked(1) {
        None | Some(("Z" | "z", "")) => 0,
        Some(("+", size)) => offset(size)?,
        Some(("-", size)) => -offset(size)?,
        Some(_) => return None,
    };
    Some(date(day)? + time(clock.trim_end())? - offset)
}

fn offset(text: &str) -> Option<i128> {
    match (text.contains(':'), text.split_at_checked(2)?) {
        (true, _) => time(text),
        (false, (hours, minutes)) => time(&format!("{hours}:{minutes:0<2}")),
    }
}

/// ISO 8601 without years and months, or Django's `-1 23:59:59.5`, whose sign is the days' alone.
fn duration(text: &str) -> Option<i128> {
    let (sign, unsigned) = text.strip_prefix('-').map_or((1, text), |rest| (-1, rest));
    if let Some(iso) = unsigned.strip_prefix('P').filter(|iso| !iso.is_empty()) {
        let (days, clock) = iso.split_once('T').unwrap_or((iso, ""));
        let days = designated(days, &[('W', 7 * DAY), ('D', DAY)])?;
        return Some(
            sign * days.checked_add(designated(clock, &[('H', HOUR), ('M', MINUTE), ('S', SECOND)])?)?,
        );
    }
    if let Some((days, clock)) = unsigned.split_once(' ') {
        let clock = ["days, ", "day, "].iter().find_map(|word| clock.strip_prefix(word)).unwrap_or(clock);
        return (sign * digits(days)? * DAY).checked_add(sexagesimal(clock)?);
    }
    Some(sign * sexagesimal(unsigned)?)
}

/// The sum of the parts of an ISO 8601 duration, such as `1H30M`.
pub fn designated(mut text: &str, units: &[(char, i128)]) -> Option<i128> {
    let mut total = 0_i128;
    for (letter, unit) in units {
        if let Some((number, rest)) = text.split_once(*letter) {
            (total, text) = (total.checked_add(amount(number, *unit)?)?, rest);
        }
    }
    text.is_empty().then_some(total)
}

fn sexagesimal(text: &str) -> Option<i128> {
    let mut parts = text.rsplitn(3, ':').zip([SECOND, MINUTE, HOUR]);
    parts.try_fold(0_i128, |total, (number, unit)| total.checked_add(amount(number, unit)?))
}
