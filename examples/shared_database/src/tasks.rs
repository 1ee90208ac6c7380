//! Writes and reads a `Task`. Each enum binds and decodes as it is.

use modelmap::{DjangoChoices, DjangoModel};
use shared_database::choices::*;
use shared_database::models::Task;
use sqlx::{AssertSqlSafe, PgConnection};

use crate::{Result, sql};

/// What Rust writes.
pub fn first() -> Task {
    Task {
        id: 1,
        project_id: 1,
        tags: vec![1],
        status: Status::Draft,
        previous: None,
        history: vec![Status::Draft],
        priority: Priority::Low,
        altitude: Altitude::Trench,
        quota: Quota::Small,
        horizon: Horizon::Past,
        zoom: Zoom::Far,
        fee: Fee::Rebate,
        edition: Edition::First,
        shift: Shift::Early,
        launch: Launch::Moon,
        delay: Delay::Ahead,
        colour: Colour::Red,
        access: Access::Read.value().into(),
    }
}

/// What Django makes of it.
pub fn second() -> Task {
    Task {
        tags: vec![1, 2],
        status: Status::InReview,
        previous: Some(Status::Draft),
        history: vec![Status::Draft, Status::InReview],
        priority: Priority::High,
        altitude: Altitude::Summit,
        quota: Quota::Large,
        horizon: Horizon::Future,
        zoom: Zoom::Near,
        fee: Fee::Full,
        edition: Edition::Second,
        shift: Shift::Late,
        launch: Launch::Mars,
        delay: Delay::Behind,
        colour: Colour::Blue,
        access: (Access::Read | Access::Share).bits().into(),
        ..first()
    }
}

fn tags() -> modelmap::JoinTable {
    let relation = Task::RELATIONS.iter().find(|relation| relation.field == "tags");
    relation.and_then(|relation| relation.join_table).expect("`tags` is a many-to-many field")
}

pub async fn insert(database: &mut PgConnection, task: &Task) -> Result<()> {
    sqlx::query(sql::insert::<Task>())
        .bind(task.id)
        .bind(task.project_id)
        .bind(task.status)
        .bind(task.previous)
        .bind(&task.history)
        .bind(task.priority)
        .bind(task.altitude)
        .bind(task.quota)
        .bind(task.horizon)
        .bind(task.zoom)
        .bind(task.fee)
        .bind(task.edition)
        .bind(task.shift)
        .bind(task.launch)
        .bind(task.delay)
        .bind(task.colour)
        .bind(task.access)
        .execute(&mut *database)
        .await?;
    let modelmap::JoinTable { name, source_column, target_column, .. } = tags();
    let link = format!("INSERT INTO {name} ({source_column}, {target_column}) SELECT $1, unnest($2)");
    sqlx::query(AssertSqlSafe(link)).bind(task.id).bind(&task.tags).execute(database).await?;
    Ok(())
}

pub async fn read(database: &mut PgConnection) -> Result<Vec<Task>> {
    let mut tasks: Vec<Task> = sqlx::query_as(sql::select::<Task>()).fetch_all(&mut *database).await?;
    for task in &mut tasks {
        task.tags = tags_of(database, task.id).await?;
    }
    Ok(tasks)
}

pub async fn tags_of(database: &mut PgConnection, task_id: i64) -> Result<Vec<i64>> {
    let modelmap::JoinTable { name, source_column, target_column, .. } = tags();
    let links = format!("SELECT {target_column} FROM {name} WHERE {source_column} = $1 ORDER BY 1");
    Ok(sqlx::query_scalar(AssertSqlSafe(links)).bind(task_id).fetch_all(database).await?)
}

/// A flag binds as the column of its sets.
pub async fn count_with(database: &mut PgConnection, flag: Access) -> Result<i64> {
    let access = sql::column::<Task>("access");
    let count = format!("SELECT count(*) FROM {} WHERE {access} & $1 <> 0", Task::DB_TABLE);
    Ok(sqlx::query_scalar(AssertSqlSafe(count)).bind(flag).fetch_one(database).await?)
}
