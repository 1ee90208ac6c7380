use modelmap::Export;
use sqlx::types::Json;
use sqlx::{AssertSqlSafe, Connection, PgConnection, SqliteConnection, query, query_as, raw_sql};
use uuid::Uuid;

use crate::site::Site;
use crate::{Board, Numbers, Plan, Points, Sprint, Stage, Task, Times, Urgency};

type Outcome = Result<(), Box<dyn std::error::Error>>;

fn models(export: Export) -> Export {
    export.model::<Task>().model::<Sprint>()
}

fn tables(uuid: &str, stage: &str, json: &str, created: &str) -> AssertSqlSafe<String> {
    AssertSqlSafe(format!(
        r#"CREATE TABLE boards (id {uuid} PRIMARY KEY, floor INTEGER, name TEXT DEFAULT 'Untitled');
        CREATE TABLE tasks (
            id {uuid} PRIMARY KEY,
            "boardId" {uuid} NOT NULL REFERENCES boards,
            "shortTitle" VARCHAR(80) NOT NULL,
            type TEXT NOT NULL DEFAULT '',
            stage {stage} NOT NULL DEFAULT 'ToDo',
            urgency INTEGER NOT NULL,
            points BIGINT NOT NULL,
            tries BIGINT NOT NULL DEFAULT 0,
            plan {json} NOT NULL,
            labels {json} NOT NULL DEFAULT '["new"]',
            doubled BIGINT GENERATED ALWAYS AS (points * 2) STORED,
            created {created},
            due TIMESTAMP)"#
    ))
}

/// Each database is another type, and a function would need a bound for each value.
macro_rules! share {
    ($site:ident, $db:ident) => {
        let (board, plan) = (Uuid::from_u128(1), Plan { urgency: Urgency::High, steps: Some(3) });
        query("INSERT INTO boards (id) VALUES ($1)").bind(board).execute(&mut $db).await?;
        let insert = query(
            r#"INSERT INTO tasks (id, "boardId", "shortTitle", stage, urgency, points, plan, created, due)
            VALUES ($1, $2, 'First', $3, $4, 4, $5, $6, $7)"#,
        );
        let times = Times {
            created: "2030-01-31T09:30:00.123456Z".parse()?,
            due: Some("2030-03-31T02:30:00".parse()?),
        };
        let insert = insert.bind(Uuid::from_u128(2)).bind(board).bind(Stage::InReview).bind(Urgency::High);
        insert.bind(Json(plan)).bind(times.created).bind(times.due).execute(&mut $db).await?;
        let first: Task = query_as("SELECT * FROM tasks").fetch_one(&mut $db).await?;

        $site.edit("on_sqlx.py");

        let joined = r#"SELECT tasks.* FROM tasks JOIN boards ON boards.id = "boardId" ORDER BY points"#;
        let tasks: Vec<Task> = query_as(joined).fetch_all(&mut $db).await?;
        assert!(tasks[1].times.created > "2020-01-01T00:00:00Z".parse::<chrono::DateTime<chrono::Utc>>()?);
        let added = Task {
            id: tasks[1].id,
            board_id: Uuid::from_u128(3),
            short_title: "Second".to_owned(),
            kind: String::new(),
            stage: Stage::ToDo,
            urgency: Urgency::Low,
            points: Points(9),
            tries: 255,
            plan: Json(Plan { urgency: Urgency::Low, steps: None }),
            labels: vec!["new".to_owned()],
            doubled: 18,
            times: Times { created: tasks[1].times.created, due: Some("2030-02-01T09:00:00".parse()?) },
            is_open: false,
        };
        assert_eq!(tasks, [Task { points: Points(5), doubled: 10, ..first }, added]);
        let boards: Vec<Board> = query_as("SELECT * FROM boards ORDER BY id").fetch_all(&mut $db).await?;
        assert_eq!(
            boards.iter().map(|board| board.name.as_deref()).collect::<Vec<_>>(),
            [Some("Untitled"), None]
        );
    };
}

fn run(test: impl Future<Output = Outcome>) -> Outcome {
    tokio::runtime::Builder::new_current_thread().enable_all().build()?.block_on(test)
}

#[test]
fn the_admin_and_sqlx_share_sqlite() -> Outcome {
    let site = Site::new("sqlite", models);
    run(async {
        let mut db = SqliteConnection::connect(&site.url()).await?;
        raw_sql(tables("BLOB", "TEXT", "TEXT", "TEXT NOT NULL DEFAULT (datetime('now', 'subsec'))"))
            .execute(&mut db)
            .await?;
        share!(site, db);
        Ok(())
    })
}

#[test]
fn the_admin_and_sqlx_share_postgres() -> Outcome {
    let site = Site::new("postgres", models);
    run(async {
        let mut db = PgConnection::connect(&site.url()).await?;
        let sprints = "CREATE TYPE stage AS ENUM ('ToDo', 'InReview');
            CREATE SCHEMA archive;
            CREATE TABLE archive.sprints (
                code TEXT PRIMARY KEY DEFAULT 'sprint-' || (1 + 1),
                stages stage[] NOT NULL,
                numbers BIGINT[] NOT NULL,
                members UUID[] NOT NULL DEFAULT '{}');
            INSERT INTO archive.sprints VALUES ('sprint-1', '{InReview,ToDo}', '{1}')";
        raw_sql(sprints).execute(&mut db).await?;
        raw_sql(tables("UUID", "stage", "JSON", "TIMESTAMPTZ NOT NULL DEFAULT now()"))
            .execute(&mut db)
            .await?;
        share!(site, db);
        let sprints: Vec<Sprint> =
            query_as("SELECT * FROM archive.sprints ORDER BY 1").fetch_all(&mut db).await?;
        let sprint = |code: &str, stages, numbers, members| Sprint {
            code: code.to_owned(),
            stages,
            numbers: Numbers(numbers),
            members,
        };
        let edited = sprint("sprint-1", vec![Stage::ToDo], vec![1], vec![Uuid::from_u128(1)]);
        assert_eq!(sprints, [edited, sprint("sprint-2", vec![Stage::InReview], vec![2, 3], vec![])]);
        Ok(())
    })
}
