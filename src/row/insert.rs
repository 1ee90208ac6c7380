//! Inserts structs: the row of each parent, their own, and then their links.

use std::collections::HashMap;

use super::batch::Batch;
use super::convert::Fields;
use super::driver::{Dialect, Driver};
use super::links;
use super::plan::{self, Column, Fill, Plan, Schema};
use super::problem::{Converted, Problem};
use super::statement::Statement;
use super::value::{Cell, Identity};

/// Gives the key of each row: one cell, or a list for a composite key.
pub async fn insert(
    driver: &mut dyn Driver,
    schema: &Schema,
    rows: &[&dyn Fields],
) -> sqlx::Result<Vec<Cell<'static>>> {
    let plan = schema.root();
    let mut insertion =
        Insertion { schema, plan, rows, supplied: vec![Vec::new(); plan.columns.len()], now: plan::now() };
    for table in (0..plan.tables.len()).rev() {
        insertion.table(driver, table).await?;
    }
    for list in &plan.lists {
        let mut pairs = Vec::new();
        for (index, row) in rows.iter().enumerate() {
            let blame = |problem: Problem| problem.at(insertion.place(index, list.field)).in_writing();
            let owner = insertion.value(index, list.owner).map_err(blame)?;
            pairs.extend(
                links::items(schema, list, *row)
                    .map_err(blame)?
                    .into_iter()
                    .map(|item| [owner.clone(), item]),
            );
        }
        links::add(driver, plan, list, pairs).await?;
    }
    match plan.key() {
        [key] if !insertion.supplied[*key].is_empty() => Ok(std::mem::take(&mut insertion.supplied[*key])),
        [key] => insertion.column(*key),
        parts => {
            let mut columns = parts
                .iter()
                .map(|part| Ok(insertion.column(*part)?.into_iter()))
                .collect::<sqlx::Result<Vec<_>>>()?;
            Ok(rows
                .iter()
                .map(|_| Cell::List(columns.iter_mut().filter_map(Iterator::next).collect()))
                .collect())
        }
    }
}

struct Insertion<'a> {
    schema: &'a Schema,
    plan: &'a Plan,
    rows: &'a [&'a dyn Fields],
    /// For each column whose values are not all the structs' own, the value of each row.
    supplied: Vec<Vec<Cell<'static>>>,
    now: i128,
}

