//! What differs between the databases. All other code sees a [`Driver`] and [`Cells`], so it is compiled
//! once, whatever the models and the databases of a program.

pub mod binary;
#[cfg(feature = "sqlx-mysql")]
mod mysql;
#[cfg(feature = "sqlx-postgres")]
pub mod postgres;
#[cfg(feature = "sqlx-sqlite")]
mod sqlite;

use std::pin::Pin;

use modelmap_core::registry::Kind;
use sqlx::SqlStr;

use super::problem::Converted;
use super::statement::Statement;
use super::value::{Cell, Storage, calendar, decimal};

/// A boxed future, since one that named its connection's type could not be spawned: rustc fails to
/// prove `Acquire` for it.
pub type Pending<'a, T> = Pin<Box<dyn Future<Output = sqlx::Result<T>> + Send + 'a>>;

/// Takes each row of a result.
pub type Sink<'a> = &'a mut (dyn FnMut(Box<dyn Cells>) -> sqlx::Result<()> + Send);

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Dialect {
    Postgres,
    Sqlite,
    MySql,
}

impl Dialect {
    /// How many values one statement may look for. PostgreSQL takes them as one array.
    pub fn max_keys(self) -> usize {
        match self {
            Self::Postgres => 1 << 20,
            Self::Sqlite | Self::MySql => 32_000,
        }
    }

    /// SQLite has one lock for all its memory, and sqlx's thread needs it for each value that it fetches. To
    /// free each row at once would have the two threads wait for each other all the time.
    pub fn rows_freed_together(self) -> usize {
        match self {
            Self::Sqlite => 64,
            Self::Postgres | Self::MySql => 1,
        }
    }
}

#[derive(Default)]
pub struct Outcome {
    pub rows_affected: u64,
    /// The key that MariaDB gave to the first new row.
    pub first_key: u64,
}

pub trait Driver: Send {
    fn dialect(&self) -> Dialect;

    fn fetch<'a>(&'a mut self, statement: Statement, sink: Sink<'a>) -> Pending<'a, Outcome>;
}

impl dyn Driver + '_ {
    pub async fn execute(&mut self, statement: Statement) -> sqlx::Result<Outcome> {
        self.fetch(statement, &mut |_| Ok(())).await
    }

    pub async fn rows(&mut self, statement: Statement) -> sqlx::Result<Vec<Box<dyn Cells>>> {
        let mut rows = Vec::new();
        self.fetch(statement, &mut |row| {
            rows.push(row);
            Ok(())
        })
        .await?;
        Ok(rows)
    }
}

/// A row of any database.
pub trait Cells: Send + Sync {
    fn cell(&self, position: usize, storage: &Storage) -> Converted<Cell<'_>>;

    fn names(&self) -> Vec<&str>;

    fn position(&self, name: &str) -> Option<usize>;
}

/// A database that [`DjangoRow`](crate::DjangoRow) works on: sqlx's `Postgres`, `Sqlite` or `MySql`, each
/// with its cargo feature. Only modelmap may implement it.
#[diagnostic::on_unimplemented(
    message = "modelmap cannot read and write rows on `{Self}`",
    note = "turn on modelmap's cargo feature `sqlx-postgres`, `sqlx-sqlite` or `sqlx-mysql`, and use that driver's own pool"
)]
pub trait RowDatabase: sqlx::Database {
    #[doc(hidden)]
    fn driver(connection: &mut Self::Connection) -> &mut dyn Driver;

    #[doc(hidden)]
    fn cells(row: &Self::Row) -> &dyn Cells;

    #[doc(hidden)]
    fn run<'a>(
        connection: &'a mut Self::Connection,
        query: Query<Self>,
        sink: Sink<'a>,
    ) -> Pending<'a, Outcome>;
}

pub struct Query<DB: sqlx::Database> {
    pub sql: SqlStr,
    pub arguments: DB::Arguments,
    pub is_reusable: bool,
}

/// A value as a database takes it.
pub enum Parameter {
    Null,
    Int(i64),
    Unsigned(u64),
    Float(f64),
    Text(String),
    Bytes(Vec<u8>),
    /// Any value for PostgreSQL, in its binary format.
    Binary(binary::Type, Option<Vec<u8>>),
}

impl Parameter {
    #[inline]
    pub fn new(cell: Cell<'_>, storage: &Storage, dialect: Dialect) -> Converted<Self> {
        let cell = storage.admit(cell, dialect)?;
        if dialect == Dialect::Postgres {
            return binary::parameter(&cell, storage);
        }
        // The spellings of Django's backends for SQLite and MySQL.
        Ok(match cell {
            Cell::Null => Self::Null,
            Cell::Bool(flag) => Self::Int(flag.into()),
            Cell::Int(number) if dialect == Dialect::MySql && storage.kind == Kind::Positive64 => {
                Self::Unsigned(number as u64)
            }
            Cell::Int(number) => Self::Int(number as i64),
            Cell::Float(number) => Self::Float(number),
            Cell::Decimal(text) if dialect == Dialect::Sqlite => Self::Float(decimal::to_float(&text)?),
            Cell::Decimal(text) | Cell::Text(text) | Cell::Json(text) => Self::Text(text.into_owned()),
            Cell::Bytes(bytes) => Self::Bytes(bytes.into_owned()),
            // MariaDB's own `uuid` type takes this spelling too.
            Cell::Uuid(id) => Self::Text(format!("{id:032x}")),
            Cell::Clock(Kind::Duration, micros) => Self::Int(micros),
            Cell::Clock(kind, micros) => Self::Text(calendar::spell(kind, micros)),
            other => Self::Text(other.to_string()),
        })
    }

