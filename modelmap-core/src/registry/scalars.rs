use super::{FieldOption, Kind, OptionSet};

/// What the registry knows of a Rust type that has no parts.
#[derive(Debug)]
pub struct ScalarRow {
    pub rust: &'static str,
    pub kind: Kind,
    /// The hints that the type gives by itself.
    pub hints: OptionSet,
    /// The least and greatest value of an integer.
    pub range: Option<(i128, i128)>,
    pub excludes_zero: bool,
}

const fn plain(rust: &'static str, kind: Kind) -> ScalarRow {
    ScalarRow { rust, kind, hints: 0, range: None, excludes_zero: false }
}

const fn hinted(rust: &'static str, kind: Kind, hint: FieldOption) -> ScalarRow {
    ScalarRow { hints: hint.bit(), ..plain(rust, kind) }
}

const fn signed(rust: &'static str, kind: Kind, bits: u32) -> ScalarRow {
    let limit = 1 << (bits - 1);
    ScalarRow { range: Some((-limit, limit - 1)), ..plain(rust, kind) }
}

const fn unsigned(rust: &'static str, kind: Kind, bits: u32) -> ScalarRow {
    ScalarRow { range: Some((0, (1 << bits) - 1)), ..plain(rust, kind) }
}

const fn non_zero(rust: &'static str, integer: ScalarRow) -> ScalarRow {
    ScalarRow { rust, excludes_zero: true, ..integer }
}

macro_rules! scalars {
    ($($scalar:ident = $row:expr,)*) => {
        /// Types that share a column are still told apart where serde spells them differently.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Scalar {
            $($scalar,)*
        }

        // One constant each, so that a row can be made from another.
        #[allow(non_upper_case_globals)]
        mod rows {
            use super::*;
            $(pub const $scalar: ScalarRow = $row;)*
        }

        impl Scalar {
            pub const ALL: &[Scalar] = &[$(Scalar::$scalar,)*];

            pub const fn row(self) -> &'static ScalarRow {
                const ROWS: &[ScalarRow] = &[$(rows::$scalar,)*];
                &ROWS[self as usize]
            }
        }
    };
}

scalars! {
    Bool = plain("bool", Kind::Bool),
    F32 = plain("f32", Kind::Float),
    F64 = plain("f64", Kind::Float),
    I8 = signed("i8", Kind::Int16, 8),
    I16 = signed("i16", Kind::Int16, 16),
    I32 = signed("i32", Kind::Int32, 32),
    I64 = signed("i64", Kind::Int64, 64),
    // Django's positive fields are signed columns, so each unsigned type takes the next width.
    U8 = unsigned("u8", Kind::Positive16, 8),
    U16 = unsigned("u16", Kind::Positive32, 16),
    U32 = unsigned("u32", Kind::Positive64, 32),
    U64 = unsigned("u64", Kind::Positive64, 64),
    NonZeroI8 = non_zero("NonZeroI8", I8),
    NonZeroI16 = non_zero("NonZeroI16", I16),
    NonZeroI32 = non_zero("NonZeroI32", I32),
    NonZeroI64 = non_zero("NonZeroI64", I64),
    NonZeroU8 = non_zero("NonZeroU8", U8),
    NonZeroU16 = non_zero("NonZeroU16", U16),
    NonZeroU32 = non_zero("NonZeroU32", U32),
    NonZeroU64 = non_zero("NonZeroU64", U64),
    Str = plain("String", Kind::Text),
    Char = hinted("char", Kind::Text, FieldOption::MaxLength),
    Url = hinted("url::Url", Kind::Text, FieldOption::Url),
    Path = hinted("PathBuf", Kind::Text, FieldOption::Path),
    IpAddr = plain("IpAddr", Kind::Ip),
    Ipv4Addr = hinted("Ipv4Addr", Kind::Ip, FieldOption::Protocol),
    Ipv6Addr = hinted("Ipv6Addr", Kind::Ip, FieldOption::Protocol),
    Uuid = plain("uuid::Uuid", Kind::Uuid),
    Bytes = plain("bytes::Bytes", Kind::Binary),
    SystemTime = plain("SystemTime", Kind::DateTime),
    Duration = plain("std::time::Duration", Kind::Duration),
    ChronoDate = plain("chrono::NaiveDate", Kind::Date),
    ChronoTime = plain("chrono::NaiveTime", Kind::Time),
    ChronoDateTime = plain("chrono::DateTime", Kind::DateTime),
    ChronoNaiveDateTime = plain("chrono::NaiveDateTime", Kind::DateTime),
    ChronoDuration = plain("chrono::TimeDelta", Kind::Duration),
    TimeDate = plain("time::Date", Kind::Date),
    TimeTime = plain("time::Time", Kind::Time),
    TimeOffsetDateTime = plain("time::OffsetDateTime", Kind::DateTime),
    TimeUtcDateTime = plain("time::UtcDateTime", Kind::DateTime),
    TimeTimestamp = plain("time::Timestamp", Kind::DateTime),
    TimePlainDateTime = plain("time::PlainDateTime", Kind::DateTime),
    TimeDuration = plain("time::SignedDuration", Kind::Duration),
    JiffDate = plain("jiff::civil::Date", Kind::Date),
    JiffTime = plain("jiff::civil::Time", Kind::Time),
    JiffDateTime = plain("jiff::civil::DateTime", Kind::DateTime),
    JiffTimestamp = plain("jiff::Timestamp", Kind::DateTime),
    JiffZoned = plain("jiff::ZonedDateTime", Kind::DateTime),
    JiffDuration = plain("jiff::SignedDuration", Kind::Duration),
    JiffSpan = plain("jiff::Span", Kind::Duration),
    Decimal = plain("rust_decimal::Decimal", Kind::Decimal),
    BigDecimal = plain("bigdecimal::BigDecimal", Kind::Decimal),
    JsonValue = plain("serde_json::Value", Kind::Json),
}
