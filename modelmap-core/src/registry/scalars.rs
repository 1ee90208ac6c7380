//! The table of scalars: one row for each Rust type that has no parts.

use super::scalar_row::{non_zero, row, signed, unsigned};
use super::{Adapter, FieldOption, Kind, Limit, ScalarRow, Spelling};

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

const CHRONO_ADAPTERS: &[Adapter] = &[
    (&["ts_milli*"], Spelling::UnixMilliseconds),
    (&["ts_micro*"], Spelling::UnixMicroseconds),
    (&["ts_nano*"], Spelling::UnixNanoseconds),
    (&["ts_*"], Spelling::UnixSeconds),
];
const TIME_ADAPTERS: &[Adapter] = &[
    (&["timestamp", "milli*"], Spelling::UnixMilliseconds),
    (&["timestamp", "micro*"], Spelling::UnixMicroseconds),
    (&["timestamp", "nano*"], Spelling::UnixNanoseconds),
    (&["timestamp"], Spelling::UnixSeconds),
    (&["rfc3339"], Spelling::DateTime),
];
/// jiff names its Unix times as the `time` crate does, and has no other adapters.
const JIFF_ADAPTERS: &[Adapter] = TIME_ADAPTERS.split_at(4).0;
const BYTES_ADAPTERS: &[Adapter] = &[
    (&["serde_bytes"], Spelling::Bytes),
    (&["pydantic", "utf8"], Spelling::Utf8),
    (&["pydantic", "secret"], Spelling::SecretUtf8),
    (&["pydantic", "base64"], Spelling::Base64),
    (&["pydantic", "hex"], Spelling::Hex),
];
const DECIMAL_ADAPTERS: &[Adapter] = &[
    (&["float"], Spelling::FloatDecimal),
    (&["str"], Spelling::Decimal),
    (&["pydantic", "decimal"], Spelling::Decimal),
];

/// jiff ends a day early, so that a timestamp is within the year 9999 at every offset.
const JIFF_END: Limit = Limit::Until("9999-12-30 22:00:00.999999");
const NO_TIME: &str = "datetime.timedelta(0)";

/// The classes that Pydantic writes as text, and that have no Rust type of their own.
const TEXT_LIKE: &[&str] = &[
    "pydantic.SecretStr",
    "pydantic.NameEmail",
    "pydantic._BaseMultiHostUrl",
    "pydantic_core.MultiHostUrl",
    "pydantic.IPvAnyInterface",
    "ipaddress.IPv4Interface",
    "ipaddress.IPv6Interface",
    "pydantic.IPvAnyNetwork",
    "ipaddress.IPv4Network",
    "ipaddress.IPv6Network",
    "re.Pattern",
    "fractions.Fraction",
    "zoneinfo.ZoneInfo",
];

