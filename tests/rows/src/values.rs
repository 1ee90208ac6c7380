//! Every mapped type, in both directions. Rust writes rows, which Django must read and find. Django writes
//! the same values, which must be stored alike, and which Rust must read and find.

use std::borrow::Cow;
use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet, VecDeque};
use std::marker::PhantomData;
use std::net::{IpAddr, Ipv4Addr, Ipv6Addr};
use std::num::{NonZeroI16, NonZeroU32};
use std::path::PathBuf;
use std::sync::Arc;
use std::time::{Duration, SystemTime};

use chrono::{DateTime, FixedOffset, NaiveDate, NaiveDateTime, NaiveTime, TimeDelta, Utc};
use enumflags2::BitFlags;
use jiff::tz::TimeZone;
use modelmap::{DjangoField, DjangoModel, DjangoRow, Stored};
use rust_decimal::Decimal;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};
use sqlx::Row;

use crate::choices::*;
use crate::samples::{Dice, JIFF_LAST, LAST, document, map};
use crate::support::{models, on_every_database, run};

models!(Plain, Clocks, Enums, Composed, Event);

/// Enough to pass every list of edges. `MODELMAP_TEST_SEED` gives other random rows.
const ROWS: usize = 60;

/// Declares a model with a sample for each field, and its test. The fields after `options` are stored by
/// their options, which `Stored` does not have.
macro_rules! sampled {
    (
        $test:ident $($on:ident)?: $model:ident, |$dice:ident| {
            $($(#[$meta:meta])* $field:ident: $ty:ty = $sample:expr,)*
        } options {
            $(#[$option:meta] $other:ident: $other_ty:ty = $other_sample:expr,)*
        }
    ) => {
        #[derive(DjangoModel, DjangoRow, Debug, PartialEq)]
        pub struct $model {
            id: Option<i64>,
            $($(#[$meta])* $field: $ty,)*
            $(#[$option] $other: $other_ty,)*
        }

        impl $model {
            fn sample($dice: &mut Dice) -> (Self, Value) {
                let mut data = json!({});
                let mut note = |name: &str, value| data[name] = value;
                $(let $field: ($ty, Value) = $sample; note(stringify!($field), $field.1);)*
                $(let $other: ($other_ty, Value) = $other_sample; note(stringify!($other), $other.1);)*
                (Self { id: None, $($field: $field.0,)* $($other: $other.0,)* }, data)
            }
        }

        sampled!(@test $test $($on)?, async |lab| {
            let seed = std::env::var("MODELMAP_TEST_SEED").map_or(Ok(1), |seed| seed.parse())?;
            let mut dice = Dice { state: seed, row: 0, is_sqlite: lab.is("sqlite") };
            let samples = (0..ROWS).map(|row| {
                dice.row = row;
                $model::sample(&mut dice)
            });
            let (mut rows, data): (Vec<_>, Vec<_>) = samples.unzip();
            // One row goes through `insert`, a batch through `insert_many`, and all through `update`.
            let mut keys = vec![rows[0].insert(&lab.pool).await?.id.unwrap()];
            keys.extend($model::insert_many(&lab.pool, &rows[1..]).await?);
            rows.iter_mut().zip(&keys).for_each(|(row, key)| row.id = Some(*key));
            assert_eq!($model::fetch_all(&lab.pool).await?, rows);

            lab.write("values.json", &json!({"model": stringify!($model), "keys": keys, "rows": data}).to_string());
            lab.django("values.py::read_and_copy");

            let all = format!("SELECT * FROM {} ORDER BY id", $model::DB_TABLE);
            let fetched = sqlx::query(lab.sql(&all)).fetch_all(&lab.pool).await?;
            assert_eq!(fetched.len(), 2 * ROWS);
            for (row, fetched) in rows.iter().zip(&fetched[ROWS..]) {
                let copy: $model = sqlx::FromRow::from_row(fetched)?;
                assert_eq!(copy.update(&lab.pool).await?, copy);
                assert_eq!(&$model { id: row.id, ..copy }, row);
                $(
                    let Stored(value): Stored<$ty> = fetched.try_get(stringify!($field))?;
                    assert_eq!(value, row.$field);
                    let same = if lab.is("mariadb") { "<=>" } else { "IS NOT DISTINCT FROM" };
                    let (table, column) = ($model::DB_TABLE, stringify!($field));
                    let query = format!("SELECT id FROM {table} WHERE {column} {same} $1 AND id = $2");
                    let query = sqlx::query(lab.sql(&query)).bind(Stored(&row.$field)).bind(fetched.try_get::<i64, _>("id")?);
                    assert!(query.fetch_optional(&lab.pool).await?.is_some(), "{column} = {:?}", row.$field);
                )*
            }
            Ok(())
        });
    };
    (@test $test:ident postgres, $body:expr) => {
        #[test]
        fn $test() {
            run::<sqlx::Postgres>($body);
        }
    };
    (@test $test:ident, $body:expr) => { on_every_database!($test, $body); };
}

sampled!(plain_values: Plain, |dice| {
    flag: bool = dice.flag(),
    tiny: i8 = dice.integer(i8::MIN, i8::MAX),
    small: i16 = dice.integer(i16::MIN, i16::MAX),
    medium: i32 = dice.integer(i32::MIN, i32::MAX),
    large: i64 = dice.integer(i64::MIN, i64::MAX),
    byte: u8 = dice.integer(0, u8::MAX),
    port: u16 = dice.integer(0, u16::MAX),
    hits: u32 = dice.integer(0, u32::MAX),
    total: u64 = dice.integer(0, i64::MAX),
    size: usize = dice.integer(0, i64::MAX),
    debt: NonZeroI16 = map(dice.integer(i16::MIN, -1), |number| NonZeroI16::new(number).unwrap()),
    serial: NonZeroU32 = map(dice.integer(1, u32::MAX), |number| NonZeroU32::new(number).unwrap()),
    narrow: f32 = dice.single(),
    wide: f64 = dice.double(),
    body: String = dice.text(300),
    #[django(max_length = 8)]
    code: Box<str> = dice.text(8),
    shared: Arc<str> = dice.text(20),
    borrowed: Cow<'static, str> = dice.text(20),
    missing: Option<String> = dice.maybe(|dice| dice.text(20)),
    letter: char = dice.letter(),
    link: url::Url = dice.url(),
    place: PathBuf = dice.text(100),
    address: IpAddr = dice.ip(),
    old_address: Ipv4Addr = dice.ipv4(),
    new_address: Option<Ipv6Addr> = dice.maybe(Dice::ipv6),
    token: uuid::Uuid = dice.uuid(),
    content: Vec<u8> = dice.bytes(),
    boxed: Option<Box<[u8]>> = dice.maybe(Dice::bytes),
    buffer: bytes::Bytes = dice.bytes(),
    price: Decimal = dice.decimal(28, 10),
    #[django(max_digits = 7, decimal_places = 2)]
    fee: Option<Decimal> = dice.maybe(|dice| dice.decimal(7, 2)),
    #[django(max_digits = 50, decimal_places = 21)]
    amount: bigdecimal::BigDecimal = dice.decimal(50, 21),
} options {});

sampled!(dates_and_times: Clocks, |dice| {
    std_moment: SystemTime = dice.system_time(),
    std_length: Duration = dice.duration(),
    chrono_date: NaiveDate = map(dice.naive(), |at| at.date()),
    chrono_time: NaiveTime = map(dice.naive(), |at| at.time()),
    chrono_moment: DateTime<Utc> = dice.moment(),
    chrono_zoned: Option<DateTime<FixedOffset>> = dice.maybe(Dice::zoned),
    chrono_naive: NaiveDateTime = dice.naive(),
    chrono_length: TimeDelta = dice.delta(),
    time_date: time::Date = map(dice.with_time(), |at| at.date()),
    time_time: time::Time = map(dice.with_time(), |at| at.time()),
    time_moment: time::OffsetDateTime = map(dice.with_time(), |at| at.assume_utc()),
    time_utc: time::UtcDateTime = map(dice.with_time(), |at| at.as_utc()),
    time_stamp: time::Timestamp = map(dice.with_time(), |at| at.as_utc().into()),
    time_naive: time::PlainDateTime = dice.with_time(),
    time_length: time::SignedDuration = dice.length(i64::MAX, time::SignedDuration::microseconds),
    jiff_date: jiff::civil::Date = map(dice.with_jiff(LAST), |at| at.date()),
    jiff_time: jiff::civil::Time = map(dice.with_jiff(LAST), |at| at.time()),
    jiff_naive: jiff::civil::DateTime = dice.with_jiff(LAST),
    jiff_stamp: jiff::Timestamp = map(dice.with_jiff(JIFF_LAST), |at| TimeZone::UTC.to_timestamp(at).unwrap()),
    jiff_zoned: jiff::ZonedDateTime = map(dice.with_jiff(JIFF_LAST), |at| at.to_zoned_datetime(TimeZone::UTC).unwrap()),
    jiff_length: jiff::SignedDuration = dice.length(i64::MAX, jiff::SignedDuration::from_micros),
    jiff_span: Lapse = dice.length(1 << 58, |micros| Lapse(jiff::Span::new().microseconds(micros))),
} options {});

/// A `Span` has no equality of its own.
#[derive(DjangoField, Debug)]
struct Lapse(jiff::Span);

impl PartialEq for Lapse {
    fn eq(&self, other: &Self) -> bool {
        self.0.compare(other.0).unwrap().is_eq()
    }
}

sampled!(enums_and_flags: Enums, |dice| {
    status: Status = dice.choice(json!(["draft", "in_review"])),
    previous: Option<Colour> = dice.maybe(|dice| dice.choice(json!(["Red", ""]))),
    priority: Priority = dice.choice(json!([1, 200])),
    altitude: Altitude = dice.choice(json!([-40_000, 29_000])),
    quota: Quota = dice.choice(json!([1, 2])),
    horizon: Horizon = dice.choice(json!(["-100000000000000000000", "100000000000000000000"])),
    zoom: Zoom = dice.choice(json!([0.1, 2.5])),
    fee: Fee = dice.choice(json!(["-0.00005", "0", "10000.5"])),
    edition: Edition = dice.choice(json!([946_598_400_000_000_i64, 1_896_048_000_000_000_i64])),
    shift: Shift = dice.choice(json!([34_200_000_000_i64, 75_600_500_000_i64])),
    launch: Launch = dice.choice(json!([-14_552_880_000_000_i64, 1_896_082_200_000_000_i64])),
    delay: Delay = dice.choice(json!([-5_400_000_000_i64, 129_600_000_000_i64])),
    access: BitFlags<Access> = flags(dice.bits() as u8),
    wide: BitFlags<Wide> = flags(u128::from(dice.bits()) << 64 | u128::from(dice.bits())),
} options {
    #[django(flags = Access)]
    allowed: i16 = map(flags::<Access>(dice.bits() as u8), |set| set.bits().into()),
});

fn flags<T: enumflags2::BitFlag<Numeric: ToString>>(bits: T::Numeric) -> (BitFlags<T>, Value) {
    let set = BitFlags::from_bits_truncate(bits);
    (set, json!(set.bits().to_string()))
}

#[derive(DjangoField, Debug, PartialEq)]
#[django(max_length = 12)]
struct Sku(String);

#[derive(DjangoField, Debug, PartialEq)]
struct Id<T>(i64, PhantomData<T>);

#[derive(DjangoField, Debug, PartialEq)]
struct Wrapped<T>(T);

#[derive(DjangoField, Serialize, Deserialize, Debug, PartialEq)]
#[serde(transparent)]
struct Note {
    text: Option<String>,
}

/// It needs no serde of its own.
#[derive(DjangoField, Debug, PartialEq)]
struct Words(Vec<String>);

#[derive(DjangoField, Debug, PartialEq)]
#[django(max_length = 20, custom(db_type = "varchar({max_length})"))]
struct Hand(String);

#[derive(DjangoField, Serialize, Deserialize, Debug, PartialEq)]
#[serde(rename_all = "camelCase")]
struct Point {
    y_axis: f64,
    x_axis: f32,
    label: Option<String>,
}

fn point(dice: &mut Dice) -> Point {
    // PostgreSQL writes a large float with all its digits, which Python then reads as an integer.
    let (y_axis, x_axis) = (dice.double().0 % 1e15, dice.single().0 % 1e6);
    Point { y_axis, x_axis, label: dice.maybe(|dice| dice.text(9)).0 }
}

/// Like a union in its form, but of no models.
#[derive(DjangoField, Serialize, Deserialize, Debug, PartialEq)]
enum Formula {
    Number(i64),
    Negated(Box<Formula>),
}

sampled!(newtypes_and_json: Composed, |dice| {
    sku: Sku = map(dice.text(12), Sku),
    plain_id: Id<Plain> = map(dice.integer(i64::MIN, i64::MAX), |id| Id(id, PhantomData)),
    wrapped: Wrapped<Box<Wrapped<DateTime<Utc>>>> = map(dice.moment(), |at| Wrapped(Box::new(Wrapped(at)))),
    note: Note = map(dice.maybe(|dice| dice.text(9)), |text| Note { text }),
    hand: Hand = map(dice.text(20), Hand),
    words: Words = map(document(dice.some(|dice| dice.text(9)).0), Words),
    centre: Point = document(point(dice)),
    points: Option<Vec<Point>> = dice.maybe(|dice| document(vec![point(dice), point(dice)])),
    formula: Formula = document(Formula::Negated(Box::new(Formula::Number(dice.bits().cast_signed())))),
    anything: Value = document([json!(5), json!("5"), json!(true), json!({"b": [null], "a": {}})][dice.row % 4].clone()),
    counts: BTreeMap<String, u64> = document([(dice.text(9).0, dice.bits()), ("z".to_owned(), 1)].into()),
    single: HashMap<i32, bool> = document([(dice.bits() as i32, true)].into()),
    ordered: indexmap::IndexMap<String, u8> = document([("b".to_owned(), 1), ("a".to_owned(), 2)].into()),
    queue: VecDeque<u8> = document(dice.bytes().0),
    letters: BTreeSet<char> = document(dice.some(Dice::letter).0),
    triple: [u8; 3] = document([1, 2, dice.bits() as u8]),
    pair: (i32, String) = document((-1, dice.text(9).0)),
} options {
    #[django(json)]
    huge: Option<u128> = dice.maybe(|dice| document(u128::from(dice.bits()) << 60)),
    #[django(json)]
    quoted: String = document(dice.text(9).0),
    #[django(field = "UUIDField")]
    reference: String = { let (id, data) = dice.uuid(); (id.to_string(), data) },
});

#[derive(DjangoField, Debug, PartialEq)]
#[django(array)]
struct Scores(Vec<u16>);

sampled!(arrays postgres: Arrays, |dice| {} options {
    #[django(array)]
    numbers: Vec<i32> = dice.some(|dice| dice.integer(i32::MIN, i32::MAX)),
    #[django(array, max_length = 9)]
    texts: Option<Vec<Option<String>>> = dice.maybe(|dice| dice.some(|dice| dice.maybe(|dice| dice.text(9)))),
    #[django(array)]
    grid: Vec<[u8; 3]> = dice.some(|dice| map(dice.list(3, |dice| dice.integer(0, 255)), |row: Vec<u8>| row.try_into().unwrap())),
    #[django(array)]
    history: VecDeque<Status> = dice.some(|dice| dice.choice(json!(["draft", "in_review"]))),
    #[django(array)]
    single: HashSet<uuid::Uuid> = dice.list(1, Dice::uuid),
    #[django(array)]
    moments: Vec<DateTime<Utc>> = dice.some(Dice::moment),
    #[django(array)]
    lengths: Vec<TimeDelta> = dice.some(Dice::delta),
    #[django(array)]
    prices: Vec<Decimal> = dice.some(|dice| dice.decimal(28, 10)),
    #[django(array)]
    contents: Vec<Vec<u8>> = dice.some(Dice::bytes),
    #[django(blank)]
    scores: Scores = map(dice.some(|dice| dice.integer(0, u16::MAX)), Scores),
});

#[derive(DjangoModel, DjangoRow, Debug, PartialEq)]
pub struct Event {
    id: uuid::Uuid,
    at: DateTime<Utc>,
}

on_every_database!(stored_values_select_the_rows_that_djangos_filter_does, async |lab| {
    lab.django("values.py::create_events");
    let noon: DateTime<Utc> = "2030-01-31T12:00:00Z".parse()?;
    let numbers = |events: Vec<Event>| events.iter().map(|event| event.id.as_u128()).collect::<Vec<_>>();
    for (test, expected) in [("<", &[1, 2][..]), ("=", &[3]), (">", &[4, 5])] {
        let query = sqlx::query(lab.sql(&format!("SELECT * FROM lab_event WHERE at {test} $1 ORDER BY at")));
        assert_eq!(numbers(Event::load(&lab.pool, query.bind(Stored(noon))).await?), expected);
    }
    let query =
        sqlx::query(lab.sql("SELECT * FROM lab_event WHERE id = $1")).bind(Stored(uuid::Uuid::from_u128(4)));
    assert_eq!(numbers(Event::load(&lab.pool, query).await?), [4]);

    // A query that is not prepared gets its rows as text from the servers.
    let row =
        sqlx::raw_sql("SELECT * FROM lab_event ORDER BY at LIMIT 1 OFFSET 3").fetch_one(&lab.pool).await?;
    let expected = Event { id: uuid::Uuid::from_u128(4), at: noon + TimeDelta::microseconds(1) };
    assert_eq!(<Event as sqlx::FromRow<_>>::from_row(&row)?, expected);
    let row = sqlx::query("SELECT MAX(at), COUNT(*) FROM lab_event WHERE 1 = 0").fetch_one(&lab.pool).await?;
    assert_eq!((row.try_get(0)?, row.try_get(1)?), (Stored(None::<SystemTime>), Stored(0_u8)));
    Ok(())
});

#[test]
fn a_list_of_stored_values_is_an_array_on_postgres() {
    run::<sqlx::Postgres>(async |lab| {
        let values = [Stored(3_000_000_000_u32), Stored(1)];
        let query = sqlx::query_as("SELECT 3000000000 = ANY($1), $1").bind(values);
        let row: (bool, Vec<Stored<u32>>) = query.fetch_one(&lab.pool).await?;
        assert_eq!(row, (true, values.to_vec()));
        Ok(())
    });
}
