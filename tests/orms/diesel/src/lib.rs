//! Diesel's structs, with modelmap's derives and nothing else of its own.

pub mod schema;
#[cfg(test)]
#[path = "../../site.rs"]
mod site;
#[cfg(test)]
mod tests;

use chrono::{DateTime, NaiveDateTime, Utc};
use diesel::prelude::*;
use diesel_derive_enum::DbEnum;
use modelmap::{DjangoChoices, DjangoModel};

use crate::schema::{posts, users};

#[derive(Clone, Copy, Debug, PartialEq, DbEnum, DjangoChoices)]
pub enum Status {
    InReview,
    #[db_enum(rename = "live")]
    Published,
}

#[derive(Clone, Copy, Debug, PartialEq, diesel::types::Enum, DjangoChoices)]
#[diesel(sql_type = diesel::sql_types::Text, rename_all = "snake_case")]
pub enum Kind {
    HTMLPage,
    #[diesel(rename = "txt")]
    PlainText,
}

#[derive(Debug, PartialEq, Queryable, Identifiable, Insertable, DjangoModel)]
pub struct User {
    pub id: i32,
    pub name: String,
}

#[derive(Clone, Debug, PartialEq, Queryable, Identifiable, Associations, Insertable, DjangoModel)]
#[diesel(table_name = posts, primary_key(slug), belongs_to(User))]
pub struct Post {
    pub slug: String,
    pub user_id: i32,
    #[diesel(column_name = headline)]
    pub title: String,
    pub type_: Kind,
    pub status: Status,
    pub written: NaiveDateTime,
    pub extra: serde_json::Value,
}

/// `Queryable` alone reads the columns in their order, whatever the fields are called.
#[derive(Debug, PartialEq, Queryable, DjangoModel)]
#[diesel(table_name = schema::shelves)]
#[django(app_label = "postgres_only")]
pub struct Shelf {
    pub number: i64,
    pub tags: Vec<Option<String>>,
    pub seen: DateTime<Utc>,
}
