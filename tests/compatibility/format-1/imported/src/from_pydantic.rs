// Imported by modelmap, which replaces this file only while it is unedited. checksum=88715839f8f7

use chrono::NaiveDate;
use modelmap::{DjangoChoices, DjangoModel};
use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, DjangoChoices)]
#[serde(rename_all = "snake_case")]
pub enum Kind {
    Talk,
    Workshop,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, DjangoModel)]
#[serde(rename_all = "camelCase")]
pub struct Speaker {
    pub id: i32,
    #[django(max_length = 40)]
    pub full_name: String,
}

/// Something to attend.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, DjangoModel)]
pub struct Event {
    #[serde(default = "default_event_kind")]
    #[django(default = Kind::Talk)]
    pub kind: Kind,
    #[serde(default = "default_event_seats")]
    #[django(ge = 1, le = 500, default = 10)]
    pub seats: i32,
    pub day: Option<NaiveDate>,
    pub speakers: Vec<Speaker>,
    #[serde(default)]
    #[django(default = [])]
    pub tags: Vec<String>,
}

fn default_event_kind() -> Kind {
    Kind::Talk
}

fn default_event_seats() -> i32 {
    10
}
