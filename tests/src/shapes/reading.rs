//! The checker and serde_json, on seeded mutations of what serde writes.

use std::collections::{BTreeMap, BTreeSet};
use std::net::{IpAddr, Ipv4Addr, Ipv6Addr};
use std::num::NonZeroI16;
use std::time::{Duration, SystemTime};

use enumflags2::BitFlags;
use modelmap::{DjangoChoices, DjangoField, DjangoModel};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use super::{json_shape, judge};

macro_rules! items {
    ($derive:ident: $($item:item)*) => { $(#[derive($derive, Serialize, Deserialize)] $item)* };
}

#[derive(DjangoChoices, Serialize, Deserialize, PartialEq, Eq, PartialOrd, Ord)]
#[serde(rename_all = "kebab-case")]
enum State {
    #[serde(alias = "new")]
    InReview,
    Done,
}

#[enumflags2::bitflags]
#[derive(DjangoChoices, Clone, Copy)]
#[django(flags)]
#[repr(u8)]
enum Right {
    Read = 2,
    Write = 8,
}

#[derive(DjangoField, Serialize, Deserialize, Default)]
#[serde(default, rename_all = "camelCase")]
struct Lenient {
    first_name: String,
    age: u8,
}

items! { DjangoModel:
    struct Owner { id: Option<i64>, #[serde(rename = "n")] name: String, #[django(skip)] seen: bool, state: State }
}

items! { DjangoField:
    struct Point { x: i8, #[serde(alias = "why")] y: Option<f32>, #[serde(default)] tags: Vec<char>, #[serde(skip)] cache: u8 }
    #[serde(deny_unknown_fields)]
    struct Closed { a: NonZeroI16, #[serde(skip_deserializing, skip_serializing)] b: u8, rights: BitFlags<Right> }
    struct Pair(u8, String, #[serde(default)] bool);
    struct Nothing;
    #[serde(transparent)]
    struct Name { text: String }
    struct Maybe(Option<u8>);
    struct Wrappers { name: Name, maybe: Maybe, nothing: Nothing, pair: Pair, anything: Value, fixed: [u8; 3] }
    struct Tree { value: u16, children: Vec<Tree>, next: Option<Box<Tree>> }
    enum External { Unit, #[serde(alias = "one")] One(u8), Two(u8, String), Named { x: i8, y: Option<bool> }, #[serde(skip)] Never }
    #[serde(tag = "kind", rename_all = "snake_case")]
    enum Internal { Unit, Wraps(Point), Map(BTreeMap<String, u8>), Named { x: i8 }, #[serde(other)] Unknown }
    #[serde(tag = "t", content = "c", deny_unknown_fields)]
    enum Adjacent { Unit, One(Option<u8>), Two(u8, String), Named { x: i8 } }
    #[serde(untagged)]
    enum Untagged { Unit, Number(u8), Named { x: i8 }, Keys(BTreeMap<i8, bool>), State(State), List(Vec<Untagged>) }
    enum Mixed { Unit, One(u8), #[serde(untagged)] Rest(Vec<u8>) }
    struct Flat { id: u8, #[serde(flatten)] point: Point, #[serde(flatten)] rest: BTreeMap<String, bool> }
    struct FlatEnums { #[serde(flatten)] external: External, #[serde(flatten)] adjacent: Adjacent, #[serde(flatten)] point: Option<Point> }
    struct FlatTag { id: u8, #[serde(flatten)] internal: Internal }
    #[serde(tag = "type")]
    struct Tagged { a: u8 }
    struct Stamps {
        #[serde(with = "chrono::serde::ts_seconds")] at: chrono::DateTime<chrono::Utc>,
        #[serde(with = "chrono::serde::ts_milliseconds_option")] until: Option<chrono::DateTime<chrono::Utc>>,
    }
}

struct Case {
    name: &'static str,
    input: Value,
    read: fn(&str) -> Result<(), String>,
}

/// `is_spelt` says that the type parses text or parts, of which the checker takes the usual forms only.
fn case<T: DjangoField + Serialize + DeserializeOwned>(is_spelt: bool, samples: Value) -> Case {
    let name = std::any::type_name::<T>();
    let rewritten = |sample: &Value| {
        let value: T =
            serde_json::from_str(&sample.to_string()).unwrap_or_else(|error| panic!("{name}: {error}"));
        [sample.to_string(), serde_json::to_string(&value).unwrap()]
    };
    let samples: Vec<_> = samples.as_array().unwrap().iter().flat_map(rewritten).collect();
    Case {
        name,
        input: json!({"shape": json_shape::<T>(), "samples": samples, "is_spelt": is_spelt}),
        read: |text| serde_json::from_str::<T>(text).map(drop).map_err(|error| error.to_string()),
    }
}

macro_rules! cases {
    ($is_spelt:literal: $($ty:ty => $samples:tt,)*) => { [$(case::<$ty>($is_spelt, json!($samples))),*] };
}

fn cases() -> Vec<Case> {
    let structures = cases! { false:
        (bool, u8, i64, u64, f32, f64, char, String) => [[true, 255, -1, 0, 1.5, 1e300, "é", ""]],
        Option<Vec<Option<BTreeSet<State>>>> => [[null, ["done", "new"]]],
        BTreeMap<State, bytes::Bytes> => [{"done": [1, 2]}],
        (BTreeMap<i8, u8>, BTreeMap<bool, u8>, BTreeMap<char, u8>) => [[{"-1": 1, "0": 2}, {"true": 1}, {"a": 1}]],
        Point => [{"x": 1, "why": 2.5, "tags": ["a"]}, {"x": 1}],
        Lenient => [{}, {"firstName": "A", "age": 3}],
        Closed => [{"a": -1, "rights": 10}],
        Wrappers => [{"name": "a", "maybe": null, "nothing": null, "pair": [1, "a"], "anything": {"a": [1]}, "fixed": [1, 2, 3]}],
        Tree => [{"value": 1, "children": [{"value": 2, "children": [], "next": {"value": 3, "children": []}}]}],
        Owner => [{"id": 1, "n": "A", "seen": true, "state": "done"}],
        External => ["Unit", {"one": 1}, {"Two": [1, "a"]}, {"Named": {"x": 1}}],
        Internal => [{"kind": "unit"}, {"kind": "wraps", "x": 1}, {"kind": "map", "a": 1}, {"kind": "named", "x": 1}, {"kind": "?"}],
        Adjacent => [{"t": "Unit"}, {"t": "One"}, {"t": "Two", "c": [1, "a"]}, {"t": "Named", "c": {"x": 1}}],
        Untagged => [null, 1, {"x": 1}, {}, "done", [1, [null, "new"]]],
        Mixed => ["Unit", {"One": 1}, [1]],
        Flat => [{"id": 1, "x": 2, "why": 1, "more": true}],
        FlatEnums => [{"One": 1, "t": "Unit", "x": 1}, {"Unit": null, "t": "Two", "c": [1, "a"]}],
        FlatTag => [{"id": 1, "kind": "wraps", "x": 1}, {"id": 1, "kind": "map", "a": 1}],
        Tagged => [{"a": 1}],
        (IpAddr, Ipv4Addr, Ipv6Addr) => [["::ffff:1.2.3.4", "10.0.0.255", "fe80::1"]],
    };
    let spelt = cases! { true:
        url::Url => [
            "https://user:pw@example.com:65535/a b?c#d", "http://[::1]:80/", "http://10.0.0.255/", "mailto:a@b.c",
            "s3://bucket:1/key", "file:///tmp/a", "https://bücher.example/", "http://0x7f.1", "http://例え.jp",
        ],
        uuid::Uuid => ["67e55044-10b1-426f-9247-bb680e5fe0c8", "67E5504410b1426f9247bb680e5fe0c8"],
        rust_decimal::Decimal => ["79228162514264337593543950335", "-0.0000000000000000000000000001", "1.50", 2, 0.1, "1e5"],
        bigdecimal::BigDecimal => ["1e100", "-0.000000000000000000000000000000000001", 2],
        Duration => [{"secs": u64::MAX, "nanos": 999_999_999}],
        SystemTime => [{"secs_since_epoch": 1, "nanos_since_epoch": 0}],
        chrono::NaiveDate => ["2024-02-29", "+10000-01-01", "-0001-12-31"],
        chrono::NaiveTime => ["23:59:60.5", "09:30"],
        chrono::NaiveDateTime => ["2024-02-29T23:59:59.123456789"],
        chrono::DateTime<chrono::FixedOffset> => ["2024-02-29T23:59:59.1+05:30", "2024-01-01 00:00:00Z"],
        chrono::TimeDelta => [[-1, 999_999_999], [9_223_372_036_854_775_i64, 807_000_000]],
        Stamps => [{"at": 1_700_000_000, "until": null}, {"at": -1, "until": 1}],
        time::Date => [[2024, 366], [-9999, 1]],
        time::Time => [[23, 59, 59, 999_999_999]],
        time::PlainDateTime => [[2024, 366, 23, 59, 59, 0]],
        time::UtcDateTime => [[2024, 366, 23, 59, 59, 0]],
        time::OffsetDateTime => [[2024, 366, 23, 59, 59, 0, -25, -59, 0]],
        time::SignedDuration => [[-5, -999_999_999]],
        time::Timestamp => [1_700_000_000_000_000_000_i64],
        jiff::civil::Date => ["2024-02-29", "-009999-01-01"],
        jiff::civil::Time => ["23:59:59.5"],
        jiff::civil::DateTime => ["9999-12-31T23:59:59.5", "2024-01-01"],
        jiff::Timestamp => ["9999-12-29T23:59:59.5Z", "2024-01-01T00:00:00-05:00"],
        jiff::ZonedDateTime => ["2024-01-01T00:00:00-05:00[-05:00]"],
        jiff::SignedDuration => ["-PT2H30M1.5S", "PT0S", "PT2562047788015H"],
        jiff::Span => ["P19998Y2M3W4DT5H6M7.5S", "-P1D", "PT0S"],
    };
    structures.into_iter().chain(spelt).collect()
}

#[test]
fn the_checker_agrees_with_serde() {
    let cases = cases();
    let output = judge("mutated", &cases.iter().map(|case| case.input.clone()).collect());
    let verdicts: Vec<Vec<(String, Option<String>, bool)>> = serde_json::from_str(&output).unwrap();
    let mut disagreements = Vec::new();
    assert_eq!(verdicts.len(), cases.len());
    for (case, verdicts) in cases.iter().zip(verdicts) {
        let refused = verdicts.iter().filter(|(_, reason, _)| reason.is_some()).count();
        assert!(refused > 20 && refused < verdicts.len(), "{} is hardly tried", case.name);
        let differing = verdicts.into_iter().filter_map(|(text, reason, may_be_stricter)| {
            match ((case.read)(&text), reason) {
                (Err(error), None) => Some(format!("{}: only serde refuses {text}: {error}", case.name)),
                (Ok(()), Some(reason)) if !may_be_stricter => {
                    Some(format!("{}: only Python refuses {text}: {reason}", case.name))
                }
                _ => None,
            }
        });
        disagreements.extend(differing.take(5));
    }
    assert!(disagreements.is_empty(), "{}", disagreements.join("\n"));
}
