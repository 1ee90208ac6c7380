//! The types of plain columns, with values and options that suit them.

use super::dice::{Dice, Options};
use super::words;
use crate::support::Database;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Sort {
    Bool,
    Integer,
    Float,
    Decimal,
    Text,
    Char,
    Path,
    Date,
    Time,
    Timestamp,
    Duration,
    Uuid,
    Address,
    Bytes,
    List,
    Json,
    Choices,
    Flags,
    ToOne,
    ToMany,
    Union,
}

#[derive(Clone)]
pub struct Type {
    pub rust: String,
    pub sort: Sort,
    /// The paths of an enum's variants.
    pub variants: Vec<String>,
}

const TYPES: &[(Sort, &str)] = &[
    (Sort::Bool, "bool"),
    (Sort::Integer, "i8 i16 i32 i64 isize u8 u16 u32 u64 usize"),
    (Sort::Integer, "i32 i64 std::num::NonZeroU8 std::num::NonZeroI32 std::num::NonZero<u64>"),
    (Sort::Float, "f32 f64"),
    (Sort::Decimal, "rust_decimal::Decimal bigdecimal::BigDecimal"),
    (Sort::Text, "String"),
    (Sort::Text, "String"),
    (Sort::Text, "String Box<str> std::sync::Arc<str> url::Url"),
    (Sort::Char, "char"),
    (Sort::Path, "std::path::PathBuf"),
    (Sort::Date, "chrono::NaiveDate time::Date jiff::civil::Date"),
    (Sort::Time, "chrono::NaiveTime time::Time jiff::civil::Time"),
    (
        Sort::Timestamp,
        "chrono::DateTime<chrono::Utc> chrono::NaiveDateTime time::OffsetDateTime jiff::Timestamp",
    ),
    (Sort::Duration, "std::time::Duration chrono::TimeDelta jiff::SignedDuration"),
    (Sort::Uuid, "uuid::Uuid"),
    (Sort::Address, "std::net::IpAddr std::net::Ipv4Addr std::net::Ipv6Addr"),
    (Sort::Bytes, "Vec<u8> bytes::Bytes"),
    (Sort::List, "Vec<i32> Vec<Option<i64>> std::collections::BTreeSet<u16> Vec<Vec<i16>> Vec<String>"),
    (Sort::Json, "serde_json::Value std::collections::HashMap<String,i32> (i32,String) [f64;3]"),
];

impl Type {
    pub fn new(rust: impl Into<String>, sort: Sort) -> Self {
        Self { rust: rust.into(), sort, variants: Vec::new() }
    }

    pub fn random(dice: &mut Dice) -> Self {
        if dice.slips() && dice.percent(20) {
            return Self::new(dice.word("u128 Option<Option<i32>> Missing fn()"), Sort::Json);
        }
        let (sort, names) = dice.pick(TYPES);
        Self::new(dice.word(names), sort)
    }

    pub fn is_number(&self) -> bool {
        matches!(self.sort, Sort::Integer | Sort::Float | Sort::Decimal)
    }

    pub fn is_ordered(&self) -> bool {
        self.is_number() || matches!(self.sort, Sort::Date | Sort::Time | Sort::Timestamp | Sort::Duration)
    }

    /// A literal of this type, or on a slip of another.
    pub fn value(&self, dice: &mut Dice) -> String {
        if dice.slips() {
            let extremes =
                "None 0 -1 256 32768 9223372036854775808 1e308 1e-30 0.1234567890123 \"\" \"x\" [] {} true";
            return dice.word(extremes).to_owned();
        }
        let values = match self.sort {
            Sort::Text | Sort::Path if dice.percent(60) => return words::text(dice),
            Sort::Choices => return dice.pick(&self.variants),
            Sort::Flags => return format!("{} | {}", dice.pick(&self.variants), dice.pick(&self.variants)),
            Sort::Bool => "true false",
            Sort::Integer | Sort::ToOne | Sort::Union => "1 2 7 100 127",
            Sort::Float => "0.5 -1.25 3 1e20 1e-7 0.0",
            Sort::Decimal => "1.50 0 -2.5 10 \"3.25\"",
            Sort::Text | Sort::Path => r#""a" "draft" "" "12" "2030-01-31""#,
            Sort::Char => r#"'a' '\'' '"' '語' '%' '\\'"#,
            Sort::Date => r#""2030-01-31" "0001-01-01" "9999-12-31" "2000-02-29""#,
            Sort::Time => r#""09:30" "00:00:00" "23:59:59.999999""#,
            Sort::Timestamp => {
                r#""2030-01-31T09:30:00Z" "1999-12-31T23:59:59.5+05:30" "2040-06-01T00:00" "9999-12-31T22:59:59-01:00""#
            }
            Sort::Duration => r#""PT1H30M" "P2W" "PT0S" "PT0.000001S" "-P1D""#,
            Sort::Uuid => r#""67E55044-10b1-426f-9247-bb680e5fe0c8" "00000000-0000-0000-0000-000000000000""#,
            Sort::Address if self.rust.contains("v6") => r#""::1" "2001:DB8:0::1" "::ffff:1.2.3.4""#,
            Sort::Address => r#""192.0.2.1" "0.0.0.0""#,
            Sort::Bytes => r#"b"" b"abc" b"\x00\xff'\"%""#,
            Sort::List if self.rust.contains("String") => r#"[] ["a","%s'"]"#,
            Sort::List if self.rust.contains("Vec<Vec") => "[] [[1],[2]]",
            Sort::List | Sort::ToMany => "[] [1,2]",
            Sort::Json if self.rust.contains("Value") => r#"{} [] 1 "text" true [1,"a",None] 1.5"#,
            Sort::Json if self.rust.contains("Map") => "{}",
            Sort::Json => "[]",
        };
        dice.word(values).to_owned()
    }

