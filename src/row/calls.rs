//! The methods of `DjangoRow`, as far as they need the struct's type. All the rest is compiled once.

use std::sync::OnceLock;

use sqlx::{Acquire, Execute};

use super::change::{self, Selection};
use super::convert::{AsKey, Fields, Load, Store};
use super::driver::{Driver, Pending, Query, RowDatabase};
use super::plan::Schema;
use super::problem::{Converted, Problem};
use super::read::{self, Reader};
use super::record::Record;
use super::session::Session;
use super::statement::Statement;
use super::value::Cell;
use super::{DjangoRow, insert};
use crate::DjangoModel;

/// The schema of one model, made on first use.
pub type Cache = OnceLock<Result<Schema, String>>;

/// What the derive writes for a struct, beside [`Fields`].
pub trait Mapped: DjangoModel + Fields + Send + Sized {
    fn cache() -> &'static Cache;

    fn build(record: &Record<'_>) -> Converted<Self>;
}

fn schema<T: Mapped>() -> sqlx::Result<&'static Schema> {
    let schema = T::cache().get_or_init(|| Schema::new(T::AS_WHOLE));
    schema.as_ref().map_err(|reason| sqlx::Error::InvalidArgument(reason.clone()))
}

fn collect<T: Mapped>(rows: &mut Vec<T>) -> impl FnMut(&Record<'_>) -> Converted<()> + Send {
    |record| T::build(record).map(|row| rows.push(row))
}

fn parts(key: Cell<'_>) -> Vec<Cell<'_>> {
    if let Cell::List(parts) = key { parts } else { vec![key] }
}

async fn select<T: Mapped>(driver: &mut dyn Driver, statement: Statement) -> sqlx::Result<Option<T>> {
    let mut rows = Vec::new();
    read::select(driver, schema::<T>()?, statement, &mut collect(&mut rows)).await?;
    Ok(rows.pop())
}

async fn read_back<T: Mapped>(driver: &mut dyn Driver, key: &[Cell<'_>]) -> sqlx::Result<T> {
    let statement = Statement::select_by_key(driver.dialect(), schema::<T>()?.root(), key);
    select(driver, statement.map_err(Problem::in_writing)?).await?.ok_or(sqlx::Error::RowNotFound)
}

/// Runs `$work` in a session on `$database`. A closure could not lend it both the session and its captures.
macro_rules! in_session {
    ($database:ident, $open:ident($($argument:expr)?), |$session:ident| $work:expr) => {{
        let acquiring = $database.acquire();
        Box::pin(async move {
            let mut connection = acquiring.await?;
            let mut $session = Session::<DB>::$open(&mut connection $(, $argument)?).await?;
            let outcome = async { $work }.await;
            $session.finish(outcome).await
        })
    }};
}

pub fn insert<'a, T: Mapped, DB: RowDatabase>(
    row: &'a T,
    database: impl Acquire<'a, Database = DB> + 'a,
) -> Pending<'a, T> {
    in_session!(database, writing(), |session| {
        let key = insert::insert(session.driver(), schema::<T>()?, &[row]).await?.pop();
        read_back(session.driver(), &parts(key.ok_or(sqlx::Error::RowNotFound)?)).await
    })
}

pub fn insert_many<'a, T: DjangoRow, DB: RowDatabase>(
    rows: &'a [T],
    database: impl Acquire<'a, Database = DB> + 'a,
) -> Pending<'a, Vec<T::Key>> {
    in_session!(database, writing(), |session| {
        let (schema, rows) = (schema::<T>()?, rows.iter().map(|row| row as &dyn Fields).collect::<Vec<_>>());
        let keys = insert::insert(session.driver(), schema, &rows).await?;
        let plan = schema.root();
        let blame = |problem: Problem| problem.at(plan.place(plan.columns[plan.key()[0]].field)).in_reading();
        keys.into_iter().map(|key| <T::Key as Load<AsKey>>::load(key).map_err(blame)).collect()
    })
}

pub fn get<'a, T: DjangoRow + 'a, DB: RowDatabase>(
    key: &'a T::Key,
    database: impl Acquire<'a, Database = DB> + 'a,
) -> Pending<'a, Option<T>> {
    in_session!(database, reading(schema::<T>()?.root()), |session| {
        let (plan, dialect) = (schema::<T>()?.root(), session.driver().dialect());
        match Store::<AsKey>::store(key).and_then(|key| Statement::select_by_key(dialect, plan, &parts(key)))
        {
            Ok(statement) => select(session.driver(), statement).await,
            // No row has a key that its column cannot hold.
            Err(_) => Ok(None),
        }
    })
}

pub fn fetch_all<'a, T: Mapped + 'a, DB: RowDatabase>(
    database: impl Acquire<'a, Database = DB> + 'a,
) -> Pending<'a, Vec<T>> {
    in_session!(database, reading(schema::<T>()?.root()), |session| {
        let mut rows = Vec::new();
        read::all(session.driver(), schema::<T>()?, &mut collect(&mut rows)).await?;
        Ok(rows)
    })
}

pub fn load<'a, 'q, T: Mapped + 'a, DB: RowDatabase>(
    mut query: impl Execute<'q, DB>,
    database: impl Acquire<'a, Database = DB> + 'a,
) -> Pending<'a, Vec<T>> {
    let (arguments, is_reusable, sql) = (query.take_arguments(), query.persistent(), query.sql());
    in_session!(database, reading(schema::<T>()?.root()), |session| {
        let query = Query {
            sql,
            arguments: arguments.map_err(sqlx::Error::Encode)?.unwrap_or_default(),
            is_reusable,
        };
        let mut rows = Vec::new();
        {
            let mut build = collect(&mut rows);
            let mut reader = Reader::of_any_query(session.driver().dialect(), schema::<T>()?, &mut build);
            DB::run(session.connection(), query, &mut |row| reader.take(row)).await?;
            reader.finish(session.driver()).await?;
        }
        Ok(rows)
    })
}

/// Writes all fields unless `fields` names some.
pub fn update<'a, T: Mapped, DB: RowDatabase>(
    row: &'a T,
    fields: Option<&[&str]>,
    database: impl Acquire<'a, Database = DB> + 'a,
) -> Pending<'a, T> {
    let selection = schema::<T>().and_then(|schema| match fields {
        Some(names) => Selection::named(schema.root(), names),
        None => Ok(Selection::all(schema.root())),
    });
    in_session!(database, writing(), |session| {
        let (schema, selection) = (schema::<T>()?, selection?);
        let key = change::key(schema, row)?;
        change::update(session.driver(), schema, row, &key, &selection).await?;
        read_back(session.driver(), &key).await
    })
}

pub fn delete<'a, T: Mapped, DB: RowDatabase>(
    row: &'a T,
    database: impl Acquire<'a, Database = DB> + 'a,
) -> Pending<'a, bool> {
    in_session!(database, writing(), |session| {
        let key = change::key(schema::<T>()?, row)?;
        change::delete(session.driver(), schema::<T>()?, &key).await
    })
}

pub fn from_row<T: Mapped, R: sqlx::Row<Database: RowDatabase>>(row: &R) -> sqlx::Result<T> {
    let (schema, row) = (schema::<T>()?, R::Database::cells(row));
    let positions = read::positions(schema.root(), row)?;
    T::build(&Record::new(schema, 0, row, Some(&positions))).map_err(Problem::in_reading)
}
