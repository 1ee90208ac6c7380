//! Durations, which Pydantic writes in ISO 8601 or in seconds.

use chrono::TimeDelta;
use serde_json::Value;

use super::{Spelt, float, iso8601};
use crate::wire::clock::{DAY, HOUR, MINUTE, SECOND, designated};

/// Pydantic's year has 365 days, and its month 30.
const DATE: &[(char, i128)] = &[('Y', 365 * DAY), ('M', 30 * DAY), ('W', 7 * DAY), ('D', DAY)];
const TIME: &[(char, i128)] = &[('H', HOUR), ('M', MINUTE), ('S', SECOND)];

fn nanos(length: &TimeDelta) -> i128 {
    i128::from(length.num_seconds()) * SECOND + i128::from(length.subsec_nanos())
}

fn parse(text: &str) -> Option<i128> {
    let (sign, unsigned) = text.strip_prefix('-').map_or((1, text), |rest| (-1, rest));
    let parts = unsigned.strip_prefix('P')?;
    let (date, time) = parts.split_once('T').unwrap_or((parts, ""));
    if date.is_empty() && time.is_empty() {
        return None;
    }
    Some(sign * designated(date, DATE)?.checked_add(designated(time, TIME)?)?)
}

/// To the microsecond, as in Python.
fn from_seconds(seconds: f64) -> Option<i128> {
    (seconds.trunc() as i128).checked_mul(SECOND)?.checked_add((seconds.fract() * 1e6).round() as i128 * 1000)
}

fn read(json: &Value) -> Result<TimeDelta, String> {
    let nanos = json.as_str().map_or_else(|| json.as_f64().and_then(from_seconds), parse);
    let length = nanos.and_then(|nanos| {
        TimeDelta::new(nanos.div_euclid(SECOND).try_into().ok()?, nanos.rem_euclid(SECOND).try_into().ok()?)
    });
    length.ok_or_else(|| format!("expected a duration such as \"PT1H30M\" or 5400, not {json}"))
}

impl Spelt<iso8601::Spelling> for TimeDelta {
    fn write(&self) -> Result<Value, String> {
        let size = nanos(self).abs();
        let part =
            |count: i128, letter: char| if count == 0 { String::new() } else { format!("{count}{letter}") };
        let date = part(size / DAY / 365, 'Y') + &part(size / DAY % 365, 'D');
        let mut time = part(size % DAY / HOUR, 'H') + &part(size % HOUR / MINUTE, 'M');
        if size % MINUTE != 0 || size == 0 {
            let seconds = format!("{}.{:09}", size % MINUTE / SECOND, size % SECOND);
            time = format!("{time}{}S", seconds.trim_end_matches('0').trim_end_matches('.'));
        }
        let sign = if nanos(self) < 0 { "-" } else { "" };
        Ok(format!("{sign}P{date}{}{time}", if time.is_empty() { "" } else { "T" }).into())
    }

    fn read(json: &Value) -> Result<Self, String> {
        read(json)
    }
}

impl Spelt<float::Spelling> for TimeDelta {
    fn write(&self) -> Result<Value, String> {
        let size = nanos(self).abs();
        // Parsing rounds once, where adding the fraction to the seconds would round twice.
        let seconds = format!("{}.{:09}", size / SECOND, size % SECOND).parse::<f64>();
        let seconds = seconds.map_err(|error| error.to_string())?;
        Ok(if nanos(self) < 0 { -seconds } else { seconds }.into())
    }

    fn read(json: &Value) -> Result<Self, String> {
        read(json)
    }
}