    /// Adds the options that only this sort of type takes.
    pub fn add_options(&self, dice: &mut Dice, options: &mut Options) {
        let sort = if dice.slips() { dice.pick(TYPES).0 } else { self.sort };
        let groups: &[&[&str]] = match sort {
            Sort::Decimal if dice.dares(30) => &[
                &["max_digits = 65", "max_digits = 66"],
                &["decimal_places = 30", "decimal_places = 28", "decimal_places = 39"],
            ],
            Sort::Integer => &[
                &["ge = 0", "gt = 0", "ge = -5", "ge = 1"],
                &["le = 127", "lt = 1000", "le = 99999999999999999999"],
                &["multiple_of = 1", "constrained", "constrained = false"],
                &["field = \"BigIntegerField\"", "field = \"PositiveSmallIntegerField\"", "constrained"],
            ],
            Sort::Float => &[
                &["ge = -2", "gt = -1.5"],
                &["le = 1e30", "lt = 1e21"],
                &["multiple_of = 0.25", "constrained"],
            ],
            Sort::Decimal => &[
                &["max_digits = 12", "max_digits = 40"],
                &["decimal_places = 2", "decimal_places = 10"],
                &["gt = -3", "ge = -2.50", "lt = 99.5", "multiple_of = 0.05"],
                &["constrained"],
            ],
            Sort::Text => return text_options(dice, options),
            Sort::Path => &[&["path = \"files\""], &["recursive", "allow_folders", r#"match = "\\.txt$""#]],
            Sort::Date | Sort::Time | Sort::Timestamp => &[&["auto_now", "auto_now_add", "constrained"]],
            Sort::Address => &[&["protocol = \"both\"", "unpack_ipv4", "db_index"]],
            Sort::Bytes => &[&["max_length = 16", "min_length = 1", "editable"]],
            Sort::List if dice.database == Database::Postgres || dice.dares(20) => {
                &[&["array"], &["array", "array, size = 3"]]
            }
            Sort::List | Sort::Json => {
                &[&["min_length = 1", "json", "encoder = \"django.core.serializers.json.DjangoJSONEncoder\""]]
            }
            Sort::Choices => &[&["strict = false", "coerce", "constrained = false", "json"]],
            _ => &[],
        };
        for group in groups {
            if dice.percent(25) {
                options.add(dice.pick(group));
            }
        }
        if self.is_ordered() && dice.percent(8) {
            options.add(format!("{} = {}", dice.word("ge gt le lt"), self.value(dice)));
            options.add("constrained");
        }
        if dice.slips() && dice.percent(50) {
            let classes = "CharField TextField AutoField JSONField UUIDField DecimalField FloatField DateField \
                FilePathField ImageField BinaryField ForeignKey OneToOneField ManyToManyField GenericIPAddressField";
            options.add(format!("field = \"{}\"", dice.word(classes)));
        }
    }
}

fn text_options(dice: &mut Dice, options: &mut Options) {
    if dice.dares(15) {
        options.add(format!("max_length = {}", dice.word("63 256 700 768 769 9000 16000 16384")));
    }
    if dice.dares(5) {
        options.add(format!("db_collation = {:?}", dice.word("C NOCASE utf8mb4_bin utf8mb4_unicode_ci")));
    }
    if dice.percent(55) {
        options.add(format!(
            "max_length = {}",
            if dice.slips() { dice.word("0 1 3") } else { dice.word("120 255") }
        ));
    }
    match dice.below(20) {
        0..4 => options.add(dice.word("email url slug file image")),
        4 => options.add(format!("file, upload_to = {}", words::text(dice))),
        5 => options.add(dice.pick(&["slug, allow_unicode", "min_length = 1"])),
        6 => options.add(format!("pattern = {:?}", dice.word(r#"^[a-z0-9-]+$ ^[-\w]+$ ^\d{3}["']$ a|b"#))),
        7 if dice.database == Database::Postgres => options.add("db_collation = \"C\""),
        7 if dice.database == Database::MariaDb => options.add("db_collation = \"utf8mb4_general_ci\""),
        7 => options.add("db_collation = \"NOCASE\""),
        _ => {}
    }
}
