//! The structs that `tests/python/dump/mirror.py` repeats by hand in Pydantic.

use std::collections::{BTreeMap, BTreeSet};

use modelmap::{DjangoChoices, DjangoField, DjangoModel};
use serde::{Deserialize, Serialize, Serializer};

#[derive(DjangoChoices, Serialize, Deserialize, Debug, Default, PartialEq)]
#[serde(rename_all = "camelCase")]
pub enum Stage {
    #[default]
    Draft,
    InReview,
}

#[derive(DjangoField, Serialize, Deserialize, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[serde(default, rename_all = "UPPERCASE")]
pub struct Point {
    pub x: i32,
    pub y: Option<i32>,
}

impl Default for Point {
    fn default() -> Self {
        Self { x: 1, y: Some(2) }
    }
}

#[derive(DjangoField, Serialize, Deserialize, Debug, PartialEq)]
#[serde(tag = "kind", rename_all = "snake_case", rename_all_fields = "camelCase")]
pub enum Figure {
    Dot,
    Circle { line_width: Option<i32>, centre: Point },
}

#[derive(DjangoModel, Serialize, Deserialize, Debug, PartialEq)]
pub struct Label {
    pub id: Option<i64>,
    #[serde(rename = "text", alias = "title")]
    #[django(min_length = 1, max_length = 5)]
    pub name: String,
    #[django(exclude)]
    #[serde(default)]
    pub secret: String,
    #[serde(default)]
    pub spots: Vec<Point>,
}

#[derive(DjangoModel, Serialize, Deserialize, Debug, PartialEq)]
#[django(abstract)]
#[serde(rename_all = "kebab-case")]
pub struct Audit {
    pub seen_on: Option<chrono::NaiveDate>,
    #[serde(default = "three")]
    #[django(ge = 0, lt = 10, multiple_of = 3)]
    pub edit_count: i32,
}

fn three() -> i32 {
    3
}

fn shout<S: Serializer>(text: &str, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.serialize_str(&text.to_uppercase())
}

#[derive(DjangoModel, Serialize, Deserialize, Debug, PartialEq)]
#[serde(rename_all = "camelCase")]
pub struct Article {
    pub id: uuid::Uuid,
    #[serde(serialize_with = "shout")]
    pub head_line: String,
    #[serde(default)]
    pub stage: Stage,
    #[django(gt = 0.5, max_digits = 4, decimal_places = 2)]
    pub price: Option<rust_decimal::Decimal>,
    pub score: Option<f64>,
    #[serde(flatten)]
    pub audit: Audit,
    #[django(le = "2040-01-01T00:00:00Z")]
    pub sent_at: Option<chrono::DateTime<chrono::Utc>>,
    pub main_label: Option<Label>,
    #[serde(default)]
    pub labels: Vec<Label>,
    #[serde(default)]
    pub origin: Point,
    #[serde(default)]
    pub places: BTreeMap<String, Option<Point>>,
    #[serde(default)]
    pub corners: BTreeSet<Point>,
    pub pair: Option<(i32, Point)>,
    #[serde(default)]
    pub figures: Vec<Figure>,
    pub extra: Option<serde_json::Value>,
    pub parent: Option<Box<Self>>,
}
