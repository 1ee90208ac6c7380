//! Every row of the type table, from Rust through Pydantic and the database and back.

use std::borrow::Cow;
use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet, LinkedList, VecDeque};
use std::marker::PhantomData;
use std::net::{IpAddr, Ipv4Addr, Ipv6Addr};
use std::num::{NonZero, NonZeroI8, NonZeroU32};
use std::path::PathBuf;
use std::rc::Rc;
use std::sync::Arc;
use std::time::{Duration, SystemTime};

use enumflags2::BitFlags;
use modelmap::{DjangoChoices, DjangoField, DjangoModel, Export};
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use super::Trip;
use crate::support::{Database, Project, on_every_database};

/// Declares a model, and a function that gives two values of it.
macro_rules! sampled {
    ($($name:ident { $($(#[$meta:meta])* $field:ident: $ty:ty = $first:expr, $second:expr;)* })*) => {$(
        #[derive(DjangoModel, Serialize, Deserialize, PartialEq, Debug)]
        struct $name { $($(#[$meta])* $field: $ty,)* }

        impl $name {
            fn samples() -> [Self; 2] {
                [Self { $($field: $first,)* }, Self { $($field: $second,)* }]
            }
        }
    )*};
}

fn parse<T: std::str::FromStr<Err: std::fmt::Debug>>(text: &str) -> T {
    text.parse().unwrap()
}

fn from<T: serde::de::DeserializeOwned>(json: Value) -> T {
    serde_json::from_str(&json.to_string()).unwrap()
}

#[derive(DjangoChoices, Serialize, Deserialize, PartialEq, Eq, PartialOrd, Ord, Debug)]
#[serde(rename_all = "camelCase")]
#[django(rename_all = "snake_case")]
enum State {
    InReview,
    None,
}

#[derive(DjangoChoices, Serialize, Deserialize, PartialEq, Debug)]
#[repr(i16)]
enum Level {
    Off = -1,
    Low = 10,
}

#[derive(DjangoChoices, Serialize, Deserialize, PartialEq, Debug)]
#[django(value_type = "decimal")]
enum Rate {
    #[django(value = "0.50")]
    Half,
    #[django(value = "1.25")]
    More,
}

#[derive(DjangoChoices, Serialize, Deserialize, PartialEq, Debug)]
#[django(value_type = "date", coerce)]
enum Holiday {
    #[django(value = "2030-01-01")]
    NewYear,
    #[django(value = "2030-05-01")]
    MayDay,
}

#[derive(DjangoChoices, Serialize, Deserialize, PartialEq, Debug)]
#[repr(u64)]
enum Wide {
    Small = 1,
    Huge = 1 << 63,
}

#[enumflags2::bitflags]
#[derive(DjangoChoices, Clone, Copy, PartialEq, Debug)]
#[django(flags)]
#[repr(u8)]
enum Access {
    Read = 1,
    Share = 8,
}

#[derive(DjangoField, Serialize, Deserialize, PartialEq, Debug)]
#[django(max_length = 12)]
struct Sku(String);

#[derive(DjangoField, Serialize, Deserialize, PartialEq, Debug)]
struct Id<T>(i64, PhantomData<T>);

#[derive(DjangoField, Serialize, Deserialize, PartialEq, Debug)]
struct Point {
    x: f64,
    seen: Option<chrono::NaiveDate>,
}

#[derive(Serialize, Deserialize, PartialEq, Debug)]
struct Foreign {
    n: i32,
}

#[derive(DjangoField, Serialize, Deserialize, PartialEq, Debug)]
#[django(custom(python_class = "fractions.Fraction"))]
struct Ratio(String);

/// jiff's spans have no equality of their own.
#[derive(DjangoField, Serialize, Deserialize, Debug)]
struct Period(jiff::Span);

impl PartialEq for Period {
    fn eq(&self, other: &Self) -> bool {
        self.0.fieldwise() == other.0.fieldwise()
    }
}

sampled! {
    Numbers {
        flag: bool = true, false;
        single: f32 = 0.1, -3.5e20;
        double: f64 = 0.1, 1e100;
        i8: i8 = i8::MIN, i8::MAX;
        i16: i16 = i16::MIN, i16::MAX;
        i32: i32 = i32::MIN, i32::MAX;
        i64: i64 = i64::MIN, i64::MAX;
        isize: isize = -1, 0;
        u8: u8 = 0, u8::MAX;
        u16: u16 = 0, u16::MAX;
        u32: u32 = 0, u32::MAX;
        u64: u64 = 0, i64::MAX as u64;
        usize: usize = 0, 7;
        tiny: NonZeroI8 = NonZero::<i8>::MIN, NonZero::<i8>::MAX;
        counted: NonZeroU32 = NonZero::<u32>::MIN, NonZero::<u32>::MAX;
        #[django(ge = 0, lt = 10, multiple_of = 3)]
        bounded: i32 = 0, 9;
        decimal: rust_decimal::Decimal = parse("0"), parse("-12345.6789");
        big: bigdecimal::BigDecimal = parse("1e-10"), parse("12e5");
        #[django(max_digits = 5, decimal_places = 2, gt = 0, multiple_of = 0.05)]
        price: rust_decimal::Decimal = parse("0.05"), parse("999.95");
        boxed: Box<i32> = 1.into(), 2.into();
        shared: Arc<Option<i32>> = None.into(), Some(2).into();
    }
    Texts {
        string: String = String::new(), "\"é😀\n".into();
        str: Box<str> = "a".into(), " b ".into();
        cow: Cow<'static, str> = "a".into(), "b".into();
        counted: Rc<str> = "a".into(), "b".into();
        letter: char = 'a', '😀';
        optional: Option<String> = None, Some(String::new());
        #[django(email)]
        email: String = "a@example.org".into(), "B@example.org".into();
        #[django(slug)]
        slug: String = "a-b".into(), "c_1".into();
        #[django(file)]
        file: String = String::new(), "docs/a.txt".into();
        #[django(image)]
        image: Option<String> = None, Some("a.png".into());
        #[django(choices = [("S", "Small"), ("M", "Medium")])]
        size: String = "S".into(), "M".into();
        url: url::Url = parse("https://example.org"), parse("ftp://example.org/a%20b?c#d");
        path: PathBuf = "".into(), "/srv/a b/".into();
        address: IpAddr = parse("10.0.0.1"), parse("::ffff:10.0.0.1");
        v4: Ipv4Addr = parse("0.0.0.0"), parse("10.0.0.1");
        v6: Option<Ipv6Addr> = None, Some(parse("2001:db8::1"));
        uuid: uuid::Uuid = uuid::Uuid::nil(), uuid::Uuid::from_u128(0xabc << 100);
        vec: Vec<u8> = vec![], vec![0, 255, 128];
        bytes: bytes::Bytes = bytes::Bytes::new(), bytes::Bytes::from_static(b"\xff");
        sku: Sku = Sku("a".into()), Sku("b".into());
        ratio: Ratio = Ratio("1/3".into()), Ratio("2".into());
        marked: Id<Sku> = Id(1, PhantomData), Id(-2, PhantomData);
    }
    Clocks {
        system: SystemTime = SystemTime::UNIX_EPOCH, SystemTime::UNIX_EPOCH + Duration::new(1 << 31, 1000);
        duration: Duration = Duration::ZERO, Duration::new(90_000, 999_999_000);
        date: Option<chrono::NaiveDate> = None, Some(parse("2024-02-29"));
        time: chrono::NaiveTime = parse("00:00:00"), parse("23:59:59.5");
        datetime: chrono::DateTime<chrono::Utc> = parse("1969-12-31T23:59:59Z"), parse("2030-01-31T09:30:00.000001Z");
        offset: chrono::DateTime<chrono::FixedOffset> = parse("2030-01-31T09:30:00+05:30"), parse("2030-01-31T23:30:00-00:30");
        #[django(ge = "2000-01-01T00:00:00Z")]
        naive: chrono::NaiveDateTime = parse("2030-01-31T09:30:00"), parse("2030-07-31T09:30:00.25");
        delta: chrono::TimeDelta = chrono::TimeDelta::milliseconds(-1500), chrono::TimeDelta::days(400);
        #[serde(with = "chrono::serde::ts_milliseconds_option")]
        unix: Option<chrono::DateTime<chrono::Utc>> = None, Some(parse("1960-01-31T09:30:00.123Z"));
        time_date: time::Date = from(json!([2024, 366])), from(json!([1999, 1]));
        time_time: time::Time = time::Time::MIDNIGHT, from(json!([23, 59, 59, 1000]));
        time_offset: time::OffsetDateTime = time::OffsetDateTime::UNIX_EPOCH, from(json!([2030, 31, 9, 30, 0, 0, -5, -30, 0]));
        time_utc: time::UtcDateTime = time::UtcDateTime::UNIX_EPOCH, from(json!([2030, 31, 9, 30, 0, 5000]));
        time_plain: time::PrimitiveDateTime = from(json!([1999, 1, 0, 0, 0, 0])), from(json!([2030, 31, 9, 30, 0, 5000]));
        time_stamp: time::Timestamp = from(json!(0)), from(json!(-1_000_001_000));
        time_duration: time::Duration = time::Duration::milliseconds(-1500), time::Duration::days(3);
        jiff_date: jiff::civil::Date = parse("2024-02-29"), parse("1999-01-01");
        jiff_time: jiff::civil::Time = parse("00:00"), parse("23:59:59.5");
        jiff_civil: jiff::civil::DateTime = parse("2030-01-31T09:30"), parse("2030-01-31T09:30:00.001");
        jiff_stamp: jiff::Timestamp = parse("2030-01-31T09:30Z"), parse("1960-01-31T09:30:00.5Z");
        jiff_zoned: jiff::ZonedDateTime = parse("2030-01-31T09:30+00:00[+00:00]"), parse("2030-01-31T09:30+01:00[+01:00]");
        jiff_duration: jiff::SignedDuration = parse("PT0S"), parse("-PT50H1.5S");
        jiff_span: Period = Period(parse("PT1H30M")), Period(parse("-PT100H10S"));
    }
    Collections {
        list: Vec<String> = vec![], vec!["a".into()];
        deque: VecDeque<Option<i32>> = [].into(), [None, Some(1)].into();
        linked: LinkedList<uuid::Uuid> = [].into(), [uuid::Uuid::max()].into();
        array: [u8; 2] = [0, 1], [2, 255];
        tuple: (i32, Duration) = (1, Duration::ZERO), (2, Duration::from_secs(1));
        hash_set: HashSet<i32> = [].into(), [1, 2].into();
        tree_set: BTreeSet<State> = [].into(), [State::InReview].into();
        index_set: indexmap::IndexSet<i32> = [].into(), [2, 1].into();
        dict: HashMap<u16, Vec<u8>> = [].into(), [(7, vec![1])].into();
        by_state: BTreeMap<State, bool> = [].into(), [(State::InReview, true)].into();
        by_flag: indexmap::IndexMap<bool, Sku> = [].into(), [(true, Sku("a".into()))].into();
        value: Value = Value::Null, json!({"a": [1, null, "b", 1.5]});
        point: Option<Point> = None, Some(Point { x: 1.0, seen: Some(parse("2030-01-31")) });
        #[django(json)]
        foreign: Foreign = Foreign { n: 1 }, Foreign { n: 2 };
        #[django(json)]
        day: chrono::TimeDelta = chrono::TimeDelta::zero(), chrono::TimeDelta::days(1);
    }
    Chosen {
        state: State = State::InReview, State::None;
        level: Option<Level> = None, Some(Level::Off);
        rate: Rate = Rate::Half, Rate::More;
        holiday: Holiday = Holiday::NewYear, Holiday::MayDay;
        wide: Wide = Wide::Small, Wide::Huge;
        access: BitFlags<Access> = BitFlags::EMPTY, BitFlags::ALL;
        #[django(flags = Access)]
        bits: i16 = 1, 8;
    }
    Arrays {
        #[django(array)]
        days: Vec<Option<chrono::NaiveDate>> = vec![], vec![None, Some(parse("2030-01-31"))];
        #[django(array)]
        states: Vec<State> = vec![], vec![State::InReview];
        #[django(array)]
        points: Option<Vec<Point>> = None, Some(vec![Point { x: 1.5, seen: None }]);
    }
}

pub fn export(export: Export) -> Export {
    let export = export.pydantic(true).model::<Numbers>().model::<Texts>().model::<Clocks>();
    export.model::<Collections>().model::<Chosen>()
}

on_every_database!(each_type_comes_back_equal, |database| {
    let mut trip = Trip::default();
    Numbers::samples().into_iter().for_each(|value| trip.stored(value));
    Texts::samples().into_iter().for_each(|value| trip.stored(value));
    Clocks::samples().into_iter().for_each(|value| trip.stored(value));
    Collections::samples().into_iter().for_each(|value| trip.stored(value));
    Chosen::samples().into_iter().for_each(|value| trip.stored(value));
    refusals(&mut trip);
    let mut project = Project::new("schemas-types", database);
    if matches!(database, Database::Postgres) {
        Arrays::samples().into_iter().for_each(|value| trip.stored(value));
        project = project.install("django.contrib.postgres");
        project.export(|models| export(models).model::<Arrays>());
    } else {
        project.export(export);
    }
    trip.run(&project, "types.py");
});

fn refusals(trip: &mut Trip) {
    fn with<T: Serialize>([sample, _]: [T; 2], key: &str, value: Value) -> Value {
        let mut json = json!(sample);
        json[key] = value;
        json
    }
    let numbers = json!({"flag": 1, "i8": 128, "u64": -1, "i32": "1", "i64": 1.5, "tiny": 0, "double": "1", "decimal": "x"});
    for (key, value) in from::<BTreeMap<String, Value>>(numbers) {
        trip.refused::<Numbers>(with(Numbers::samples(), &key, value));
    }
    let texts = json!({"string": null, "letter": "ab", "vec": [256], "uuid": 1, "v4": "::1", "marked": 1});
    for (key, value) in from::<BTreeMap<String, Value>>(texts) {
        trip.refused::<Texts>(with(Texts::samples(), &key, value));
    }
    let clocks = json!({"duration": "PT1S", "system": {}, "datetime": "2030-01-31T09:30:00", "date": 0, "time_date": [2023, 366]});
    for (key, value) in from::<BTreeMap<String, Value>>(clocks) {
        trip.refused::<Clocks>(with(Clocks::samples(), &key, value));
    }
    for (key, value) in
        from::<BTreeMap<String, Value>>(json!({"state": "in_review", "level": 10, "access": 2}))
    {
        trip.refused::<Chosen>(with(Chosen::samples(), &key, value));
    }
}
