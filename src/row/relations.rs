//! Fetches the rows that other rows lead to, with one query for each relation and level.

use std::collections::HashMap;
use std::collections::hash_map::Entry;

use super::driver::{Cells, Driver};
use super::plan::{Reference, Schema};
use super::problem::Problem;
use super::record::{Link, Record, Related};
use super::statement::Statement;
use super::value::Cell;

pub struct Loader<'a> {
    schema: &'a Schema,
    related: Vec<Related>,
    /// The keys that the next level must fetch. Each is asked for once, so a cycle comes to an end.
    keys: HashMap<Reference, Vec<Cell<'static>>>,
    /// The same for the owners of each plan's lists.
    owners: HashMap<(usize, usize), Vec<Cell<'static>>>,
}

impl<'a> Loader<'a> {
    pub fn new(schema: &'a Schema) -> Self {
        let related = schema.plans.iter().map(|_| Related::default()).collect();
        Self { schema, related, keys: HashMap::new(), owners: HashMap::new() }
    }

    pub fn want(&mut self, reference: Reference, key: Cell<'_>) {
        let index = &mut self.related[reference.plan].index;
        if !key.is_null()
            && let Entry::Vacant(entry) = index.entry((reference.column, key.identity()))
        {
            entry.insert(None);
            self.keys.entry(reference).or_default().push(key.into_owned());
        }
    }

    /// Notes all that a row of this plan leads to.
    pub fn follow(&mut self, index: usize, record: &Record<'_>) -> sqlx::Result<()> {
        let plan = &self.schema.plans[index];
        for (column, reference) in plan.nested() {
            self.want(reference, record.column(column).map_err(Problem::in_reading)?);
        }
        for (position, list) in plan.lists.iter().enumerate() {
            let owner = record.column(list.owner).map_err(Problem::in_reading)?;
            if let Entry::Vacant(entry) = self.related[index].links.entry((position, owner.identity())) {
                entry.insert(Vec::new());
                self.owners.entry((index, position)).or_default().push(owner.into_owned());
            }
        }
        Ok(())
    }

    pub async fn load(mut self, driver: &mut dyn Driver) -> sqlx::Result<Vec<Related>> {
        let limit = driver.dialect().max_keys();
        while !self.keys.is_empty() || !self.owners.is_empty() {
            let (keys, owners) = (std::mem::take(&mut self.keys), std::mem::take(&mut self.owners));
            for (reference, keys) in keys {
                for keys in keys.chunks(limit) {
                    self.fetch_rows(driver, reference, keys).await?;
                }
            }
            for (list, owners) in owners {
                for owners in owners.chunks(limit) {
                    self.fetch_links(driver, list, owners).await?;
                }
            }
        }
        Ok(self.related)
    }

    async fn fetch_rows(
        &mut self,
        driver: &mut dyn Driver,
        reference: Reference,
        keys: &[Cell<'_>],
    ) -> sqlx::Result<()> {
        let plan = &self.schema.plans[reference.plan];
        let column = &plan.columns[reference.column];
        let mut statement = Statement::select(driver.dialect(), plan);
        let test = statement
            .from(plan)
            .push(" WHERE ")
            .column(plan, reference.column)
            .is_among(keys, &column.storage);
        test.map_err(|problem| problem.at(plan.place(column.field)).in_reading())?;
        driver.fetch(statement, &mut |row| self.keep(reference, row).map(drop)).await.map(drop)
    }

    async fn fetch_links(
        &mut self,
        driver: &mut dyn Driver,
        (index, position): (usize, usize),
        owners: &[Cell<'_>],
    ) -> sqlx::Result<()> {
        let (schema, dialect) = (self.schema, driver.dialect());
        let (plan, list) = (&schema.plans[index], &schema.plans[index].lists[position]);
        let (storage, target) = (&plan.columns[list.owner].storage, list.source.nested);
        let blame = |problem: Problem| problem.at(plan.place(list.field)).in_reading();
        // Each row has the item, and then its owner.
        let (mut statement, owner_position) = match target {
            Some(Reference { plan, column }) => {
                let plan = &schema.plans[plan];
                let mut statement = Statement::select(dialect, plan);
                statement
                    .push(", link.")
                    .name(&list.from)
                    .readable(storage)
                    .from(plan)
                    .push(" JOIN ")
                    .name(&list.table);
                statement
                    .push(" link ON link.")
                    .name(&list.to)
                    .push(" = ")
                    .column(plan, column)
                    .push(" WHERE ");
                (statement, plan.columns.len())
            }
            None => {
                let mut statement = Statement::new(dialect, "SELECT link.");
                statement.name(&list.to).readable(&list.to_storage);
                statement.push(", link.").name(&list.from).readable(storage).push(" FROM ").name(&list.table);
                statement.push(" link WHERE link.").name(&list.to).push(" IS NOT NULL AND ");
                (statement, 1)
            }
        };
        statement.push("link.").name(&list.from).is_among(owners, storage).map_err(blame)?;
        match target {
            Some(target) => statement.order_by(schema, &schema.plans[target.plan]),
            None => statement.push(" ORDER BY 1"),
        };
        let mut take = |row: Box<dyn Cells>| {
            let owner = row.cell(owner_position, storage).map_err(blame)?.identity();
            let link = match target {
                Some(target) => Link::Row(self.keep(target, row)?),
                None => Link::Key(row.cell(0, &list.to_storage).map_err(blame)?.into_owned()),
            };
            self.related[index].links.entry((position, owner)).or_default().push(link);
            Ok(())
        };
        driver.fetch(statement, &mut take).await.map(drop)
    }

    /// Gives the place of a related row, which is kept once however many rows lead to it.
    fn keep(&mut self, Reference { plan, column }: Reference, row: Box<dyn Cells>) -> sqlx::Result<usize> {
        let record = Record::new(self.schema, plan, &*row, None);
        let key = (column, record.column(column).map_err(Problem::in_reading)?.identity());
        if let Some(Some(known)) = self.related[plan].index.get(&key) {
            return Ok(*known);
        }
        let place = self.related[plan].rows.len();
        self.related[plan].index.insert(key, Some(place));
        self.follow(plan, &record)?;
        self.related[plan].rows.push(row);
        Ok(place)
    }
}