// `modelmap import django` gives a column the first row of its kind that has an `import`.
scalars! {
    Bool = row("bool", Kind::Bool, Spelling::Plain).default("False").import("bool", "bool", &["builtins.bool"], &[]),
    F32 = row("f32", Kind::Float, Spelling::Plain).default("0.0").limit(Limit::Single),
    F64 = row("f64", Kind::Float, Spelling::Plain).default("0.0").import("f64", "f64", &["builtins.float"], &[]),
    I8 = signed("i8", Kind::Int16, 8),
    I16 = signed("i16", Kind::Int16, 16).import("i16", "i16", &[], &[]),
    I32 = signed("i32", Kind::Int32, 32).import("i32", "i32", &["builtins.int"], &[]),
    I64 = signed("i64", Kind::Int64, 64).import("i64", "i64", &[], &[]),
    // Django's positive fields are signed columns, so each unsigned type takes the next width.
    U8 = unsigned("u8", Kind::Positive16, 8),
    U16 = unsigned("u16", Kind::Positive32, 16),
    U32 = unsigned("u32", Kind::Positive64, 32),
    U64 = unsigned("u64", Kind::Positive64, 64).import("u64", "u64", &[], &[]),
    NonZeroI8 = non_zero("NonZeroI8", I8),
    NonZeroI16 = non_zero("NonZeroI16", I16),
    NonZeroI32 = non_zero("NonZeroI32", I32),
    NonZeroI64 = non_zero("NonZeroI64", I64),
    NonZeroU8 = non_zero("NonZeroU8", U8),
    NonZeroU16 = non_zero("NonZeroU16", U16),
    NonZeroU32 = non_zero("NonZeroU32", U32),
    NonZeroU64 = non_zero("NonZeroU64", U64),

    Str = row("String", Kind::Text, Spelling::Plain)
        .adapters(&[(&["pydantic", "secret"], Spelling::Secret)])
        .default("\"\"")
        .import("text", "std::string::String", &["builtins.str", "pydantic.EmailStr"], TEXT_LIKE),
    Char = row("char", Kind::Text, Spelling::Char).hint(FieldOption::MaxLength).limit(Limit::OneCharacter),
    Url = row("url::Url", Kind::Text, Spelling::Plain)
        .hint(FieldOption::Url)
        .limit(Limit::Url)
        .import("url", "url::Url", &["pydantic.AnyUrl", "pydantic.AnyHttpUrl", "pydantic.HttpUrl", "pydantic_core.Url"], &[]),
    Path = row("PathBuf", Kind::Text, Spelling::Plain)
        .hint(FieldOption::Path)
        .default("\"\"")
        .import("path", "std::path::PathBuf", &["pathlib.Path", "pathlib.PurePath"], &[]),
    IpAddr = row("IpAddr", Kind::Ip, Spelling::Ip).import("ip", "std::net::IpAddr", &["pydantic.IPvAnyAddress"], &[]),
    Ipv4Addr = row("Ipv4Addr", Kind::Ip, Spelling::Ipv4)
        .hint(FieldOption::Protocol)
        .limit(Limit::Protocol("IPv4"))
        .import("ipv4", "std::net::Ipv4Addr", &["ipaddress.IPv4Address"], &[]),
    Ipv6Addr = row("Ipv6Addr", Kind::Ip, Spelling::Ipv6)
        .hint(FieldOption::Protocol)
        .limit(Limit::Protocol("IPv6"))
        .import("ipv6", "std::net::Ipv6Addr", &["ipaddress.IPv6Address"], &[]),
    Uuid = row("uuid::Uuid", Kind::Uuid, Spelling::Uuid).import("uuid", "uuid::Uuid", &["uuid.UUID"], &[]),
    // `Vec<u8>` has this row too.
    Bytes = row("bytes::Bytes", Kind::Binary, Spelling::Bytes)
        .adapters(BYTES_ADAPTERS)
        .default("b\"\"")
        .import("bytes", "std::vec::Vec<u8>", &["builtins.bytes", "builtins.bytearray"], &["pydantic.SecretBytes"]),

    // serde refuses to write an earlier one.
    SystemTime = row("SystemTime", Kind::DateTime, Spelling::SystemTime).limit(Limit::From("1970-01-01 00:00:00")),
    Duration = row("std::time::Duration", Kind::Duration, Spelling::Duration).limit(Limit::NotNegative).default(NO_TIME),

    ChronoDate = row("chrono::NaiveDate", Kind::Date, Spelling::Date)
        .import("date", "chrono::NaiveDate", &["datetime.date"], &["pydantic.PastDate", "pydantic.FutureDate"]),
    ChronoTime = row("chrono::NaiveTime", Kind::Time, Spelling::Time).import("time", "chrono::NaiveTime", &["datetime.time"], &[]),
    ChronoDateTime = row("chrono::DateTime", Kind::DateTime, Spelling::DateTime).adapters(CHRONO_ADAPTERS).import(
        "datetime",
        "chrono::DateTime<chrono::Utc>",
        &["datetime.datetime", "pydantic.AwareDatetime"],
        &["pydantic.PastDatetime", "pydantic.FutureDatetime"],
    ),
    ChronoNaiveDateTime = row("chrono::NaiveDateTime", Kind::DateTime, Spelling::NaiveDateTime)
        .adapters(CHRONO_ADAPTERS)
        .import("naive", "chrono::NaiveDateTime", &["pydantic.NaiveDatetime"], &[]),
    ChronoDuration = row("chrono::TimeDelta", Kind::Duration, Spelling::TimeDelta)
        .adapters(&[(&["pydantic", "iso8601"], Spelling::Iso8601), (&["pydantic", "float"], Spelling::Seconds)])
        .default(NO_TIME)
        .import("duration", "chrono::TimeDelta", &["datetime.timedelta"], &[]),

    TimeDate = row("time::Date", Kind::Date, Spelling::DateParts),
    TimeTime = row("time::Time", Kind::Time, Spelling::TimeParts),
    TimeOffsetDateTime = row("time::OffsetDateTime", Kind::DateTime, Spelling::OffsetParts).adapters(TIME_ADAPTERS),
    TimeUtcDateTime = row("time::UtcDateTime", Kind::DateTime, Spelling::UtcParts),
    TimeTimestamp = row("time::Timestamp", Kind::DateTime, Spelling::UnixNanoseconds),
    TimePlainDateTime = row("time::PlainDateTime", Kind::DateTime, Spelling::NaiveParts),
    TimeDuration = row("time::SignedDuration", Kind::Duration, Spelling::DurationParts).default(NO_TIME),

    JiffDate = row("jiff::civil::Date", Kind::Date, Spelling::Date),
    JiffTime = row("jiff::civil::Time", Kind::Time, Spelling::Time),
    JiffDateTime = row("jiff::civil::DateTime", Kind::DateTime, Spelling::NaiveDateTime),
    JiffTimestamp = row("jiff::Timestamp", Kind::DateTime, Spelling::DateTime).limit(JIFF_END).adapters(JIFF_ADAPTERS),
    JiffZoned = row("jiff::ZonedDateTime", Kind::DateTime, Spelling::ZonedDateTime).limit(JIFF_END),
    JiffDuration = row("jiff::SignedDuration", Kind::Duration, Spelling::Span).default(NO_TIME),
    JiffSpan = row("jiff::Span", Kind::Duration, Spelling::Span).limit(Limit::Days(7_304_484)).default(NO_TIME),

    Decimal = row("rust_decimal::Decimal", Kind::Decimal, Spelling::Decimal)
        .limit(Limit::Digits96)
        .adapters(DECIMAL_ADAPTERS)
        .default("decimal.Decimal(0)")
        .import("decimal", "rust_decimal::Decimal", &["decimal.Decimal"], &[]),
    BigDecimal = row("bigdecimal::BigDecimal", Kind::Decimal, Spelling::Decimal).default("decimal.Decimal(0)"),
    JsonValue = row("serde_json::Value", Kind::Json, Spelling::Plain)
        .default("None")
        .import("json", "serde_json::Value", &["builtins.object"], &[]),
}
