//! Updates and deletes the row of a struct.

use super::convert::Fields;
use super::driver::{Cells, Dialect, Driver, Parameter};
use super::links;
use super::plan::{self, Content, Fill, Part, Plan, Schema};
use super::problem::Problem;
use super::record::Record;
use super::statement::Statement;
use super::value::Cell;

/// The columns and the lists that an update writes.
pub struct Selection {
    columns: Vec<bool>,
    lists: Vec<bool>,
}

impl Selection {
    fn uniform(plan: &Plan, is_selected: bool) -> Self {
        Self { columns: vec![is_selected; plan.columns.len()], lists: vec![is_selected; plan.lists.len()] }
    }

    pub fn all(plan: &Plan) -> Self {
        Self::uniform(plan, true)
    }

    /// Each name is a field's in Rust or in Django. A flattened field stands for all of its own.
    pub fn named(plan: &Plan, names: &[&str]) -> sqlx::Result<Self> {
        let mut selection = Self::uniform(plan, false);
        for name in names {
            let problem = match find(plan, &plan.parts, name) {
                Some(Content::Column(column)) if identifies(plan, *column) => {
                    "is the primary key, which says what row to update; leave it out"
                }
                Some(content) => {
                    selection.add(content);
                    continue;
                }
                None => "is not a field of the row; name a field of the struct, without `skip`",
            };
            return Err(sqlx::Error::InvalidArgument(format!("{} {problem}", plan.place(name))));
        }
        Ok(selection)
    }

    fn add(&mut self, content: &Content) {
        match content {
            Content::Column(column) => self.columns[*column] = true,
            Content::Union(columns) => columns.iter().for_each(|column| self.columns[*column] = true),
            Content::List(list) => self.lists[*list] = true,
            Content::Base(parts) => parts.iter().for_each(|part| self.add(&part.content)),
        }
    }
}

fn find<'a>(plan: &Plan, parts: &'a [Part], name: &str) -> Option<&'a Content> {
    let is_called = |part: &&Part| match &part.content {
        Content::Column(column) => plan.columns[*column].django.iter().any(|own| own == name),
        Content::List(list) => plan.lists[*list].django == name,
        _ => false,
    };
    let own = parts.iter().find(|part| part.field == name).or_else(|| parts.iter().find(is_called));
    own.map(|part| &part.content).or_else(|| {
        parts.iter().find_map(|part| {
            if let Content::Base(parts) = &part.content { find(plan, parts, name) } else { None }
        })
    })
}

/// Whether the column is a key, or the link to a parent.
fn identifies(plan: &Plan, column: usize) -> bool {
    plan.tables.iter().any(|table| table.key.contains(&column) || table.link == Some(column))
}

/// The key of a struct that is in the database already.
pub fn key<'a>(schema: &Schema, row: &'a dyn Fields) -> sqlx::Result<Vec<Cell<'a>>> {
    let plan = schema.root();
    let part = |index: &usize| {
        let column = &plan.columns[*index];
        let problem = match schema.value(row, column) {
            Ok(Cell::Null) => Problem::new(
                "the key is `None`, so the struct has no row yet; use the one that `insert` returns",
            ),
            Ok(cell) => return Ok(cell),
            Err(problem) => problem,
        };
        Err(problem.at(plan.place(column.field)).in_writing())
    };
    plan.key().iter().map(part).collect()
}

/// The row that a change applies to.
struct Subject<'a> {
    schema: &'a Schema,
    key: &'a [Cell<'a>],
    /// The stored row, if the change takes several statements or depends on it. It gives the keys that the
    /// struct may not hold, and its lock keeps two such changes from mixing.
    locked: Option<Box<dyn Cells>>,
}

