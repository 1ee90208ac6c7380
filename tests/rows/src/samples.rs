//! Values of each type, first the edges and then random ones, each with the plain data from which Python
//! makes the same value. No code of modelmap has a part in either.

use std::net::{IpAddr, Ipv4Addr, Ipv6Addr};
use std::time::{Duration, SystemTime};

use chrono::{DateTime, Datelike, FixedOffset, NaiveDateTime, TimeDelta, Timelike, Utc};
use modelmap::DjangoChoices;
use serde_json::{Value, json};

/// SplitMix64, and the number of the row that is being made.
pub struct Dice {
    pub state: u64,
    pub row: usize,
    pub is_sqlite: bool,
}

pub type Sample<T> = (T, Value);

/// The first and last microsecond of the years 1 to 9999.
const FIRST: i64 = -62_135_596_800_000_000;
pub const LAST: i64 = 253_402_300_799_999_999;
/// jiff's timestamps end a day earlier.
pub const JIFF_LAST: i64 = LAST - 100_000_000_000;

impl Dice {
    pub fn bits(&mut self) -> u64 {
        self.state = self.state.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (self.state ^ self.state >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let mixed = (mixed ^ mixed >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
        mixed ^ mixed >> 31
    }

    fn below(&mut self, limit: usize) -> usize {
        (self.bits() % limit as u64) as usize
    }

    fn edge<T: Clone>(&self, edges: &[T]) -> Option<T> {
        edges.get(self.row).cloned()
    }

    /// Small numbers are as likely as large ones.
    fn between(&mut self, low: i128, high: i128) -> i128 {
        self.edge(&[low, high, 0, -1, 1]).map(|edge| edge.clamp(low, high)).unwrap_or_else(|| {
            let number = i128::from(self.bits().cast_signed() >> (self.below(64) * self.below(2)));
            low + (number - low).rem_euclid(high - low + 1)
        })
    }

    pub fn integer<T: TryFrom<i128>>(&mut self, low: impl Into<i128>, high: impl Into<i128>) -> Sample<T> {
        let number = self.between(low.into(), high.into());
        (T::try_from(number).ok().unwrap(), json!(number.to_string()))
    }

    pub fn flag(&mut self) -> Sample<bool> {
        let flag = self.edge(&[false, true]).unwrap_or_else(|| self.below(2) == 0);
        (flag, json!(flag))
    }

    pub fn double(&mut self) -> Sample<f64> {
        let edges = [0.0, 0.1, f64::MAX, f64::MIN, f64::MIN_POSITIVE, 1e16, 1e15, 1e-4, 1e-5, 3.0];
        let random = Some(f64::from_bits(self.bits())).filter(|number| number.is_normal()).unwrap_or(1.5);
        let number = self.edge(&edges).unwrap_or(random);
        (number, json!(number))
    }

    pub fn single(&mut self) -> Sample<f32> {
        let random =
            Some(f32::from_bits(self.bits() as u32)).filter(|number| number.is_normal()).unwrap_or(1.5);
        let number = self.edge(&[0.0, 0.1, f32::MAX, f32::MIN_POSITIVE, 16_777_216.0]).unwrap_or(random);
        (number, json!(format!("{number:e}")))
    }

    pub fn letter(&mut self) -> Sample<char> {
        let letters: Vec<_> = "aZ9 '\"\\%_?$;\n\t\u{1}\u{7f}é中😀\u{2028}{},".chars().collect();
        let letter = letters[self.below(letters.len())];
        (letter, json!(letter))
    }

    pub fn text<T: From<String>>(&mut self, longest: usize) -> Sample<T> {
        let edges = ["", "'); --", "123", "1e5", "null", "x "].map(str::to_owned);
        let length = if self.row == edges.len() { longest } else { self.below(longest + 1) };
        let text = self.edge(&edges).unwrap_or_else(|| (0..length).map(|_| self.letter().0).collect());
        (text.clone().into(), json!(text))
    }

    pub fn bytes<T: From<Vec<u8>>>(&mut self) -> Sample<T> {
        let edges = [vec![], vec![0], b"text".to_vec(), (0..=255).collect()];
        let bytes =
            self.edge(&edges).unwrap_or_else(|| (0..self.below(40)).map(|_| self.bits() as u8).collect());
        (bytes.clone().into(), json!(bytes))
    }

    pub fn url(&mut self) -> Sample<url::Url> {
        let url: url::Url = format!("https://example.org/{}?q=é", self.bits()).parse().unwrap();
        let data = json!(url.as_str());
        (url, data)
    }

    pub fn uuid(&mut self) -> Sample<uuid::Uuid> {
        let random = uuid::Builder::from_random_bytes(
            (u128::from(self.bits()) * u128::from(self.bits())).to_le_bytes(),
        );
        // SQLite would take the third for a number, in a column that is not text.
        let edges = [0, u128::MAX, 0x1234_5678_1234_4234_8234_5678_1234_5678].map(uuid::Uuid::from_u128);
        let id = self.edge(&edges).unwrap_or(random.into_uuid());
        (id, json!(id.as_u128().to_string()))
    }

    pub fn ipv4(&mut self) -> Sample<Ipv4Addr> {
        let address = Ipv4Addr::from_bits(self.integer(0, u32::MAX).0);
        (address, json!(address.octets()))
    }

    pub fn ipv6(&mut self) -> Sample<Ipv6Addr> {
        let edges = ["::", "::1", "::ffff:1.2.3.4", "1:0:0:2:0:0:3:4", "1:0:2:3:4:5:6:7"]
            .map(|text| text.parse().unwrap());
        let groups = [(); 8].map(|()| self.bits() as u16 * self.below(2) as u16);
        let address =
            self.edge(&edges).unwrap_or(Ipv6Addr::from_bits(Ipv6Addr::from(groups).to_bits() | 1 << 64));
        (address, json!(address.octets()))
    }

    pub fn ip(&mut self) -> Sample<IpAddr> {
        if self.below(2) == 0 { map(self.ipv4(), IpAddr::V4) } else { map(self.ipv6(), IpAddr::V6) }
    }

    /// With as many digits as the column and the database keep.
    pub fn decimal<T: std::str::FromStr>(&mut self, digits: usize, places: usize) -> Sample<T> {
        let kept = if self.is_sqlite { digits.min(15) } else { digits };
        let scale = if self.row < 2 { places } else { self.below(places + 1) };
        let length = if self.row < 2 { kept } else { 1 + self.below(kept.min(digits - places + scale)) };
        let mut text: String = (0..length)
            .map(|_| if self.row < 2 { '9' } else { (b'0' + self.below(10) as u8).into() })
            .collect();
        text = format!("{text:0>width$}", width = scale + 1);
        if scale > 0 {
            text.insert(text.len() - scale, '.');
        }
        let sign = if self.row % 2 == 1 { "-" } else { "" };
        let text = if self.row == 2 { "0".to_owned() } else { format!("{sign}{text}") };
        (text.parse().ok().unwrap(), json!(text))
    }

    fn moment_until(&mut self, last: i64) -> Sample<DateTime<Utc>> {
        let micros = self.between(FIRST.into(), last.into()) as i64;
        // Django leaves out a fraction that is zero.
        let micros = if self.row % 7 == 6 { micros - micros.rem_euclid(1_000_000) } else { micros };
        (DateTime::from_timestamp_micros(micros).unwrap(), json!(micros))
    }

    pub fn moment(&mut self) -> Sample<DateTime<Utc>> {
        self.moment_until(LAST)
    }

    pub fn zoned(&mut self) -> Sample<DateTime<FixedOffset>> {
        map(self.moment(), |moment| moment.with_timezone(&FixedOffset::east_opt(19_800).unwrap()))
    }

    pub fn naive(&mut self) -> Sample<NaiveDateTime> {
        map(self.moment(), |moment| moment.naive_utc())
    }

    pub fn system_time(&mut self) -> Sample<SystemTime> {
        map(self.moment(), SystemTime::from)
    }

    pub fn with_time(&mut self) -> Sample<time::PlainDateTime> {
        map(self.naive(), |at| {
            let date = time::Date::from_ordinal_date(at.year(), at.ordinal() as u16).unwrap();
            date.with_hms_nano(at.hour() as u8, at.minute() as u8, at.second() as u8, at.nanosecond())
                .unwrap()
        })
    }

    pub fn with_jiff(&mut self, last: i64) -> Sample<jiff::civil::DateTime> {
        map(self.moment_until(last), |at| {
            let date = jiff::civil::date(at.year() as i16, at.month() as i8, at.day() as i8);
            date.at(at.hour() as i8, at.minute() as i8, at.second() as i8, at.nanosecond() as i32)
        })
    }

    pub fn length<T>(&mut self, longest: i64, from_micros: impl Fn(i64) -> T) -> Sample<T> {
        let micros = self.between((-longest).into(), longest.into()) as i64;
        (from_micros(micros), json!(micros))
    }

    pub fn delta(&mut self) -> Sample<TimeDelta> {
        self.length(i64::MAX, TimeDelta::microseconds)
    }

    pub fn duration(&mut self) -> Sample<Duration> {
        let (micros, _) = self.integer(0, i64::MAX);
        (Duration::from_micros(micros), json!(micros))
    }

    /// `data` has what Python needs for each variant.
    pub fn choice<T: DjangoChoices + Copy>(&mut self, data: Value) -> Sample<T> {
        let index = self.row % T::VARIANTS.len();
        (T::VARIANTS[index], data[index].clone())
    }

    pub fn maybe<T>(&mut self, sample: impl FnOnce(&mut Self) -> Sample<T>) -> Sample<Option<T>> {
        if self.row % 3 == 2 { (None, Value::Null) } else { map(sample(self), Some) }
    }

    pub fn list<T, C: FromIterator<T>>(
        &mut self,
        length: usize,
        mut item: impl FnMut(&mut Self) -> Sample<T>,
    ) -> Sample<C> {
        let (items, data): (Vec<_>, Vec<_>) = (0..length).map(|_| item(self)).unzip();
        (items.into_iter().collect(), Value::Array(data))
    }

    pub fn some<T, C: FromIterator<T>>(&mut self, item: impl FnMut(&mut Self) -> Sample<T>) -> Sample<C> {
        self.list((self.row + 1) % 4, item)
    }
}

pub fn map<T, U>((value, data): Sample<T>, convert: impl FnOnce(T) -> U) -> Sample<U> {
    (convert(value), data)
}

/// A value whose data is what serde writes.
pub fn document<T: serde::Serialize>(value: T) -> Sample<T> {
    // As text, since `Value` would sort the keys.
    let data = json!(serde_json::to_string(&value).unwrap());
    (value, data)
}
