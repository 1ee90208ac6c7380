//! The tables. The build writes them to `backend/helpdesk`, with their admin.

use chrono::{DateTime, Utc};
use modelmap::{DjangoChoices, DjangoModel, DjangoRow};
use serde::Serialize;
use uuid::Uuid;

#[derive(DjangoChoices, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Status {
    #[django(default)]
    Open,
    Closed,
}

/// A person who answers tickets.
#[derive(DjangoModel, DjangoRow, Serialize)]
#[django(display = "name")]
pub struct Agent {
    pub id: Option<i64>,
    #[django(max_length = 80)]
    pub name: String,
}

#[derive(DjangoModel, DjangoRow, Serialize)]
#[django(display = "name", ordering = ["name"])]
pub struct Label {
    pub id: Option<i64>,
    #[django(max_length = 40, unique)]
    pub name: String,
}

/// A customer's question. The service opens it, and staff sort it in the admin.
#[derive(DjangoModel, DjangoRow, Serialize)]
#[django(display = "title", ordering = ["-changed"])]
pub struct Ticket {
    pub id: Option<Uuid>,
    #[django(max_length = 120)]
    pub title: String,
    #[django(blank)]
    pub body: String,
    pub status: Status,
    pub agent: Option<Agent>,
    pub labels: Vec<Label>,
    #[django(auto_now)]
    pub changed: DateTime<Utc>,
}
