//! Every type that is not an integer or a relation: its class, and a value saved and read back.

use std::borrow::Cow;
use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet, LinkedList, VecDeque};
use std::net::{IpAddr, Ipv4Addr, Ipv6Addr};
use std::path::PathBuf;
use std::rc::Rc;
use std::sync::Arc;

use modelmap::{DjangoField, DjangoModel};

use crate::support::{Project, models, on_every_database};

#[derive(DjangoModel)]
struct Plain {
    flag: bool,
    single: f32,
    double: f64,
    v4: Ipv4Addr,
    v6: Ipv6Addr,
    address: IpAddr,
    uuid: uuid::Uuid,
    vec_of_bytes: Vec<u8>,
    bytes: bytes::Bytes,
    decimal: rust_decimal::Decimal,
    big_decimal: bigdecimal::BigDecimal,
    #[django(max_digits = 5, decimal_places = 2)]
    price: rust_decimal::Decimal,
    boxed: Box<i32>,
    counted: Rc<bool>,
    shared: Arc<f64>,
}

#[derive(DjangoModel)]
struct Text<'a> {
    string: String,
    borrowed: &'a str,
    boxed: Box<str>,
    cow: Cow<'a, str>,
    shared: Arc<str>,
    letter: char,
    #[django(max_length = 12)]
    bounded: String,
    #[django(email)]
    email: String,
    #[django(url)]
    link: String,
    url: url::Url,
    #[django(slug)]
    slug: String,
    #[django(pattern = "^[-a-zA-Z0-9_]+$")]
    slug_by_pattern: String,
    #[django(file)]
    file: String,
    #[django(image)]
    image: String,
    path: PathBuf,
}

#[derive(DjangoModel)]
struct Clock {
    std_timestamp: std::time::SystemTime,
    std_duration: std::time::Duration,
    chrono_date: chrono::NaiveDate,
    chrono_time: chrono::NaiveTime,
    chrono_timestamp: chrono::DateTime<chrono::Utc>,
    chrono_offset_timestamp: chrono::DateTime<chrono::FixedOffset>,
    chrono_naive_timestamp: chrono::NaiveDateTime,
    chrono_duration: chrono::TimeDelta,
    time_date: time::Date,
    time_time: time::Time,
    time_timestamp: time::OffsetDateTime,
    time_utc_timestamp: time::UtcDateTime,
    time_naive_timestamp: time::PrimitiveDateTime,
    time_duration: time::Duration,
    jiff_date: jiff::civil::Date,
    jiff_time: jiff::civil::Time,
    jiff_timestamp: jiff::Timestamp,
    jiff_naive_timestamp: jiff::civil::DateTime,
    jiff_duration: jiff::SignedDuration,
    jiff_span_duration: jiff::Span,
}

#[derive(DjangoField)]
struct Point {
    x: f64,
    y: f64,
}

#[derive(DjangoField)]
enum Shape {
    Dot,
    Circle { radius: f64 },
}

struct Foreign;

#[derive(DjangoModel)]
struct Json {
    vec: Vec<String>,
    deque: VecDeque<i32>,
    linked: LinkedList<i32>,
    slice: Box<[i32]>,
    array: [i32; 2],
    tuple: (i32, String),
    hash_set: HashSet<i32>,
    tree_set: BTreeSet<i32>,
    index_set: indexmap::IndexSet<i32>,
    hash_map: HashMap<String, i32>,
    tree_map: BTreeMap<String, Vec<i32>>,
    index_map: indexmap::IndexMap<String, i32>,
    value: serde_json::Value,
    point: Point,
    shape: Shape,
    #[django(json)]
    foreign: Foreign,
    #[django(json)]
    number: i32,
}

#[derive(DjangoModel)]
struct Optional {
    number: Option<i32>,
    text: Option<String>,
    day: Option<chrono::NaiveDate>,
    list: Option<Vec<i32>>,
    boxed: Option<Box<bool>>,
    inside_box: Box<Option<f64>>,
}

#[derive(DjangoField)]
#[django(max_length = 20, slug)]
struct Handle(String);

#[derive(DjangoField)]
struct Nickname(Handle);

#[derive(DjangoModel)]
struct Chosen {
    handle: Handle,
    #[django(max_length = 30)]
    longer: Handle,
    nickname: Option<Nickname>,
    #[django(field = "PositiveIntegerField")]
    count: i32,
    #[django(field = "TextField", max_length = 10)]
    note: String,
}

#[derive(DjangoModel)]
struct Keyless {}

#[derive(DjangoModel)]
struct SmallKey {
    id: i16,
}

#[derive(DjangoModel)]
struct MediumKey {
    id: Option<i32>,
}

#[derive(DjangoModel)]
struct BigKey {
    id: i64,
}

#[derive(DjangoModel)]
struct RandomKey {
    id: uuid::Uuid,
}

#[derive(DjangoModel)]
struct MarkedKey {
    #[django(primary_key, max_length = 3)]
    code: String,
    id: i32,
}

#[derive(DjangoModel)]
#[django(primary_key = ["row", "seat"])]
struct CompositeKey {
    row: i32,
    seat: char,
}

on_every_database!(each_type_has_its_class_and_keeps_its_value, |database| {
    Project::new("types", database)
        .export(models![
            Plain,
            Text,
            Clock,
            Json,
            Optional,
            Chosen,
            Keyless,
            SmallKey,
            MediumKey,
            BigKey,
            RandomKey,
            MarkedKey,
            CompositeKey,
        ])
        .verify("models/types.py");
});
