//! The HTTP interface. A program for one database would name its pool, and need no type parameter.

use axum::extract::{Path, Query, State};
use axum::http::StatusCode;
use axum::response::{IntoResponse, Response};
use axum::routing::{get, post};
use axum::{Json, Router};
use chrono::{DateTime, Utc};
use modelmap::{DjangoRow, RowDatabase, Stored};
use serde::Deserialize;
use sqlx::{Encode, IntoArguments, Pool, Type};
use uuid::Uuid;

use crate::models::{Status, Ticket};

pub fn router<DB>(pool: Pool<DB>) -> Router
where
    DB: RowDatabase<Arguments: IntoArguments<DB>>,
    Stored<DateTime<Utc>>: for<'q> Encode<'q, DB> + Type<DB>,
{
    Router::new()
        .route("/tickets", get(list).post(open))
        .route("/tickets/{id}", get(show).delete(remove))
        .route("/tickets/{id}/close", post(close))
        .with_state(pool)
}

type Answer<T> = Result<T, Failure>;

#[derive(Deserialize)]
struct Filter {
    since: Option<DateTime<Utc>>,
}

async fn list<DB>(State(pool): State<Pool<DB>>, Query(filter): Query<Filter>) -> Answer<Json<Vec<Ticket>>>
where
    DB: RowDatabase<Arguments: IntoArguments<DB>>,
    Stored<DateTime<Utc>>: for<'q> Encode<'q, DB> + Type<DB>,
{
    let Some(since) = filter.since else { return Ok(Json(Ticket::fetch_all(&pool).await?)) };
    // `Stored` binds the timestamp as Django wrote it, which on SQLite is not as sqlx would.
    let query = sqlx::query("SELECT * FROM helpdesk_ticket WHERE changed > $1 ORDER BY changed DESC");
    Ok(Json(Ticket::load(&pool, query.bind(Stored(since))).await?))
}

#[derive(Deserialize)]
struct Question {
    title: String,
    #[serde(default)]
    body: String,
}

async fn open<DB: RowDatabase>(
    State(pool): State<Pool<DB>>,
    Json(Question { title, body }): Json<Question>,
) -> Answer<(StatusCode, Json<Ticket>)> {
    // `insert` supplies the key and the time.
    let (id, changed) = Default::default();
    let draft = Ticket { id, title, body, status: Status::Open, agent: None, labels: Vec::new(), changed };
    Ok((StatusCode::CREATED, Json(draft.insert(&pool).await?)))
}

async fn find<DB: RowDatabase>(pool: &Pool<DB>, id: Uuid) -> sqlx::Result<Ticket> {
    Ticket::get(pool, &id).await?.ok_or(sqlx::Error::RowNotFound)
}

async fn show<DB: RowDatabase>(State(pool): State<Pool<DB>>, Path(id): Path<Uuid>) -> Answer<Json<Ticket>> {
    Ok(Json(find(&pool, id).await?))
}

async fn close<DB: RowDatabase>(State(pool): State<Pool<DB>>, Path(id): Path<Uuid>) -> Answer<Json<Ticket>> {
    let ticket = Ticket { status: Status::Closed, ..find(&pool, id).await? };
    // Only these fields are written, so what staff change meanwhile is kept.
    Ok(Json(ticket.update_fields(&pool, &["status", "changed"]).await?))
}

async fn remove<DB: RowDatabase>(State(pool): State<Pool<DB>>, Path(id): Path<Uuid>) -> Answer<StatusCode> {
    find(&pool, id).await?.delete(&pool).await?;
    Ok(StatusCode::NO_CONTENT)
}

struct Failure(sqlx::Error);

impl From<sqlx::Error> for Failure {
    fn from(error: sqlx::Error) -> Self {
        Self(error)
    }
}

impl IntoResponse for Failure {
    fn into_response(self) -> Response {
        match self.0 {
            sqlx::Error::RowNotFound => StatusCode::NOT_FOUND.into_response(),
            // A value that does not fit its column. The message names the field.
            sqlx::Error::Encode(reason) => {
                (StatusCode::UNPROCESSABLE_ENTITY, reason.to_string()).into_response()
            }
            error => {
                eprintln!("error: {error}");
                StatusCode::INTERNAL_SERVER_ERROR.into_response()
            }
        }
    }
}
