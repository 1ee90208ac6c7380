//! Reading and writing a struct's own rows with sqlx.
//!
//! The derive only hands each field to [`convert`]. A [`plan`] made from the model's schema says which
//! column that is, and a [`driver`] how its database spells the [`value`].

mod batch;
mod calls;
mod change;
pub(crate) mod convert;
pub(crate) mod driver;
mod insert;
mod layout;
mod links;
mod overlap;
mod plan;
pub(crate) mod problem;
mod read;
mod record;
mod relations;
mod session;
mod statement;
pub(crate) mod value;

use sqlx::{Acquire, Execute};

use self::calls::Mapped;
use self::convert::{AsKey, Load, Store};
use self::driver::Pending;
pub use self::driver::RowDatabase;
use self::value::Storage;
use crate::{DjangoField, DjangoModel};

/// What generated code uses. None of it is public API.
pub mod private {
    pub use sqlx::{FromRow, Result, Row};

    pub use super::calls::{Cache, Mapped, from_row};
    pub use super::convert::choices::Choice;
    pub use super::convert::{Fields, Load, Store, Variants, Whole};
    pub use super::layout::*;
    pub use super::problem::{Converted, Problem};
    pub use super::record::Record;
    pub use super::value::{Cell, json};
    pub use serde::Serialize;
    pub use serde::de::DeserializeOwned;
}

/// A model that reads and writes its own rows, exactly as Django stores them.
///
/// Only [the derive](derive@crate::DjangoRow) may implement it: a release can add items.
///
/// Each method takes `&pool`, `&mut connection` or `&mut transaction`, and returns a future that is `Send`.
/// It happens as a whole or not at all. [The guide](crate::guide::rows) has the details.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot read and write its rows",
    note = "give it `#[derive(DjangoModel, DjangoRow)]`"
)]
pub trait DjangoRow: DjangoModel + Mapped {
    /// The primary key, without its `Option`. It is a tuple for a composite key, and `i64` for the `id`
    /// that Django adds.
    type Key: Store<AsKey> + Load<AsKey> + Send + Sync;

    /// Inserts the row and its links, and returns the struct as it is stored: with its key, its timestamps
    /// and its generated columns.
    fn insert<'a, DB: RowDatabase>(
        &'a self,
        database: impl Acquire<'a, Database = DB> + 'a,
    ) -> Pending<'a, Self> {
        const { layout::require_table::<Self>() };
        calls::insert(self, database)
    }

    /// Inserts the rows and their links in batches, and returns their keys in the same order.
    fn insert_many<'a, DB: RowDatabase>(
        database: impl Acquire<'a, Database = DB> + 'a,
        rows: &'a [Self],
    ) -> Pending<'a, Vec<Self::Key>> {
        const { layout::require_table::<Self>() };
        calls::insert_many(rows, database)
    }

    /// Reads the row with this key.
    fn get<'a, DB: RowDatabase>(
        database: impl Acquire<'a, Database = DB> + 'a,
        key: &'a Self::Key,
    ) -> Pending<'a, Option<Self>>
    where
        Self: 'a,
    {
        const { layout::require_table::<Self>() };
        calls::get(key, database)
    }

    /// Reads all rows, in the model's `ordering` and then by key.
    fn fetch_all<'a, DB: RowDatabase>(
        database: impl Acquire<'a, Database = DB> + 'a,
    ) -> Pending<'a, Vec<Self>>
    where
        Self: 'a,
    {
        const { layout::require_table::<Self>() };
        calls::fetch_all(database)
    }

    /// Runs your query, which selects the columns of the model's table, and fills the nested models and the
    /// lists of its rows.
    fn load<'a, 'q, DB: RowDatabase>(
        database: impl Acquire<'a, Database = DB> + 'a,
        query: impl Execute<'q, DB>,
    ) -> Pending<'a, Vec<Self>>
    where
        Self: 'a,
    {
        const { layout::require_table::<Self>() };
        calls::load(query, database)
    }

    /// Writes every field and the links of every list, and returns the struct as it is stored. The error is
    /// `RowNotFound` if the row is gone.
    fn update<'a, DB: RowDatabase>(
        &'a self,
        database: impl Acquire<'a, Database = DB> + 'a,
    ) -> Pending<'a, Self> {
        const { layout::require_key::<Self>() };
        calls::update(self, None, database)
    }

    /// Like [`update`](Self::update), but writes only the named fields, so that it does not undo what others
    /// have changed in the rest. As in Django, an `auto_now` field is set only if it is named.
    fn update_fields<'a, DB: RowDatabase>(
        &'a self,
        database: impl Acquire<'a, Database = DB> + 'a,
        fields: &[&str],
    ) -> Pending<'a, Self> {
        const { layout::require_key::<Self>() };
        calls::update(self, Some(fields), database)
    }

    /// Deletes the row, that of each flattened parent, and the links of its lists. Returns whether the row
    /// was there. Rows that refer to it are left to the database.
    fn delete<'a, DB: RowDatabase>(
        &'a self,
        database: impl Acquire<'a, Database = DB> + 'a,
    ) -> Pending<'a, bool> {
        const { layout::require_key::<Self>() };
        calls::delete(self, database)
    }
}

/// One value in Django's spelling, for your own SQL. Bind it, or read a column as it.
///
/// sqlx alone would bind a timestamp or a UUID on SQLite in a form that matches none of Django's rows.
///
/// ```no_run
/// # #[cfg(feature = "sqlx-sqlite")]
/// # async fn example(pool: sqlx::SqlitePool) -> sqlx::Result<()> {
/// use std::time::{Duration, SystemTime};
///
/// use modelmap::Stored;
///
/// let Stored(longest): Stored<Option<Duration>> =
///     sqlx::query_scalar("SELECT MAX(length) FROM shop_call WHERE started < $1")
///         .bind(Stored(SystemTime::now()))
///         .fetch_one(&pool)
///         .await?;
/// # Ok(())
/// # }
/// ```
///
/// The spelling follows from the type alone, so the options of a field, such as `max_length`, do not apply.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Stored<T>(pub T);

impl<T: DjangoField> Stored<T> {
    pub(crate) fn storage() -> Storage {
        const { layout::require_value(T::AS_FIELD) };
        Storage::of_type(T::AS_FIELD)
    }
}
