//! From the rows of a query to structs.

use std::collections::HashSet;

use super::driver::{Cells, Dialect, Driver};
use super::plan::{Plan, Reference, Schema};
use super::problem::{Converted, Problem};
use super::record::{ABSENT, Record};
use super::relations::Loader;
use super::statement::Statement;
use super::value::Cell;

/// Makes a struct of each record.
pub type Build<'a> = &'a mut (dyn FnMut(&Record<'_>) -> Converted<()> + Send);

/// Takes the rows of a query for the schema's first model, and makes their structs.
pub struct Reader<'a> {
    dialect: Dialect,
    schema: &'a Schema,
    build: Build<'a>,
    layout: Layout,
    is_flat: bool,
    /// The rows that wait for related ones.
    rows: Vec<Box<dyn Cells>>,
    /// The rows that have become structs, and are not yet freed.
    spent: Vec<Box<dyn Cells>>,
}

enum Layout {
    /// The columns are in the plan's order.
    Planned,
    /// The query is the user's, and has given no row yet.
    Unseen,
    Named(Vec<usize>),
    /// The query gives the key at this position. It lacks a parent's columns, or the casts of native ones.
    KeyAt(usize),
}

impl<'a> Reader<'a> {
    pub fn of_any_query(dialect: Dialect, schema: &'a Schema, build: Build<'a>) -> Self {
        let (layout, is_flat) = (Layout::Unseen, schema.root().is_flat());
        Self { dialect, schema, build, layout, is_flat, rows: Vec::new(), spent: Vec::new() }
    }

    pub fn take(&mut self, row: Box<dyn Cells>) -> sqlx::Result<()> {
        if matches!(self.layout, Layout::Unseen) {
            self.layout = layout(self.schema.root(), &*row)?;
        }
        if !self.is_flat || matches!(self.layout, Layout::KeyAt(_)) {
            self.rows.push(row);
            return Ok(());
        }
        let record = Record::new(self.schema, 0, &*row, self.layout.positions());
        (self.build)(&record).map_err(Problem::in_reading)?;
        self.spent.push(row);
        if self.spent.len() == self.dialect.rows_freed_together() {
            self.spent.clear();
        }
        Ok(())
    }

    pub async fn finish(mut self, driver: &mut dyn Driver) -> sqlx::Result<()> {
        if let Layout::KeyAt(position) = self.layout {
            return self.fetch_again(driver, position).await;
        }
        let positions = self.layout.positions();
        let mut loader = Loader::new(self.schema);
        self.rows
            .iter()
            .try_for_each(|row| loader.follow(0, &Record::new(self.schema, 0, &**row, positions)))?;
        let related = loader.load(driver).await?;
        // Each row is freed as its struct is made.
        let build = |row: Box<dyn Cells>| {
            (self.build)(&Record::new(self.schema, 0, &*row, positions).with_related(&related))
        };
        std::mem::take(&mut self.rows).into_iter().try_for_each(build).map_err(Problem::in_reading)
    }

    async fn fetch_again(self, driver: &mut dyn Driver, position: usize) -> sqlx::Result<()> {
        let (schema, plan) = (self.schema, self.schema.root());
        let (column, mut positions) = (plan.key()[0], vec![ABSENT; plan.columns.len()]);
        positions[column] = position;
        let key = |row| Record::new(schema, 0, row, Some(&positions)).column(column).map(Cell::into_owned);
        let keys = self.rows.iter().map(|row| key(&**row)).collect::<Converted<Vec<_>>>();
        let keys = keys.map_err(Problem::in_reading)?;
        let mut loader = Loader::new(schema);
        keys.iter().for_each(|key| loader.want(Reference { plan: 0, column }, key.clone()));
        let related = loader.load(driver).await?;
        for key in keys {
            let row = related[0].index.get(&(column, key.identity())).copied().flatten();
            let row = &*related[0].rows[row.ok_or(sqlx::Error::RowNotFound)?];
            (self.build)(&Record::new(schema, 0, row, None).with_related(&related))
                .map_err(Problem::in_reading)?;
        }
        Ok(())
    }
}

impl Layout {
    fn positions(&self) -> Option<&[usize]> {
        if let Self::Named(positions) = self { Some(positions) } else { None }
    }
}

/// Runs a statement that began with [`Statement::select`].
pub async fn select(
    driver: &mut dyn Driver,
    schema: &Schema,
    statement: Statement,
    build: Build<'_>,
) -> sqlx::Result<()> {
    let mut reader =
        Reader { layout: Layout::Planned, ..Reader::of_any_query(driver.dialect(), schema, build) };
    driver.fetch(statement, &mut |row| reader.take(row)).await?;
    reader.finish(driver).await
}

pub async fn all(driver: &mut dyn Driver, schema: &Schema, build: Build<'_>) -> sqlx::Result<()> {
    let plan = schema.root();
    let mut statement = Statement::select(driver.dialect(), plan);
    statement.from(plan).order_by(schema, plan);
    select(driver, schema, statement, build).await
}

fn layout(plan: &Plan, row: &dyn Cells) -> sqlx::Result<Layout> {
    let names = row.names();
    let is_repeated = |name: &str| names.iter().filter(|other| **other == name).count() > 1;
    let key = &plan.columns[plan.key()[0]].name;
    let needs_casts = plan.key().len() == 1
        && plan.columns.iter().any(|column| column.storage.innermost().native.is_some());
    match (positions(plan, row), plan.columns.iter().find(|column| is_repeated(&column.name))) {
        (Ok(positions), None) if !needs_casts && (plan.tables.len() == 1 || has_distinct_names(plan)) => {
            Ok(Layout::Named(positions))
        }
        (_, _) if (needs_casts || plan.tables.len() > 1) && !is_repeated(key) => {
            row.position(key).map(Layout::KeyAt).ok_or_else(|| absent(plan, plan.key()[0]))
        }
        (Err(error), _) => Err(error),
        (_, repeated) => Err(sqlx::Error::InvalidArgument(format!(
            "the query has two columns named `{}`; select those of `{}` alone, as in `SELECT {}.*`",
            repeated.map_or(key, |column| &column.name),
            plan.name(),
            plan.tables[0].name
        ))),
    }
}

/// A child and its parent may each have a column of one name.
fn has_distinct_names(plan: &Plan) -> bool {
    let mut names = HashSet::new();
    plan.columns.iter().all(|column| names.insert(&column.name))
}

/// Where a row of the user's query has each column. It may lack those that the struct does not need.
pub fn positions(plan: &Plan, row: &dyn Cells) -> sqlx::Result<Vec<usize>> {
    let position = |index: usize| {
        let column = &plan.columns[index];
        let is_needed = || column.source.is_some() || plan.lists.iter().any(|list| list.owner == index);
        row.position(&column.name)
            .or_else(|| (!is_needed()).then_some(ABSENT))
            .ok_or_else(|| absent(plan, index))
    };
    (0..plan.columns.len()).map(position).collect()
}

fn absent(plan: &Plan, column: usize) -> sqlx::Error {
    let column = &plan.columns[column];
    sqlx::Error::ColumnNotFound(format!("{}, which {} needs", column.name, plan.place(column.field)))
}
