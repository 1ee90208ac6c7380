//! Structs for sqlx's `FromRow`. sqlx names no table, so each has `db_table`.

#[cfg(test)]
#[path = "../../site.rs"]
mod site;
#[cfg(test)]
mod tests;

use chrono::{DateTime, NaiveDateTime, Utc};
use modelmap::{DjangoChoices, DjangoField, DjangoModel};
use serde::{Deserialize, Serialize};
use serde_repr::{Deserialize_repr, Serialize_repr};
use sqlx::FromRow;
use sqlx::types::Json;
use uuid::Uuid;

const TITLE_LENGTH: usize = 4 * 20;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, sqlx::Type, DjangoChoices)]
#[serde(rename_all = "kebab-case")]
pub enum Stage {
    ToDo,
    InReview,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize_repr, Deserialize_repr, sqlx::Type, DjangoChoices)]
#[repr(i32)]
pub enum Urgency {
    Low = 1,
    High = 5,
}

#[derive(Clone, Debug, PartialEq, sqlx::Type, DjangoField)]
#[sqlx(transparent)]
pub struct Points(pub i64);

#[serde_with::serde_as]
#[serde_with::skip_serializing_none]
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, DjangoField)]
pub struct Plan {
    pub urgency: Urgency,
    #[serde_as(as = "Option<serde_with::DisplayFromStr>")]
    pub steps: Option<u8>,
}

#[derive(Clone, Debug, PartialEq, FromRow, DjangoModel)]
pub struct Times {
    pub created: DateTime<Utc>,
    pub due: Option<NaiveDateTime>,
}

#[serde_with::serde_as]
#[serde_with::skip_serializing_none]
#[derive(Clone, Debug, PartialEq, Serialize, FromRow, DjangoModel)]
#[django(db_table = "boards")]
pub struct Board {
    #[serde(skip)]
    pub id: Uuid,
    #[serde_as(as = "Option<serde_with::DisplayFromStr>")]
    pub floor: Option<i32>,
    pub name: Option<String>,
}

#[derive(Clone, Debug, PartialEq, FromRow, DjangoModel)]
#[sqlx(rename_all = "camelCase")]
#[django(db_table = "tasks")]
pub struct Task {
    pub id: Uuid,
    #[django(foreign_key = Board, on_delete = "do_nothing")]
    pub board_id: Uuid,
    #[django(max_length = TITLE_LENGTH)]
    pub short_title: String,
    #[sqlx(rename = "type")]
    pub kind: String,
    pub stage: Stage,
    pub urgency: Urgency,
    pub points: Points,
    #[sqlx(try_from = "i64")]
    pub tries: u8,
    pub plan: Json<Plan>,
    #[sqlx(json)]
    pub labels: Vec<String>,
    pub doubled: i64,
    #[sqlx(flatten)]
    pub times: Times,
    #[sqlx(skip)]
    pub is_open: bool,
}

#[derive(Clone, Debug, PartialEq, sqlx::Type, DjangoField)]
#[sqlx(transparent, no_pg_array)]
pub struct Numbers(pub Vec<i64>);

#[derive(Clone, Debug, PartialEq, FromRow, DjangoModel)]
#[django(app_label = "postgres_only", db_table = "\"archive\".\"sprints\"")]
pub struct Sprint {
    #[django(primary_key)]
    pub code: String,
    pub stages: Vec<Stage>,
    pub numbers: Numbers,
    pub members: Vec<Uuid>,
}
