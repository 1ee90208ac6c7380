//! Dates and times as the text that Django stores. Each row passes through here, so the one format that
//! Django writes is handled in 64 bits without allocating, and all others are left to `wire`.

use std::ops::RangeInclusive;
use std::time::SystemTime;

use modelmap_core::registry::Kind;

use crate::wire::clock;

pub const SECOND: i64 = 1_000_000;
pub const DAY: i64 = 86_400 * SECOND;
/// The timestamps of the years 1 to 9999.
pub const YEARS: RangeInclusive<i64> = days(1, 1, 1) * DAY..=days(10_000, 1, 1) * DAY - 1;

/// The days from the year 0's first of March, so that a leap day comes last in its year.
const fn days_to_march(year: i64) -> i64 {
    365 * year + year / 4 - year / 100 + year / 400
}

const EPOCH: i64 = days_to_march(1969) + 306;

/// The days from the Unix epoch. From March on, each five months have 153 days.
pub const fn days(year: i64, month: i64, day: i64) -> i64 {
    let (year, month) = if month > 2 { (year, month - 3) } else { (year - 1, month + 9) };
    days_to_march(year) + (153 * month + 2) / 5 + day - 1 - EPOCH
}

fn civil(days: i64) -> (i64, i64, i64) {
    let days = days + EPOCH;
    let at_most = (days + 2) * 400 / days_to_march(400);
    let year = if days_to_march(at_most) > days { at_most - 1 } else { at_most };
    let in_year = days - days_to_march(year);
    let month = (5 * in_year + 2) / 153;
    let day = in_year - (153 * month + 2) / 5 + 1;
    if month < 10 { (year, month + 3, day) } else { (year + 1, month - 9, day) }
}

pub const fn time(hour: i64, minute: i64, second: i64) -> i64 {
    ((hour * 60 + minute) * 60 + second) * SECOND
}

/// Microseconds from the Unix epoch, rounded down.
pub fn since_epoch(moment: SystemTime) -> i128 {
    match moment.duration_since(SystemTime::UNIX_EPOCH) {
        Ok(after) => after.as_micros().cast_signed(),
        Err(before) => -before.duration().as_nanos().div_ceil(1000).cast_signed(),
    }
}

/// The date, the time or the whole of a timestamp.
pub fn part(kind: Kind, timestamp: i128) -> i128 {
    match kind {
        Kind::Date => timestamp - timestamp.rem_euclid(DAY.into()),
        Kind::Time => timestamp.rem_euclid(DAY.into()),
        _ => timestamp,
    }
}

/// `2030-01-31 09:30:00.123456` or a part of it, with no fraction if that is zero.
pub fn spell(kind: Kind, micros: i64) -> String {
    let mut text = String::with_capacity(26);
    let mut put = |separator: &str, number: i64, units: &[i64]| {
        text.push_str(separator);
        units.iter().for_each(|unit| text.push(char::from(b'0' + (number / unit % 10) as u8)));
    };
    if kind != Kind::Time {
        let (year, month, day) = civil(micros.div_euclid(DAY));
        put("", year, &[1000, 100, 10, 1]);
        put("-", month, &[10, 1]);
        put("-", day, &[10, 1]);
    }
    if kind != Kind::Date {
        let (seconds, fraction) = (micros.rem_euclid(DAY) / SECOND, micros.rem_euclid(SECOND));
        put(if kind == Kind::Time { "" } else { " " }, seconds / 3600, &[10, 1]);
        put(":", seconds / 60 % 60, &[10, 1]);
        put(":", seconds % 60, &[10, 1]);
        if fraction != 0 {
            put(".", fraction, &[100_000, 10_000, 1000, 100, 10, 1]);
        }
    }
    text
}

pub fn parse(kind: Kind, text: &str) -> Option<i128> {
    let usual = match (kind, text.as_bytes().split_at_checked(10)) {
        (Kind::Date, _) => usual_date(text.as_bytes()),
        (Kind::Time, _) => usual_time(text.as_bytes()),
        (Kind::DateTime, Some((date, [b' ', time @ ..]))) => {
            usual_date(date).zip(usual_time(time)).map(|(date, time)| date + time)
        }
        _ => None,
    };
    usual.map(i128::from).or_else(|| Some(clock::parse(kind, text)?.div_euclid(1000)))
}

fn number(digits: &[u8]) -> Option<i64> {
    digits
        .iter()
        .try_fold(0, |high, digit| digit.is_ascii_digit().then(|| high * 10 + i64::from(digit - b'0')))
}

fn usual_date(text: &[u8]) -> Option<i64> {
    let [_, _, _, _, b'-', _, _, b'-', _, _] = text else { return None };
    let date = (number(&text[..4])?, number(&text[5..7])?, number(&text[8..])?);
    let days = days(date.0, date.1, date.2);
    (civil(days) == date).then_some(days * DAY)
}

fn usual_time(text: &[u8]) -> Option<i64> {
    let fraction = match text {
        [_, _, b':', _, _, b':', _, _] => 0,
        [_, _, b':', _, _, b':', _, _, b'.', fraction @ ..] if fraction.len() == 6 => number(fraction)?,
        _ => return None,
    };
    let (hour, minute, second) = (number(&text[..2])?, number(&text[3..5])?, number(&text[6..8])?);
    (hour < 24 && minute < 60 && second < 60).then(|| time(hour, minute, second) + fraction)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_day_follows_the_one_before() {
        let mut day = days(1, 1, 1);
        for year in 1..=9999 {
            let february = 28 + i64::from(year % 4 == 0 && (year % 100 != 0 || year % 400 == 0));
            for (month, length) in (1..).zip([31, february, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31]) {
                for date in 1..=length {
                    assert_eq!((days(year, month, date), civil(day)), (day, (year, month, date)));
                    day += 1;
                }
            }
        }
        assert_eq!(days(1970, 1, 1), 0);
    }
}
