//! Django migrates a new database, and then Rust and Django take turns with the same rows.

mod samples;
mod sql;
mod tasks;

use std::env;
use std::process::Command;

use modelmap::DjangoModel;
use shared_database::choices::Access;
use shared_database::models::{Project, Sample, Tag};
use sqlx::postgres::PgConnectOptions;
use sqlx::{AssertSqlSafe, Connection, PgConnection};

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

fn main() -> Result<()> {
    block_on(async {
        let (name, mut server) =
            (format!("modelmap_example_{}", std::process::id()), connect("postgres").await?);
        sqlx::raw_sql(AssertSqlSafe(format!("CREATE DATABASE {name}"))).execute(&mut server).await?;
        let outcome = share(&name).await;
        sqlx::raw_sql(AssertSqlSafe(format!("DROP DATABASE {name} WITH (FORCE)")))
            .execute(&mut server)
            .await?;
        outcome
    })
}

async fn share(name: &str) -> Result<()> {
    django(name, &["-m", "django", "makemigrations", "lab", "--verbosity=0"])?;
    django(name, &["-m", "django", "migrate", "--verbosity=0"])?;
    println!("Django migrated {name}");

    let database = &mut connect(name).await?;
    let sample = samples::example()?;
    samples::insert(database, &sample).await?;
    sqlx::query(sql::insert::<Project>()).bind(1_i64).bind("Launch").execute(&mut *database).await?;
    for (id, tag) in [(1_i64, "urgent"), (2, "public")] {
        sqlx::query(sql::insert::<Tag>()).bind(id).bind(tag).execute(&mut *database).await?;
    }
    tasks::insert(database, &tasks::first()).await?;
    assert_eq!(samples::read(database).await?, sample);
    assert_eq!(tasks::read(database).await?, [tasks::first()]);
    assert_eq!(tasks::count_with(database, Access::Share).await?, 0);
    println!("Rust wrote its rows and read them back");

    django(name, &["edit.py"])?;
    println!("Django read them and changed them");

    // Django saved every column again, so the unchanged ones have made the trip back too.
    let changed = Sample {
        missing: Some("found".to_owned()),
        price: "39.98".parse()?,
        access: sample.access | Access::Write,
        ..sample
    };
    assert_eq!(samples::read(database).await?, changed);
    assert_eq!(tasks::read(database).await?, [tasks::second()]);
    assert_eq!(tasks::count_with(database, Access::Share).await?, 1);
    println!("Rust read the changes");

    sqlx::query(AssertSqlSafe(format!("DELETE FROM {}", Project::DB_TABLE))).execute(&mut *database).await?;
    assert_eq!(tasks::read(database).await?, []);
    assert!(tasks::tags_of(database, 1).await?.is_empty());
    println!("Rust deleted the project, and the database deleted its task and the task's labels");
    Ok(())
}

/// The folder of the server's socket. There is no default, so that no other server is touched by mistake.
fn server() -> Result<String> {
    env::var("MODELMAP_TEST_POSTGRES")
        .map_err(|_| "no server; run: eval \"$(scripts/databases start)\"".into())
}

async fn connect(name: &str) -> Result<PgConnection> {
    let options = PgConnectOptions::new_without_pgpass().socket(server()?).port(5432).username("postgres");
    Ok(PgConnection::connect_with(&options.database(name)).await?)
}

fn django(database: &str, arguments: &[&str]) -> Result<()> {
    let python = env::var("PYTHON").unwrap_or("python3".to_owned());
    let status = Command::new(&python)
        .args(arguments)
        .current_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/backend"))
        .env("DJANGO_SETTINGS_MODULE", "settings")
        .env("DATABASE_NAME", database)
        .status()
        .map_err(|error| format!("cannot start {python}: {error}; give its full path in PYTHON"))?;
    if status.success() { Ok(()) } else { Err(format!("{python} {} failed", arguments.join(" ")).into()) }
}

fn block_on(work: impl Future<Output = Result<()>>) -> Result<()> {
    tokio::runtime::Builder::new_current_thread().enable_all().build()?.block_on(work)
}

#[cfg(test)]
mod tests;
