//! Inserts any number of rows into one table, in as few statements as is quickest.

use std::ops::Range;

use modelmap_core::registry::Kind;

use super::driver::{Cells, Dialect, Driver, Parameter, binary};
use super::overlap::{overlap, pause};
use super::plan::{Column, Fill};
use super::problem::{Converted, Problem};
use super::statement::Statement;
use super::value::{Cell, Storage};

/// A statement ends with the row that takes it past this size. MariaDB refuses one of 16 MiB.
const MAX_BYTES: usize = 1 << 20;
/// Far below each database's limit, since a short statement that is prepared once is the quicker.
const MAX_PARAMETERS: usize = 4000;
/// A turn is a fraction of a millisecond, so other tasks of the runtime are not kept waiting either.
const ROWS_IN_A_TURN: usize = 128;

pub struct Batch<'a> {
    pub table: &'a str,
    pub columns: Vec<(&'a str, &'a Storage)>,
    pub count: usize,
    /// The value for a row and a column.
    pub value: &'a (dyn Fn(usize, usize) -> Converted<Cell<'a>> + Sync),
    /// Names a row and a column in an error.
    pub place: &'a (dyn Fn(usize, usize) -> String + Sync),
    /// A key that is not among the columns, since the database supplies it.
    pub returning: Option<&'a Column>,
}

impl Batch<'_> {
    /// Gives the key of each row, if one is returned.
    pub async fn insert(&self, driver: &mut dyn Driver) -> sqlx::Result<Vec<Cell<'static>>> {
        let dialect = driver.dialect();
        let mut keys = Vec::with_capacity(self.returning.map_or(0, |_| self.count));
        let (mut start, mut next) = (0, self.statement(dialect, 0).await);
        while let Some((statement, end)) = next.map_err(Problem::in_writing)? {
            // The database stores one statement's rows while Rust converts those of the next.
            let stored = self.run(driver, statement, start..end, &mut keys);
            let (stored, following) = overlap(stored, self.statement(dialect, end)).await;
            stored?;
            (start, next) = (end, following);
        }
        Ok(keys)
    }

    async fn run(
        &self,
        driver: &mut dyn Driver,
        mut statement: Statement,
        rows: Range<usize>,
        keys: &mut Vec<Cell<'static>>,
    ) -> sqlx::Result<()> {
        let dialect = driver.dialect();
        match self.returning {
            None => _ = driver.execute(statement).await?,
            // MySQL has no RETURNING, and the rows of one statement are numbered without a gap.
            Some(Column { fill: Fill::Numbered, .. }) if dialect == Dialect::MySql => {
                let first = i128::from(driver.execute(statement).await?.first_key);
                let step = if rows.len() > 1 { key_step(driver).await? } else { 1 };
                keys.extend((0..rows.len()).map(|row| Cell::Int(first + step * row as i128)));
            }
            Some(key) => {
                statement.push(" RETURNING ").name(&key.name).readable(&key.storage);
                let mut take = |row: Box<dyn Cells>| {
                    keys.push(row.cell(0, &key.storage).map_err(Problem::in_reading)?.into_owned());
                    Ok(())
                };
                driver.fetch(statement, &mut take).await?;
                if keys.len() != rows.end {
                    return Err(sqlx::Error::Protocol(format!("{} did not keep every new row", self.table)));
                }
                // SQLite promises no order for the returned rows, but it numbers them upwards.
                if dialect == Dialect::Sqlite && matches!(key.fill, Fill::Numbered) {
                    keys[rows].sort_by_key(|key| if let Cell::Int(number) = key { *number } else { 0 });
                }
            }
        }
        Ok(())
    }

    /// The statement for the rows from `start`, if any are left, and where they end.
    async fn statement(&self, dialect: Dialect, start: usize) -> Converted<Option<(Statement, usize)>> {
        if start == self.count {
            return Ok(None);
        }
        let mut statement = Statement::new(dialect, "INSERT INTO ");
        statement.name(self.table);
        if self.columns.is_empty() {
            statement.push(if dialect == Dialect::MySql { " () VALUES ()" } else { " DEFAULT VALUES" });
            return Ok(Some((statement, start + 1)));
        }
        statement.push(" (");
        self.columns
            .iter()
            .enumerate()
            .for_each(|(index, (name, _))| _ = statement.item(index, ", ").name(name));
        // UNNEST would flatten a column of arrays, which a native type may be too.
        let can_unnest =
            self.columns.iter().all(|(_, storage)| storage.kind != Kind::Array && storage.native.is_none());
        let end = if dialect == Dialect::Postgres && can_unnest && self.count > 1 {
            self.unnest(statement.push(") SELECT * FROM UNNEST("), start).await?
        } else {
            self.values(statement.push(") VALUES "), start).await?
        };
        Ok(Some((statement, end)))
    }

    async fn unnest(&self, statement: &mut Statement, start: usize) -> Converted<usize> {
        let mut arrays: Vec<_> =
            self.columns.iter().map(|(_, storage)| binary::Array::new(storage)).collect();
        let mut row = start;
        while row < self.count && arrays.iter().map(binary::Array::size).sum::<usize>() < MAX_BYTES {
            for (column, array) in arrays.iter_mut().enumerate() {
                let pushed = (self.value)(row, column).and_then(|cell| array.push(cell));
                pushed.map_err(|problem| problem.at((self.place)(row, column)))?;
            }
            row += 1;
            pause_after(row).await;
        }
        arrays
            .into_iter()
            .enumerate()
            .for_each(|(index, array)| _ = statement.item(index, ", ").parameter(array.finish()));
        statement.push(")");
        Ok(row)
    }

    async fn values(&self, statement: &mut Statement, start: usize) -> Converted<usize> {
        let full = (MAX_PARAMETERS / self.columns.len()).max(1);
        let (mut row, mut size, last) = (start, 0, self.count.min(start + full));
        statement.parameters.reserve((last - start) * self.columns.len());
        while row < last && size < MAX_BYTES {
            statement.item(row - start, ",").push("(");
            for (column, (_, storage)) in self.columns.iter().enumerate() {
                let parameter = (self.value)(row, column)
                    .and_then(|cell| Parameter::new(cell, storage, statement.dialect));
                let parameter = parameter.map_err(|problem| problem.at((self.place)(row, column)))?;
                size += parameter.size();
                statement.item(column, ",").parameter(parameter);
            }
            statement.push(")");
            row += 1;
            pause_after(row).await;
        }
        statement.is_reusable = [1, full].contains(&(row - start));
        Ok(row)
    }
}

async fn pause_after(row: usize) {
    if row.is_multiple_of(ROWS_IN_A_TURN) {
        pause().await;
    }
}

/// A cluster may number its rows in steps of more than one.
async fn key_step(driver: &mut dyn Driver) -> sqlx::Result<i128> {
    let rows = driver.rows(Statement::new(Dialect::MySql, "SELECT @@auto_increment_increment")).await?;
    match rows.first().map(|row| row.cell(0, &Storage::plain(Kind::Int64))) {
        Some(Ok(Cell::Int(step))) => Ok(step),
        _ => Err(sqlx::Error::Protocol("the server did not give its `auto_increment_increment`".to_owned())),
    }
}
