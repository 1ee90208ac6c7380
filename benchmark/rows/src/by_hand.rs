//! The peer: sqlx code for this one table. Like `insert_many`, it inserts in one transaction, stores what
//! Django would, and returns the keys. It reads columns by position, and makes each struct as its row arrives.

use futures_util::TryStreamExt;
use sqlx::types::Json;
use sqlx::{Connection, Row};

use crate::Sale;

const COLUMNS: &str = "customer, note, quantity, price, paid, placed, token, status, tags";
const SELECT: &str = "SELECT id, customer, note, quantity, price, paid, placed, token, status, tags FROM bench_sale ORDER BY id";

pub mod postgres {
    use sqlx::PgConnection;
    use sqlx::postgres::{PgBindIterExt, PgRow};

    use super::*;

    pub async fn insert(connection: &mut PgConnection, sales: &[Sale]) -> sqlx::Result<Vec<i64>> {
        let sql = format!(
            "INSERT INTO bench_sale ({COLUMNS}) SELECT * FROM UNNEST($1, $2, $3, $4, $5, $6, $7, $8, $9) RETURNING id"
        );
        let (mut transaction, mut keys) = (connection.begin().await?, Vec::with_capacity(sales.len()));
        for sales in sales.chunks(20_000) {
            let query = sqlx::query_scalar::<_, i64>(sqlx::AssertSqlSafe(&*sql))
                .bind(sales.iter().map(|sale| &sale.customer).bind_iter())
                .bind(sales.iter().map(|sale| &sale.note).bind_iter())
                .bind(sales.iter().map(|sale| sale.quantity).bind_iter())
                .bind(sales.iter().map(|sale| sale.price).bind_iter())
                .bind(sales.iter().map(|sale| sale.paid).bind_iter())
                .bind(sales.iter().map(|sale| sale.placed).bind_iter())
                .bind(sales.iter().map(|sale| sale.token).bind_iter())
                .bind(sales.iter().map(|sale| sale.status).bind_iter())
                .bind(sales.iter().map(|sale| Json(&sale.tags)).bind_iter());
            keys.extend(query.fetch_all(&mut *transaction).await?);
        }
        transaction.commit().await?;
        Ok(keys)
    }

    pub async fn read(connection: &mut PgConnection) -> sqlx::Result<Vec<Sale>> {
        let sale = |row: PgRow| {
            Ok(Sale {
                id: row.try_get(0)?,
                customer: row.try_get(1)?,
                note: row.try_get(2)?,
                quantity: row.try_get(3)?,
                price: row.try_get(4)?,
                paid: row.try_get(5)?,
                placed: row.try_get(6)?,
                token: row.try_get(7)?,
                status: row.try_get(8)?,
                tags: row.try_get::<Json<_>, _>(9)?.0,
            })
        };
        sqlx::query(SELECT).try_map(sale).fetch(connection).try_collect().await
    }
}

pub mod sqlite {
    use chrono::NaiveDateTime;
    use rust_decimal::Decimal;
    use rust_decimal::prelude::ToPrimitive;
    use sqlx::sqlite::SqliteRow;
    use sqlx::{QueryBuilder, SqliteConnection};
    use uuid::fmt::Simple;

    use super::*;

    pub async fn insert(connection: &mut SqliteConnection, sales: &[Sale]) -> sqlx::Result<Vec<i64>> {
        let (mut transaction, mut keys) = (connection.begin().await?, Vec::with_capacity(sales.len()));
        for sales in sales.chunks(500) {
            let mut builder = QueryBuilder::new(format!("INSERT INTO bench_sale ({COLUMNS}) "));
            builder.push_values(sales, |mut row, sale| {
                row.push_bind(&sale.customer).push_bind(&sale.note).push_bind(sale.quantity);
                row.push_bind(sale.price.to_f64())
                    .push_bind(sale.paid)
                    .push_bind(sale.placed.naive_utc().to_string());
                row.push_bind(sale.token.simple()).push_bind(sale.status).push_bind(Json(&sale.tags));
            });
            let query = builder.push(" RETURNING id").build_query_scalar::<i64>();
            keys.extend(query.fetch_all(&mut *transaction).await?);
        }
        transaction.commit().await?;
        Ok(keys)
    }

    pub async fn read(connection: &mut SqliteConnection) -> sqlx::Result<Vec<Sale>> {
        let sale = |row: SqliteRow| {
            Ok(Sale {
                id: row.try_get(0)?,
                customer: row.try_get(1)?,
                note: row.try_get(2)?,
                quantity: row.try_get(3)?,
                price: Decimal::new((row.try_get_unchecked::<f64, _>(4)? * 100.0).round() as i64, 2),
                paid: row.try_get(5)?,
                placed: row.try_get::<NaiveDateTime, _>(6)?.and_utc(),
                token: row.try_get::<Simple, _>(7)?.into_uuid(),
                status: row.try_get(8)?,
                tags: row.try_get::<Json<_>, _>(9)?.0,
            })
        };
        sqlx::query(SELECT).try_map(sale).fetch(connection).try_collect().await
    }
}