impl<'a> Subject<'a> {
    /// `None` if the row is known to be gone.
    async fn find(
        driver: &mut dyn Driver,
        schema: &'a Schema,
        key: &'a [Cell<'a>],
        lock: &str,
        is_needed: bool,
    ) -> sqlx::Result<Option<Self>> {
        let plan = schema.root();
        if !is_needed && plan.tables.len() == 1 && plan.lists.is_empty() {
            return Ok(Some(Self { schema, key, locked: None }));
        }
        let mut statement =
            Statement::select_by_key(driver.dialect(), plan, key).map_err(Problem::in_writing)?;
        statement.push(match driver.dialect() {
            Dialect::Postgres => lock,
            Dialect::MySql => " FOR UPDATE",
            // The transaction has locked the whole database.
            Dialect::Sqlite => "",
        });
        Ok(driver.rows(statement).await?.pop().map(|row| Self { schema, key, locked: Some(row) }))
    }

    fn stored(&self, column: usize) -> sqlx::Result<Cell<'_>> {
        let row = self.locked.as_deref().ok_or(sqlx::Error::RowNotFound)?;
        Record::new(self.schema, 0, row, None).column(column).map_err(Problem::in_reading)
    }

    fn restrict(&self, statement: &mut Statement, table: usize) -> sqlx::Result<()> {
        let plan = self.schema.root();
        let key = if table == 0 { self.key } else { &[self.stored(plan.tables[table].key[0])?] };
        statement.where_key(plan, table, key).map(drop).map_err(Problem::in_writing)
    }
}

/// Does nothing if the row is gone, which the caller learns when it reads the row back.
pub async fn update(
    driver: &mut dyn Driver,
    schema: &Schema,
    row: &dyn Fields,
    key: &[Cell<'_>],
    selection: &Selection,
) -> sqlx::Result<()> {
    let mut selected = schema.root().columns.iter().zip(&selection.columns);
    let mut is_compared =
        selected.any(|(column, is_selected)| *is_selected && column.storage.has_spellings());
    while let Some(subject) = Subject::find(driver, schema, key, " FOR NO KEY UPDATE", is_compared).await? {
        match write(driver, &subject, row, selection).await {
            // The row may hold the refused value already. The one statement has not run.
            Err(sqlx::Error::Encode(_)) if subject.locked.is_none() => is_compared = true,
            outcome => return outcome,
        }
    }
    Ok(())
}

/// A column is left as it is if Rust would only respell its value, or could not write what Django has stored.
async fn write(
    driver: &mut dyn Driver,
    subject: &Subject<'_>,
    row: &dyn Fields,
    selection: &Selection,
) -> sqlx::Result<()> {
    let (schema, plan, now) = (subject.schema, subject.schema.root(), plan::now());
    for (index, table) in plan.tables.iter().enumerate().rev() {
        let mut statement = Statement::new(driver.dialect(), "UPDATE ");
        statement.name(table.name).push(" SET ");
        for (position, column) in plan.columns.iter().enumerate() {
            let is_written = column.source.is_some() && !column.is_generated && !identifies(plan, position);
            if column.table == index && selection.columns[position] && is_written {
                let value = match column.fill {
                    Fill::SaveTime => column.fill.value(&column.storage, now),
                    _ => schema.value(row, column),
                };
                let blame = |problem: Problem| problem.at(plan.place(column.field)).in_writing();
                let (value, stored) = (value.map_err(blame)?, subject.stored(position).ok());
                let parameter =
                    match (Parameter::new(value.clone(), &column.storage, statement.dialect), stored) {
                        (_, Some(stored)) if column.storage.respells(&stored, &value) => continue,
                        (Err(_), Some(stored)) if stored.identity() == value.identity() => continue,
                        (parameter, _) => parameter.map_err(blame)?,
                    };
                statement
                    .item(statement.parameters.len(), ", ")
                    .name(&column.name)
                    .push(" = ")
                    .parameter(parameter);
            }
        }
        if !statement.parameters.is_empty() {
            subject.restrict(&mut statement, index)?;
            driver.execute(statement).await?;
        }
    }
    for (list, is_selected) in plan.lists.iter().zip(&selection.lists) {
        if *is_selected {
            let items = links::items(schema, list, row)
                .map_err(|problem| problem.at(plan.place(list.field)).in_writing())?;
            links::set(driver, plan, list, &subject.stored(list.owner)?, &items).await?;
        }
    }
    Ok(())
}

/// Gives whether the row was there.
pub async fn delete(driver: &mut dyn Driver, schema: &Schema, key: &[Cell<'_>]) -> sqlx::Result<bool> {
    let Some(subject) = Subject::find(driver, schema, key, " FOR UPDATE", false).await? else {
        return Ok(false);
    };
    let (plan, mut existed) = (schema.root(), false);
    for list in &plan.lists {
        links::clear(driver, plan, list, &subject.stored(list.owner)?).await?;
    }
    for (index, table) in plan.tables.iter().enumerate() {
        let mut statement = Statement::new(driver.dialect(), "DELETE FROM ");
        subject.restrict(statement.name(table.name), index)?;
        existed |= driver.execute(statement).await?.rows_affected > 0;
    }
    Ok(existed)
}