    /// About how many bytes the value adds to a statement.
    pub fn size(&self) -> usize {
        match self {
            Self::Text(text) => text.len(),
            Self::Bytes(bytes) | Self::Binary(_, Some(bytes)) => bytes.len(),
            _ => 8,
        }
    }
}

/// The impls of one database. Its module has `Encode` for [`Parameter`], and the functions `read`,
/// `type_info` and `first_key`.
macro_rules! implement {
    ($database:ty, $connection:ty, $row:ty, $dialect:ident) => {
        const _: () = {
            use sqlx::{Arguments, Column, Database, Executor, Row};
            use $crate::row::convert::{Load, Store};
            use $crate::row::driver::{Cells, Dialect, Driver, Outcome, Pending, Query, RowDatabase, Sink};
            use $crate::row::problem::Problem;
            use $crate::row::statement::Statement;
            use $crate::{DjangoField, Stored};

            impl RowDatabase for $database {
                fn driver(connection: &mut $connection) -> &mut dyn Driver {
                    connection
                }

                fn cells(row: &$row) -> &dyn Cells {
                    row
                }

                fn run<'a>(
                    connection: &'a mut $connection,
                    query: Query<Self>,
                    sink: Sink<'a>,
                ) -> Pending<'a, Outcome> {
                    let query = sqlx::query_with(query.sql, query.arguments).persistent(query.is_reusable);
                    let (mut steps, mut outcome) = (connection.fetch_many(query), Outcome::default());
                    Box::pin(async move {
                        while let Some(step) = std::future::poll_fn(|cx| steps.as_mut().poll_next(cx)).await {
                            match step? {
                                sqlx::Either::Right(row) => sink(Box::new(row))?,
                                sqlx::Either::Left(result) => {
                                    outcome.rows_affected += result.rows_affected();
                                    outcome.first_key = first_key(&result);
                                }
                            }
                        }
                        Ok(outcome)
                    })
                }
            }

            impl Driver for $connection {
                fn dialect(&self) -> Dialect {
                    Dialect::$dialect
                }

                fn fetch<'a>(&'a mut self, statement: Statement, sink: Sink<'a>) -> Pending<'a, Outcome> {
                    let Statement { sql, parameters, is_reusable, .. } = statement;
                    let mut arguments = <$database as Database>::Arguments::default();
                    arguments.reserve(parameters.len(), 0);
                    if let Err(error) =
                        parameters.into_iter().try_for_each(|parameter| arguments.add(parameter))
                    {
                        return Box::pin(std::future::ready(Err(sqlx::Error::Encode(error))));
                    }
                    let sql = sqlx::SqlSafeStr::into_sql_str(sqlx::AssertSqlSafe(sql));
                    <$database>::run(self, Query { sql, arguments, is_reusable }, sink)
                }
            }

            impl Cells for $row {
                fn cell(&self, position: usize, storage: &Storage) -> Converted<Cell<'_>> {
                    storage.interpret(read(self.try_get_raw(position).map_err(Problem::new)?)?)
                }

                fn names(&self) -> Vec<&str> {
                    self.columns().iter().map(Column::name).collect()
                }

                fn position(&self, name: &str) -> Option<usize> {
                    self.try_column(name).ok().map(Column::ordinal)
                }
            }

            impl sqlx::Type<$database> for Parameter {
                fn type_info() -> <$database as Database>::TypeInfo {
                    <str as sqlx::Type<$database>>::type_info()
                }
            }

            impl<T: DjangoField> sqlx::Type<$database> for Stored<T> {
                fn type_info() -> <$database as Database>::TypeInfo {
                    type_info(&Self::storage())
                }

                // Decoding looks at the column's type, and has the better message.
                fn compatible(_: &<$database as Database>::TypeInfo) -> bool {
                    true
                }
            }

            impl<T: DjangoField + Store> sqlx::Encode<'_, $database> for Stored<T> {
                fn encode_by_ref(
                    &self,
                    buffer: &mut <$database as Database>::ArgumentBuffer,
                ) -> Result<IsNull, BoxDynError> {
                    let parameter = Parameter::new(self.0.store()?, &Self::storage(), Dialect::$dialect)?;
                    sqlx::Encode::<$database>::encode(parameter, buffer)
                }
            }

            impl<T: DjangoField + Load> sqlx::Decode<'_, $database> for Stored<T> {
                fn decode(value: <$database as Database>::ValueRef<'_>) -> Result<Self, BoxDynError> {
                    Ok(Self(T::load(Self::storage().interpret(read(value)?)?)?))
                }
            }
        };
    };
}

use implement;
