//! The connection for one call, inside a transaction if the call needs one.

use sqlx::{Connection, Transaction};

use super::driver::{Dialect, Driver, RowDatabase};
use super::plan::Plan;

pub enum Session<'c, DB: RowDatabase> {
    Bare(&'c mut DB::Connection),
    Atomic(Transaction<'c, DB>),
}

impl<'c, DB: RowDatabase> Session<'c, DB> {
    /// Inside the caller's transaction this is a savepoint, so that a failure undoes only this call.
    pub async fn writing(connection: &'c mut DB::Connection) -> sqlx::Result<Self> {
        // SQLite waits for its lock only if the transaction has not read yet.
        if DB::driver(connection).dialect() == Dialect::Sqlite && !connection.is_in_transaction() {
            return connection.begin_with("BEGIN IMMEDIATE").await.map(Self::Atomic);
        }
        connection.begin().await.map(Self::Atomic)
    }

    /// Several statements see the database as it was at the first. The caller's transaction has its own rules.
    pub async fn reading(connection: &'c mut DB::Connection, plan: &Plan) -> sqlx::Result<Self> {
        if (plan.is_flat() && plan.tables.len() == 1) || connection.is_in_transaction() {
            return Ok(Self::Bare(connection));
        }
        let begin = match DB::driver(connection).dialect() {
            Dialect::Postgres => "BEGIN ISOLATION LEVEL REPEATABLE READ",
            Dialect::Sqlite | Dialect::MySql => "BEGIN",
        };
        connection.begin_with(begin).await.map(Self::Atomic)
    }

    pub fn connection(&mut self) -> &mut DB::Connection {
        match self {
            Self::Bare(connection) => connection,
            Self::Atomic(transaction) => transaction,
        }
    }

    pub fn driver(&mut self) -> &mut dyn Driver {
        DB::driver(self.connection())
    }

    pub async fn finish<T>(self, outcome: sqlx::Result<T>) -> sqlx::Result<T> {
        let Self::Atomic(transaction) = self else { return outcome };
        if outcome.is_ok() {
            transaction.commit().await?;
        } else {
            // Dropping it would keep its locks until the connection's next use. The first error is the cause.
            _ = transaction.rollback().await;
        }
        outcome
    }
}
