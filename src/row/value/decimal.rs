//! The digits of a [`Cell::Decimal`](super::Cell::Decimal).

use std::borrow::Cow;

use crate::row::problem::{Converted, Problem};
use crate::wire::decimal::Decimal;

/// Django rounds what it reads from SQLite to this many digits, which any `f64` keeps.
const FLOAT_DIGITS: usize = 15;

pub struct Digits<'a> {
    pub is_negative: bool,
    /// Without leading zeros.
    pub whole: &'a str,
    pub fraction: &'a str,
}

impl<'a> Digits<'a> {
    pub fn of(text: &'a str) -> Self {
        let unsigned = text.trim_start_matches('-');
        let (whole, fraction) = unsigned.split_once('.').unwrap_or((unsigned, ""));
        Self { is_negative: text.starts_with('-'), whole: whole.trim_start_matches('0'), fraction }
    }

    pub fn fit(&self, digits: usize, places: usize) -> bool {
        self.whole.len() + places <= digits && self.fraction.trim_end_matches('0').len() <= places
    }

    fn significant(&self) -> usize {
        match (self.whole, self.fraction.trim_end_matches('0')) {
            ("", fraction) => fraction.trim_start_matches('0').len(),
            (whole, "") => whole.trim_end_matches('0').len(),
            (whole, fraction) => whole.len() + fraction.len(),
        }
    }
}

/// The plain digits of any spelling of a number.
pub fn plain(text: &str) -> Option<String> {
    Decimal::parse(text).map(|number| number.to_string())
}

/// Without the zeros that end its fraction.
pub fn trimmed(text: &str) -> &str {
    if text.contains('.') { text.trim_end_matches('0').trim_end_matches('.') } else { text }
}

/// The decimal that Django reads from a float in SQLite.
pub fn from_float(number: f64) -> Option<String> {
    let shortest = number.is_finite().then(|| number.to_string())?;
    if Digits::of(&shortest).significant() <= FLOAT_DIGITS {
        return Some(shortest);
    }
    plain(&format!("{number:.*e}", FLOAT_DIGITS - 1)).map(|text| trimmed(&text).to_owned())
}

/// The float that SQLite keeps for a decimal, if Django would read the same decimal from it.
pub fn to_float(text: &str) -> Converted<f64> {
    let digits = Digits::of(text);
    let is_exact = |number: &f64| match digits.whole.len() {
        0 => number.is_normal() || digits.significant() == 0,
        1..=FLOAT_DIGITS => true,
        // SQLite turns a whole float into an integer, all of whose digits are read.
        _ if number.abs() < i64::MAX as f64 => digits.whole.parse() == Ok(number.abs() as i64),
        _ => number.is_finite(),
    };
    text.parse().ok().filter(|number| digits.significant() <= FLOAT_DIGITS && is_exact(number)).ok_or_else(|| {
        Problem::new(format_args!(
            "SQLite would round {text}, since it keeps a decimal as a float of {FLOAT_DIGITS} digits; round it first"
        ))
    })
}

/// With exactly so many places. SQLite keeps any more that Python gave it, and Django reads them
/// rounded half to even.
pub fn with_places(text: Cow<'_, str>, places: usize) -> Cow<'_, str> {
    let digits = Digits::of(&text);
    let Some((kept, dropped)) = digits.fraction.split_at_checked(places) else {
        let (missing, has_point) = (places - digits.fraction.len(), text.contains('.'));
        let mut text = text.into_owned();
        text.extend((!has_point).then_some('.').into_iter().chain(std::iter::repeat_n('0', missing)));
        return text.into();
    };
    if dropped.is_empty() {
        return text;
    }
    let mut number = format!("0{}{kept}", digits.whole).into_bytes();
    let (dropped, is_odd) =
        (dropped.trim_end_matches('0'), number.last().is_some_and(|digit| digit % 2 == 1));
    if (dropped > "5" || (dropped == "5" && is_odd))
        && let Some(last) = number.iter().rposition(|digit| *digit != b'9')
    {
        number[last] += 1;
        number[last + 1..].fill(b'0');
    }
    let sign = if digits.is_negative { "-" } else { "" };
    plain(&format!("{sign}{}e-{places}", String::from_utf8_lossy(&number))).map_or(text, Cow::Owned)
}
