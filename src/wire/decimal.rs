//! Decimals as text, so that no digit passes through a float.

use std::fmt;

/// Far more than any database's decimal has, and small enough to write out.
const MAX_EXPONENT: u32 = 200_000;

pub struct Decimal {
    negative: bool,
    /// Without leading zeros.
    whole: String,
    fraction: String,
}

impl Decimal {
    /// Takes an exponent too: Python writes zero in a column of ten places as `0E-10`.
    pub fn parse(text: &str) -> Option<Self> {
        let text = text.trim();
        let unsigned = text.strip_prefix(['-', '+']).unwrap_or(text);
        let (mantissa, exponent) = unsigned.split_once(['e', 'E']).unwrap_or((unsigned, "0"));
        let exponent =
            exponent.parse().ok().filter(|exponent: &i32| exponent.unsigned_abs() <= MAX_EXPONENT)?;
        let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
        let digits = format!("{whole}{fraction}");
        if digits.is_empty() || !digits.bytes().all(|digit| digit.is_ascii_digit()) {
            return None;
        }
        let point = whole.len() as i64 + i64::from(exponent);
        let zeros = |count: i64| "0".repeat(count.max(0) as usize);
        let padded = format!("{}{digits}{}", zeros(-point), zeros(point - digits.len() as i64));
        let (whole, fraction) = padded.split_at(point.max(0) as usize);
        let negative = text.starts_with('-') && digits.contains(|digit| digit != '0');
        Some(Self {
            negative,
            whole: whole.trim_start_matches('0').to_owned(),
            fraction: fraction.to_owned(),
        })
    }

    pub fn without_trailing_zeros(mut self) -> Self {
        self.fraction.truncate(self.fraction.trim_end_matches('0').len());
        self
    }

    pub fn fits(&self, digits: usize, places: usize) -> bool {
        self.whole.len() + places <= digits && self.fraction.trim_end_matches('0').len() <= places
    }

    pub fn places(&self) -> usize {
        self.fraction.len()
    }

    /// The digits of the number when it is cut or padded to `places` places.
    pub fn scaled(&self, places: usize) -> Option<i128> {
        let fraction: String = self.fraction.chars().chain(std::iter::repeat('0')).take(places).collect();
        let size: i128 = format!("0{}{fraction}", self.whole).parse().ok()?;
        Some(if self.negative { -size } else { size })
    }
}

impl fmt::Display for Decimal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let sign = if self.negative { "-" } else { "" };
        let whole = if self.whole.is_empty() { "0" } else { &self.whole };
        let point = if self.fraction.is_empty() { "" } else { "." };
        write!(f, "{sign}{whole}{point}{}", self.fraction)
    }
}
