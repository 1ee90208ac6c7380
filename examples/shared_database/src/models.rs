//! The tables.

use std::net::IpAddr;
use std::num::{NonZeroI16, NonZeroI32, NonZeroI64};

use enumflags2::BitFlags;
use modelmap::{DjangoField, DjangoModel};
use serde::{Deserialize, Serialize};
use sqlx::FromRow;

use crate::choices::*;

#[derive(DjangoModel)]
pub struct Project {
    pub id: i64,
    pub name: String,
}

#[derive(DjangoModel)]
pub struct Tag {
    pub id: i64,
    pub name: String,
}

/// Enums, flags and relations.
#[derive(DjangoModel, FromRow, Debug, PartialEq)]
pub struct Task {
    pub id: i64,
    #[django(foreign_key = Project, on_delete = "db_cascade")]
    pub project_id: i64,
    #[django(many_to_many = Tag, through = Label)]
    #[sqlx(skip)]
    pub tags: Vec<i64>,
    pub status: Status,
    pub previous: Option<Status>,
    #[django(array)]
    pub history: Vec<Status>,
    pub priority: Priority,
    pub altitude: Altitude,
    pub quota: Quota,
    pub horizon: Horizon,
    pub zoom: Zoom,
    pub fee: Fee,
    pub edition: Edition,
    pub shift: Shift,
    pub launch: Launch,
    pub delay: Delay,
    pub colour: Colour,
    #[django(flags = Access)]
    pub access: i16,
}

/// A join table of one's own can cascade in the database.
#[derive(DjangoModel)]
pub struct Label {
    #[django(foreign_key = Task, on_delete = "db_cascade")]
    pub task_id: i64,
    #[django(foreign_key = Tag, on_delete = "db_cascade")]
    pub tag_id: i64,
}

#[derive(DjangoField, Serialize, Deserialize, Debug, PartialEq)]
pub struct Point {
    pub x: i32,
    pub y: i32,
}

/// Each mapped type that sqlx has on PostgreSQL.
#[derive(DjangoModel, Debug, PartialEq)]
pub struct Sample {
    pub id: uuid::Uuid,
    pub flag: bool,
    pub small: i16,
    pub medium: i32,
    pub large: i64,
    pub small_non_zero: NonZeroI16,
    pub medium_non_zero: NonZeroI32,
    pub large_non_zero: NonZeroI64,
    pub tiny: i8,
    pub unsigned: u32,
    pub single: f32,
    pub double: f64,
    pub text: String,
    #[django(max_length = 8, db_column = "code")]
    pub short_text: Box<str>,
    pub missing: Option<String>,
    pub blob: Vec<u8>,
    pub address: IpAddr,
    pub price: rust_decimal::Decimal,
    pub amount: bigdecimal::BigDecimal,
    pub chrono_date: chrono::NaiveDate,
    pub chrono_time: chrono::NaiveTime,
    pub chrono_moment: chrono::DateTime<chrono::Utc>,
    pub chrono_naive: chrono::NaiveDateTime,
    pub chrono_span: chrono::TimeDelta,
    pub time_date: time::Date,
    pub time_time: time::Time,
    pub time_moment: time::OffsetDateTime,
    pub time_naive: time::PlainDateTime,
    pub time_span: time::SignedDuration,
    pub std_span: std::time::Duration,
    pub document: serde_json::Value,
    pub point: Point,
    #[django(array)]
    pub numbers: Vec<i32>,
    pub access: BitFlags<Access>,
}
