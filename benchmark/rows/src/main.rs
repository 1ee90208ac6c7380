//! Does one job of `benchmark/rows.py`, and leaves its time in the file `seconds`.

mod by_hand;

use std::time::Instant;

use chrono::{DateTime, Utc};
use modelmap::{DjangoChoices, DjangoModel, DjangoRow, Export};
use rust_decimal::Decimal;
use sqlx::{Connection, PgConnection, SqliteConnection};
use uuid::Uuid;

type Outcome<T> = Result<T, Box<dyn std::error::Error>>;

#[derive(DjangoChoices, Clone, Copy, PartialEq)]
#[django(sqlx, rename_all = "snake_case")]
pub enum Status {
    Open,
    Shipped,
}

#[derive(DjangoModel, DjangoRow, PartialEq)]
pub struct Sale {
    id: Option<i64>,
    #[django(max_length = 80)]
    customer: String,
    note: Option<String>,
    quantity: i32,
    #[django(max_digits = 10, decimal_places = 2)]
    price: Decimal,
    paid: bool,
    placed: DateTime<Utc>,
    token: Uuid,
    status: Status,
    tags: Vec<String>,
}

/// `rows_django.py` makes the same rows.
fn sale(number: i64) -> Sale {
    Sale {
        id: None,
        customer: format!("Customer {number}"),
        note: (number % 3 == 0).then(|| "Leave it at the door, and ring twice.".to_owned()),
        quantity: (number % 100) as i32,
        price: Decimal::new(number % 100_000, 2),
        paid: number % 2 == 0,
        placed: DateTime::from_timestamp_micros(1_900_000_000_000_001 + number * 1_000_000).unwrap(),
        token: Uuid::from_u128(number as u128 * 0x9e37_79b9_7f4a_7c15),
        status: if number % 4 == 0 { Status::Open } else { Status::Shipped },
        tags: vec!["web".to_owned(), format!("batch-{}", number % 10)],
    }
}

async fn timed<T>(work: impl Future<Output = sqlx::Result<T>>) -> Outcome<T> {
    let started = Instant::now();
    let result = work.await?;
    std::fs::write("seconds", started.elapsed().as_secs_f64().to_string())?;
    Ok(result)
}

macro_rules! job {
    ($connection:expr, $by_hand:ident, $contender:expr, $job:expr, $count:expr) => {{
        let connection = &mut $connection;
        if $job == "insert" {
            let sales: Vec<_> = (0..$count).map(sale).collect();
            let keys = match $contender {
                "modelmap" => timed(Sale::insert_many(connection, &sales)).await?,
                _ => timed(by_hand::$by_hand::insert(connection, &sales)).await?,
            };
            assert_eq!(keys.len(), sales.len());
        } else {
            let sales = match $contender {
                "modelmap" => timed(Sale::fetch_all(connection)).await?,
                _ => timed(by_hand::$by_hand::read(connection)).await?,
            };
            assert!(sales.into_iter().map(|read| Sale { id: None, ..read }).eq((0..$count).map(sale)));
        }
    }};
}

#[tokio::main(flavor = "current_thread")]
async fn main() -> Outcome<()> {
    let arguments: Vec<_> = std::env::args().skip(1).collect();
    match arguments.iter().map(String::as_str).collect::<Vec<_>>()[..] {
        ["models", folder] => Export::new(folder).model::<Sale>().write()?,
        [contender, job, count, url] if url.starts_with("sqlite:") => {
            job!(SqliteConnection::connect(url).await?, sqlite, contender, job, count.parse()?);
        }
        [contender, job, count, url] => {
            job!(PgConnection::connect(url).await?, postgres, contender, job, count.parse()?)
        }
        _ => return Err("run benchmark/rows.py".into()),
    }
    Ok(())
}
