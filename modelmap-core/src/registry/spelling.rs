//! The ways in which serde writes a scalar in JSON.

macro_rules! spellings {
    ($($(#[$doc:meta])* $spelling:ident,)*) => {
        /// A JSON form that scalars share. `src/wire/scalar.rs` converts it in Rust, and the annotation of
        /// the same name in `_modelmap/values.py` does so in Python.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Spelling {
            /// JSON's own boolean, number, string or value, which Python needs no help to read.
            Plain,
            $($(#[$doc])* $spelling,)*
        }

        impl Spelling {
            /// The name in `_modelmap/values.py`.
            pub const fn annotation(self) -> Option<&'static str> {
                match self {
                    Self::Plain => None,
                    $(Self::$spelling => Some(stringify!($spelling)),)*
                }
            }
        }
    };
}

spellings! {
    Char,
    Ip,
    Ipv4,
    Ipv6,
    Uuid,
    /// `[104, 105]`.
    Bytes,
    /// `"hi"`.
    Utf8,
    /// Text other than the mask that Pydantic writes for a secret.
    Secret,
    /// The same for bytes.
    SecretUtf8,
    /// `"aGk="`, in the alphabet for URLs.
    Base64,
    /// `"6869"`.
    Hex,
    /// `"1.50"`.
    Decimal,
    /// `1.5`.
    FloatDecimal,
    /// `"2030-01-31"`.
    Date,
    /// `"09:30:00"`.
    Time,
    /// `"2030-01-31T09:30:00Z"`.
    DateTime,
    /// `"2030-01-31T09:30:00"`.
    NaiveDateTime,
    /// `"2030-01-31T09:30:00+01:00[Europe/Rome]"`.
    ZonedDateTime,
    /// `{"secs_since_epoch": 1, "nanos_since_epoch": 0}`.
    SystemTime,
    UnixSeconds,
    UnixMilliseconds,
    UnixMicroseconds,
    UnixNanoseconds,
    /// `{"secs": 1, "nanos": 0}`.
    Duration,
    /// `[seconds, nanoseconds]`, where the nanoseconds are never negative.
    TimeDelta,
    /// `"PT1H30M"`.
    Span,
    /// `"P1Y2DT1H30M"`, where a year is 365 days.
    Iso8601,
    /// `1.5`.
    Seconds,
    /// `[year, day of the year]`.
    DateParts,
    /// `[hour, minute, second, nanosecond]`.
    TimeParts,
    /// The parts of a date and of a time, without a zone.
    NaiveParts,
    /// The parts of a date and of a time, in UTC.
    UtcParts,
    /// The parts of a date and of a time, and the hours, minutes and seconds of the offset.
    OffsetParts,
    /// `[seconds, nanoseconds]`, which have the same sign.
    DurationParts,
}

impl Spelling {
    /// Whether it is a timestamp without a time zone.
    pub const fn is_naive(self) -> bool {
        matches!(self, Self::NaiveDateTime | Self::NaiveParts)
    }
}

/// A module of a scalar's own crate, or of modelmap, for `#[serde(with = "...")]`, and the spelling that it gives. It is
/// known by the words that its path must have, where a final `*` stands for any ending.
pub type Adapter = (&'static [&'static str], Spelling);

/// The spelling of the first adapter that the path names.
pub(super) fn adapted(adapters: &[Adapter], path: &str) -> Option<Spelling> {
    let has = |pattern: &&str| {
        let mut words = path.split("::").map(|word| word.trim().trim_end_matches("_option"));
        words.any(|word| pattern.strip_suffix('*').map_or(word == *pattern, |start| word.starts_with(start)))
    };
    adapters.iter().find(|(words, _)| words.iter().all(has)).map(|(_, spelling)| *spelling)
}
