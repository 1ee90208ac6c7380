//! A save keeps each value as it was given, or refuses it by name.

use std::collections::BTreeMap;

use modelmap::{DjangoChoices, DjangoField, DjangoModel, Export};
use serde::{Deserialize, Deserializer, Serialize};
use serde_json::{Value, json};

use super::Trip;
use crate::support::{Project, on_every_database};

macro_rules! derived {
    ($derive:ident: $($item:item)*) => { $(#[derive($derive, Serialize, Deserialize, PartialEq, Debug, Clone, Default)] $item)* };
}

derived! { DjangoModel:
    struct Cell {
        amount: Option<rust_decimal::Decimal>,
        link: Option<url::Url>,
        text: Option<String>,
        big: Option<u64>,
        #[django(field = "IntegerField")] narrow: Option<i64>,
        real: Option<f64>,
        moment: Option<chrono::DateTime<chrono::FixedOffset>>,
        clock: Option<chrono::NaiveTime>,
        length: Option<chrono::TimeDelta>,
        address: Option<std::net::IpAddr>,
        reals: Option<Vec<f64>>,
        #[serde(default)] #[django(flags = Right)] rights: Option<i32>,
        #[serde(default)] anything: Value,
    }

    struct Item { #[django(primary_key, max_length = 9)] id: String, size: i32, maker: Option<Maker> }

    struct Maker { name: String }

    struct Basket {
        #[django(json)] maybe: Option<Vec<Item>>,
        #[serde(default, deserialize_with = "null_as_empty")] items: Vec<Item>,
        first: Option<Item>,
        #[django(foreign_key = Item)] best_id: Option<String>,
        #[serde(default)] #[django(many_to_many = Item)] seen: Vec<String>,
    }

    struct Person {
        id: Option<i32>,
        name: String,
        partner: Option<Box<Person>>,
        #[django(foreign_key = Person)] boss_id: Option<i32>,
    }

    struct Upload {
        #[serde(with = "modelmap::pydantic::base64")] packed: Vec<u8>,
        #[serde(with = "modelmap::pydantic::hex")] digits: Vec<u8>,
        #[serde(with = "modelmap::pydantic::float")] length: chrono::TimeDelta,
        #[serde(with = "modelmap::pydantic::secret")] token: String,
    }

    #[django(managed = false, db_table = "legacy")]
    struct Legacy { #[django(primary_key, max_length = 9)] id: String, amount: Option<rust_decimal::Decimal>, link: Option<url::Url> }

    struct Room { id: i32, name: String }

    #[django(extends = Room)]
    struct Hall { #[django(flatten)] room: Room, next: Option<Room> }

    struct Mixed { values: Vec<Either>, word: Option<Word>, #[serde(rename = "rest")] note: String, #[serde(flatten)] rest: BTreeMap<String, Value> }
}

derived! { DjangoField:
    struct Name(String);

    #[serde(untagged)]
    enum Word { #[default] Nothing, Name(Name), Text(String) }

    #[serde(untagged)]
    enum Either {
        #[default] Nothing,
        Level(Level),
        Whole(i64),
        Real(f64),
        Day(chrono::NaiveDate),
        Moment(chrono::DateTime<chrono::Utc>),
        Naive(chrono::NaiveDateTime),
        Amount(rust_decimal::Decimal),
        Text(String),
        Bytes(Vec<u8>),
        Short { name: String },
        Long { name: String, rank: u8 },
    }
}

derived! { DjangoChoices:
    enum Level { #[default] #[django(value = "lo")] Low }
}

#[derive(DjangoChoices, Clone, Copy)]
#[django(flags)]
enum Right {
    Read = 1,
}

fn null_as_empty<'de, D: Deserializer<'de>>(input: D) -> Result<Vec<Item>, D::Error> {
    Option::deserialize(input).map(Option::unwrap_or_default)
}

pub fn export(export: Export) -> Export {
    export
        .pydantic(true)
        .model::<Cell>()
        .model::<Basket>()
        .model::<Person>()
        .model::<Hall>()
        .model::<Mixed>()
        .model::<Upload>()
        .model::<Legacy>()
}

on_every_database!(a_value_survives_or_is_refused, |database| {
    let item = |id: &str, size| Item { id: id.into(), size, maker: None };
    let mut trip = Trip::default();
    trip.stored(Cell::default());
    trip.read::<Cell>(json!({}));
    for maybe in [None, Some(vec![]), Some(vec![item("b", 1), item("a", 2), item("a", 3)])] {
        trip.stored(Basket { maybe, ..Basket::default() });
    }
    trip.stored(Basket { items: vec![item("new", 1)], best_id: Some("new".into()), ..Basket::default() });
    let (bytes, length) = (vec![0xfb, 0xff], chrono::TimeDelta::microseconds(-1));
    trip.stored(Upload { packed: bytes.clone(), digits: bytes, length, token: "hunter2".into() });
    trip.refused::<Upload>(json!({"packed": "", "digits": "", "length": 0, "token": "**********"}));
    let moment = "2030-01-31T09:30:00.500Z".parse().unwrap();
    trip.stored(Mixed {
        values: vec![
            Either::Nothing,
            Either::Level(Level::Low),
            Either::Whole(1 << 40),
            Either::Real(1.0),
            Either::Real(1e16),
            Either::Moment(moment),
            Either::Naive(moment.naive_utc()),
            Either::Day(moment.date_naive()),
            Either::Amount(rust_decimal::Decimal::new(1, 12)),
            Either::Text("2030-W05-4".into()),
            Either::Bytes(vec![1, 2]),
            Either::Short { name: "a".into() },
        ],
        word: Some(Word::Name(Name("a".into()))),
        note: "own".into(),
        rest: [("note", json!(1)), ("rest_field", json!({"a": 1e300})), ("none", Value::Null)]
            .map(|(key, value)| (key.to_owned(), value))
            .into(),
    });
    trip.run(Project::new("schemas-saving", database).export(export), "saving.py");
});