impl<'a> Insertion<'a> {
    #[inline]
    fn value(&self, row: usize, index: usize) -> Converted<Cell<'a>> {
        let column = &self.plan.columns[index];
        match (self.supplied[index].get(row), &column.fill) {
            (Some(cell), _) => Ok(cell.clone()),
            (None, Fill::SaveTime | Fill::InsertTime) => column.fill.value(&column.storage, self.now),
            (None, _) => self.schema.value(self.rows[row], column),
        }
    }

    fn column(&self, index: usize) -> sqlx::Result<Vec<Cell<'static>>> {
        let blame =
            |row, problem: Problem| problem.at(self.place(row, self.plan.columns[index].field)).in_writing();
        let value = |row| self.value(row, index).map(Cell::into_owned).map_err(|problem| blame(row, problem));
        (0..self.rows.len()).map(value).collect()
    }

    fn place(&self, row: usize, field: &str) -> String {
        match self.rows.len() {
            1 => self.plan.place(field).to_string(),
            _ => format!("{} of the item at index {row}", self.plan.place(field)),
        }
    }

    async fn table(&mut self, driver: &mut dyn Driver, index: usize) -> sqlx::Result<()> {
        let (plan, table) = (self.plan, &self.plan.tables[index]);
        if let (Some(link), Some(parent)) = (table.link, plan.tables.get(index + 1)) {
            self.supplied[link] = self.column(parent.key[0])?;
        }
        if let Some((group, order)) = table.order {
            self.supplied[order] = self.next_in_order(driver, group, order).await?;
        }
        let mut columns: Vec<_> = (0..plan.columns.len())
            .filter(|column| plan.columns[*column].table == index && !plan.columns[*column].is_generated)
            .collect();
        let (mut given, mut missing) = ((0..self.rows.len()).collect(), Vec::new());
        let key = table.key[0];
        if table.key.len() == 1 {
            self.supplied[key] = self.keys(driver.dialect(), key)?;
            (missing, given) = (0..self.rows.len()).partition(|row| self.supplied[key][*row].is_null());
        }
        // As in Django's `bulk_create`, the rows that have a key go first.
        self.write(driver, table.name, &columns, &given, None).await?;
        columns.retain(|column| *column != key);
        let keys = self.write(driver, table.name, &columns, &missing, Some(&plan.columns[key])).await?;
        missing.into_iter().zip(keys).for_each(|(row, cell)| self.supplied[key][row] = cell);
        Ok(())
    }

    /// The key of each row, or NULL where the database will supply it.
    fn keys(&self, dialect: Dialect, index: usize) -> sqlx::Result<Vec<Cell<'static>>> {
        let (column, mut keys) = (&self.plan.columns[index], self.column(index)?);
        for (row, key) in keys.iter_mut().enumerate() {
            let filled = match (&*key, &column.fill) {
                (Cell::Int(0), Fill::Numbered) if column.zero_is_unset => Ok(Cell::Null),
                (Cell::Int(0), Fill::Numbered) if dialect == Dialect::MySql => Err(Problem::new(
                    "MariaDB cannot store the key 0; to have the row numbered, make the key an `Option` and give `None`",
                )),
                (Cell::Null, Fill::Numbered | Fill::Database) => continue,
                (Cell::Null, fill) => fill.value(&column.storage, self.now),
                _ => continue,
            };
            *key = filled.map_err(|problem| problem.at(self.place(row, column.field)).in_writing())?;
        }
        Ok(keys)
    }

    async fn write(
        &self,
        driver: &mut dyn Driver,
        table: &str,
        columns: &[usize],
        rows: &[usize],
        returning: Option<&Column>,
    ) -> sqlx::Result<Vec<Cell<'static>>> {
        let column = |index: usize| &self.plan.columns[columns[index]];
        let batch = Batch {
            table,
            columns: (0..columns.len()).map(|index| (&*column(index).name, &column(index).storage)).collect(),
            count: rows.len(),
            value: &|row, index| self.value(rows[row], columns[index]),
            place: &|row, index| self.place(rows[row], column(index).field),
            returning,
        };
        batch.insert(driver).await
    }

    /// For `order_with_respect_to`: each row comes after the last of its group.
    async fn next_in_order(
        &self,
        driver: &mut dyn Driver,
        group: usize,
        order: usize,
    ) -> sqlx::Result<Vec<Cell<'static>>> {
        let (plan, groups) = (self.plan, self.column(group)?);
        let (storage, order_storage) = (&plan.columns[group].storage, &plan.columns[order].storage);
        let blame = |problem: Problem| problem.at(plan.place(plan.columns[group].field)).in_writing();
        let mut next: HashMap<Identity, i128> = HashMap::new();
        let distinct: Vec<_> =
            groups.iter().filter(|group| next.insert(group.identity(), 0).is_none()).cloned().collect();
        for keys in distinct.chunks(driver.dialect().max_keys()) {
            let mut statement = Statement::new(driver.dialect(), "SELECT ");
            statement.column(plan, group).push(", MAX(").column(plan, order).push(")").from(plan);
            statement.push(" WHERE ").column(plan, group).is_among(keys, storage).map_err(blame)?;
            if keys.iter().any(Cell::is_null) {
                statement.push(" OR ").column(plan, group).push(" IS NULL");
            }
            statement.push(" GROUP BY 1");
            for row in driver.rows(statement).await? {
                if let Cell::Int(last) = row.cell(1, order_storage).map_err(blame)? {
                    next.insert(row.cell(0, storage).map_err(blame)?.identity(), last + 1);
                }
            }
        }
        let take = |group: &Cell<'_>| {
            let next = next.entry(group.identity()).or_default();
            Cell::Int(std::mem::replace(next, *next + 1))
        };
        Ok(groups.iter().map(take).collect())
    }
}
