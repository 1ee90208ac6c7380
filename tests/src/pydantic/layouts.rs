//! serde's attributes: names, defaults, skips, flatten, the enum layouts and recursion.

use std::collections::BTreeMap;

use modelmap::{DjangoChoices, DjangoField, DjangoModel, Export};
use serde::{Deserialize, Serialize};
use serde_json::json;

use super::Trip;
use crate::support::{Database, Project};

macro_rules! data {
    ($($item:item)*) => { $(#[derive(DjangoField, Serialize, Deserialize, PartialEq, Debug, Clone)] $item)* };
}

data! {
    #[derive(Default)]
    struct Size { width: u8, #[serde(default)] height: u8 }

    /// Tagged from outside.
    enum External { Dot, #[serde(rename = "o", alias = "ring")] Circle { radius: f64 }, Label(String), Pair(i8, Size), None }

    #[serde(tag = "type", rename_all = "kebab-case", rename_all_fields = "camelCase")]
    enum Internal { Dot, BigCircle { outer_radius: f64 }, Sized(Size), Counts(BTreeMap<String, u8>) }

    #[serde(tag = "t", content = "c")]
    enum Adjacent { Dot, Circle { radius: f64 }, Label(Option<String>), Sum(Box<Adjacent>, Box<Adjacent>) }

    #[serde(untagged)]
    enum Untagged { Nothing, Number(i32), Real(f64), Text(String), Pair(u8, u8), Circle { radius: f64 }, Many(Vec<Untagged>) }

    #[serde(tag = "kind")]
    enum Open { Known { n: u8 }, #[serde(other)] Unknown }

    struct Tree { label: String, #[serde(default, skip_serializing_if = "Vec::is_empty")] children: Vec<Tree> }

    struct Alarm { cause: Option<Box<Warning>> }

    struct Warning { alarms: Vec<Zone> }

    struct Zone { warning: Warning, alarm: Alarm }

    struct Pair(u8, String);

    struct Unit;

    struct Page<T> { items: Vec<T>, next: Option<T>, total: u8 }

    #[serde(tag = "is", deny_unknown_fields)]
    struct Marked {}

    #[serde(deny_unknown_fields)]
    struct Closed { a: u8 }

    #[serde(default)]
    struct Settings { volume: u8, theme: Option<String> }

    struct Flat {
        name: String,
        #[serde(flatten)] size: Option<Size>,
        #[serde(flatten)] shape: External,
        #[serde(flatten)] rest: BTreeMap<String, i32>,
    }

    struct Login { user: String, #[django(exclude)] token: String }

    #[allow(clippy::type_complexity)]
    struct Lengthy {
        a_field_with_a_name_that_is_long: BTreeMap<u32, Vec<(Option<chrono::NaiveDate>, BTreeMap<String, Vec<Size>>, Option<uuid::Uuid>)>>,
        #[serde(default)]
        another_field_with_a_name_that_is_long: BTreeMap<String, Vec<Option<Internal>>>,
    }
}

impl Default for Settings {
    fn default() -> Self {
        Self { volume: 7, theme: Some("dark".into()) }
    }
}

#[derive(DjangoChoices, Serialize, Deserialize, PartialEq, Debug, Default)]
#[serde(rename_all = "snake_case")]
enum Format {
    #[allow(clippy::upper_case_acronyms)]
    CSV,
    #[default]
    #[serde(alias = "mp3")]
    Mp3File,
}

#[derive(DjangoChoices, Serialize, Deserialize, PartialEq, Debug, Clone)]
#[serde(into = "i16", from = "i16")]
#[repr(i16)]
enum Priority {
    Low = 1,
    High = 2,
}

impl From<Priority> for i16 {
    fn from(priority: Priority) -> Self {
        priority.value()
    }
}

impl From<i16> for Priority {
    fn from(value: i16) -> Self {
        Self::from_value(value).unwrap()
    }
}

fn three() -> i32 {
    3
}

/// A row with awkward names.
#[derive(DjangoModel, Serialize, Deserialize, PartialEq, Debug)]
#[serde(rename_all = "camelCase")]
struct Named {
    id: i64,
    /// Where the post goes.
    #[serde(skip_serializing_if = "Option::is_none", rename = "zip")]
    #[django(title = "post code", max_length = 8, min_length = 2, pattern = "^[0-9]")]
    postcode: Option<String>,
    date: Option<chrono::NaiveDate>,
    model_config: String,
    r#type: String,
    #[serde(alias = "sender")]
    from: String,
    #[serde(default)]
    format: Format,
    priority: Priority,
    #[serde(default = "three")]
    #[django(default = 3)]
    retries: i32,
    #[serde(skip)]
    #[django(default = false)]
    is_staff: bool,
    #[django(skip)]
    #[serde(default)]
    remarks: Vec<String>,
    #[django(skip)]
    #[serde(skip)]
    cache: Option<std::ops::Range<u8>>,
}

#[derive(DjangoModel, Serialize, Deserialize, PartialEq, Debug)]
struct Shapes {
    external: Vec<External>,
    internal: Vec<Internal>,
    adjacent: Vec<Adjacent>,
    untagged: Vec<Untagged>,
    open: Open,
    tree: Tree,
    others: (Pair, Unit, Page<u8>, Settings),
    flat: Vec<Flat>,
    #[serde(flatten)]
    size: Size,
}

#[derive(DjangoModel)]
struct Rest {
    login: Login,
    #[django(exclude)]
    secret: String,
    unused: Option<(Marked, Closed, Lengthy, Zone)>,
}

pub fn export(export: Export) -> Export {
    export.pydantic(true).model::<Named>().model::<Shapes>().model::<Rest>()
}

fn shapes() -> Shapes {
    let size = Size { width: 1, height: 2 };
    let deep = (0..30).fold(Adjacent::Dot, |sum, _| Adjacent::Sum(sum.into(), Adjacent::Label(None).into()));
    let leaf = Tree { label: "leaf".into(), children: vec![] };
    Shapes {
        external: vec![
            External::Dot,
            External::Circle { radius: 1.5 },
            External::Label("Dot".into()),
            External::Pair(-1, size.clone()),
            External::None,
        ],
        internal: vec![
            Internal::Dot,
            Internal::BigCircle { outer_radius: 2.0 },
            Internal::Sized(size.clone()),
            Internal::Counts([("value".into(), 1)].into()),
        ],
        adjacent: vec![Adjacent::Circle { radius: 0.5 }, Adjacent::Label(Some("a".into())), deep],
        untagged: vec![
            Untagged::Nothing,
            Untagged::Number(1),
            Untagged::Real(1.0),
            Untagged::Text("1".into()),
            Untagged::Pair(1, 2),
            Untagged::Many(vec![Untagged::Circle { radius: 1.0 }, Untagged::Many(vec![])]),
        ],
        open: Open::Known { n: 1 },
        tree: Tree { label: "root".into(), children: vec![leaf] },
        others: (
            Pair(1, "a".into()),
            Unit,
            Page { items: vec![1], next: None, total: 1 },
            Settings { volume: 0, theme: None },
        ),
        flat: vec![
            Flat {
                name: "a".into(),
                size: Some(size.clone()),
                shape: External::Dot,
                rest: [("rest".into(), 1)].into(),
            },
            Flat { name: "b".into(), size: None, shape: External::Circle { radius: 1.0 }, rest: [].into() },
        ],
        size,
    }
}

#[test]
fn pydantic_reads_and_writes_what_serde_does() {
    let mut trip = Trip::default();
    let named = json!({"id": 1, "modelConfig": "a", "type": "b", "sender": "c", "priority": 2});
    trip.read::<Named>(named.clone());
    let sparse = || serde_json::from_value::<Named>(named.clone()).unwrap();
    trip.stored(sparse());
    trip.stored(Named { id: 2, postcode: Some("12".into()), format: Format::CSV, retries: 0, ..sparse() });
    trip.parsed(Named { remarks: vec!["a".into()], ..sparse() });
    trip.read::<Named>(json!({"id": 1, "modelConfig": "", "type": "", "from": "", "priority": 1, "format": "mp3", "isStaff": true}));
    trip.refused::<Named>(json!({"id": 1, "model_config": "", "type": "", "from": "", "priority": 1}));
    trip.stored(shapes());
    trip.read::<External>(json!({"ring": {"radius": 1}}));
    trip.read::<Open>(json!({"kind": "Later", "n": 1}));
    trip.read::<Settings>(json!({}));
    trip.read::<Size>(json!({"width": 1, "depth": 2}));
    trip.parsed(Internal::Dot);
    trip.refused::<Size>(json!({"height": 1}));
    trip.refused::<Closed>(json!({"a": 1, "b": 2}));
    trip.refused::<External>(json!({"value": "a"}));
    trip.refused::<External>(json!({"Label": "a", "Dot": null}));
    trip.refused::<Internal>(json!({"outerRadius": 1.0}));
    trip.refused::<Adjacent>(json!({"t": "Circle", "radius": 1.0}));
    trip.refused::<Untagged>(json!(true));
    trip.refused::<Open>(json!({"n": 1}));
    trip.refused::<Pair>(json!([1]));
    trip.run(Project::new("schemas-layouts", Database::Sqlite).export(export), "layouts.py");
}
