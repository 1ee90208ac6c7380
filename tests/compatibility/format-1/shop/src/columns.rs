//! Types, the options of a field, expressions and constraints.

use std::collections::HashMap;
use std::net::{IpAddr, Ipv4Addr};
use std::num::{NonZeroI32, NonZeroU8};
use std::path::PathBuf;
use std::time::SystemTime;

use chrono::{DateTime, NaiveDate, NaiveTime, Utc};
use modelmap::DjangoModel;

use crate::choices::*;
use crate::fields::Padded;

#[derive(DjangoModel)]
#[django(admin = false)]
pub struct Types {
    pub flag: bool,
    pub single: f32,
    pub double: f64,
    pub tiny: i8,
    pub small: i16,
    pub big: i64,
    pub unsigned: u32,
    pub size: usize,
    pub count: NonZeroU8,
    pub step: NonZeroI32,
    pub letter: char,
    pub text: Box<str>,
    pub link: url::Url,
    pub address: Ipv4Addr,
    pub blob: Vec<u8>,
    pub bytes: bytes::Bytes,
    pub system: SystemTime,
    pub local: chrono::NaiveDateTime,
    pub delta: chrono::TimeDelta,
    pub time_date: time::Date,
    pub time_moment: time::OffsetDateTime,
    pub jiff_time: jiff::civil::Time,
    pub jiff_moment: jiff::Timestamp,
    pub jiff_span: jiff::Span,
    pub exact: bigdecimal::BigDecimal,
    pub any: serde_json::Value,
    pub map: HashMap<String, i32>,
    pub ordered: indexmap::IndexMap<String, i32>,
    pub pair: (i8, bool),
    #[django(json)]
    pub wide: u128,
}

#[derive(DjangoModel)]
#[django(gettext_lazy, verbose_name = "option", admin = false)]
pub struct Options {
    #[django(primary_key, max_length = 10, db_column = "Code", title = "code", description = "The key.")]
    pub code: String,
    #[django(rename = "kind", choices = [("a", "First"), ("b", "Second")], constrained, default = "a")]
    pub r#type: String,
    #[django(choices = [("Small", [(1, "One")])], verbose_name = "group", help_text = "Grouped.")]
    pub grouped: i32,
    #[django(ge = 0, le = 100, multiple_of = 5, validators = ["shop.hooks.accept"])]
    pub percent: i32,
    #[django(lt = 1.5, default = -1.5, editable = false, serialize = false)]
    pub ratio: f64,
    #[django(constrained = false)]
    pub unchecked: u8,
    #[django(pattern = "^[a-z]+$", max_length = 9, unique_for_date = "day", unique_for_month = "day", unique_for_year = "day")]
    pub word: String,
    #[django(url, null)]
    pub page: Option<String>,
    #[django(file, upload_to = "files/%Y", storage = "shop.hooks.storage")]
    pub file: String,
    #[django(image, width_field = "width", height_field = "height")]
    pub picture: Option<String>,
    pub width: Option<i32>,
    pub height: Option<i32>,
    #[django(path = "shop", match = "[.]py$", recursive, allow_files, allow_folders = false)]
    pub script: PathBuf,
    #[django(protocol = "both", unpack_ipv4)]
    pub host: IpAddr,
    #[django(default = "2030-01-31")]
    pub day: NaiveDate,
    #[django(db_default = "09:30:00")]
    pub hour: NaiveTime,
    #[django(auto_now_add)]
    pub added: DateTime<Utc>,
    #[django(auto_now)]
    pub changed: DateTime<Utc>,
    #[django(default = python("timezone.now", imports = ["from django.utils import timezone"]))]
    pub seen: DateTime<Utc>,
    #[django(default = {}, encoder = "django.core.serializers.json.DjangoJSONEncoder", decoder = "json.JSONDecoder")]
    pub settings: HashMap<String, String>,
    #[django(field = "PositiveIntegerField")]
    pub picked: i32,
    pub padded: Padded,
    #[django(skip)]
    pub cache: Option<i32>,
}

#[derive(DjangoModel)]
pub struct Enums {
    pub huge: Huge,
    pub rate: Rate,
    pub fee: Fee,
    pub day: Day,
    pub hour: Hour,
    pub moment: Moment,
    pub term: Term,
    #[django(flags = Extra)]
    pub extras: i32,
    #[django(flags = Conforming)]
    pub conforming: i16,
    #[django(flags = Ejecting)]
    pub ejecting: i16,
    #[django(strict = false)]
    pub loose: Size,
    #[django(strict, constrained = false)]
    pub unchecked: Size,
    #[django(enum_field)]
    pub level: Level,
}

#[derive(DjangoModel)]
#[django(
    index(fields = ["room"], name = "by_room"),
    unique(fields = ["room", "starts"], violation_error_code = "taken", violation_error_message = "Taken."),
    check(name = "booking_is_sane", condition = starts < ends && (1..=9).contains(&seats) && !room.is_empty()),
    check(name = "booking_has_host", condition = matches!(seats, 1 | 2) || host.is_some()),
    check(name = "booking_has_room", condition = room.starts_with("R") || room.ends_with("x") || room.contains("-")),
    indexes = [python("models.Index(fields=['ends'], name='by_end')")],
    constraints = [python("models.CheckConstraint(condition=models.Q(starts__gte=0), name='starts_late')")],
)]
pub struct BookingWithANameThatFillsMostOfAnIdentifier {
    #[django(max_length = 10)]
    pub room: String,
    pub starts: i64,
    pub ends: i64,
    pub seats: i32,
    pub host: Option<String>,
    pub number_of_guests_who_have_not_answered: u8,
    #[django(generated = (ends - starts) * seats, db_persist)]
    pub seat_time: i64,
    #[django(generated = concat(room.to_uppercase(), room.trim(), " ", host.unwrap_or("nobody")))]
    pub caption: String,
}

#[derive(DjangoModel)]
#[django(required_db_vendor = "postgresql", required_db_features = ["supports_comments"], admin = false)]
#[django(db_table_comment = "Only PostgreSQL has this.", db_tablespace = "pg_default")]
#[django(index(fields = ["name"], opclasses = ["text_pattern_ops"], include = ["rank"], name = "covering"))]
#[django(index(expressions = [name.len(), rank * 2], name = "by_length"))]
#[django(unique(fields = ["rank"], deferrable = "deferred"), unique(fields = ["name"], nulls_distinct = false))]
#[django(unique(expressions = [name.to_lowercase()], condition = rank > 0))]
pub struct Ranking {
    #[django(db_collation = "C", db_comment = "As it was typed.")]
    pub name: Option<String>,
    pub rank: i32,
    #[django(array, size = 3, max_length = 5, default = [])]
    pub words: Vec<String>,
    #[django(array)]
    pub sizes: Vec<Size>,
}
