//! Writes the rows of a join table.

use std::collections::HashSet;

use super::batch::Batch;
use super::convert::Fields;
use super::driver::Driver;
use super::plan::{self, List, Plan, Schema};
use super::problem::{Converted, Problem};
use super::statement::Statement;
use super::value::Cell;

/// The keys of a list's items, each once.
pub fn items<'a>(schema: &Schema, list: &List, row: &'a dyn Fields) -> Converted<Vec<Cell<'a>>> {
    let items = list.source.field(row)?.into_items()?;
    let mut keys = items
        .into_iter()
        .map(|item| schema.key_of(item, list.source.nested))
        .collect::<Converted<Vec<_>>>()?;
    let mut seen = HashSet::new();
    keys.retain(|key| seen.insert(key.identity()));
    Ok(keys)
}

/// Links each owner to an item. In a symmetrical relation the item gets its link back too.
pub async fn add(
    driver: &mut dyn Driver,
    plan: &Plan,
    list: &List,
    mut pairs: Vec<[Cell<'_>; 2]>,
) -> sqlx::Result<()> {
    if list.is_symmetrical {
        let mut seen = HashSet::new();
        pairs = pairs.into_iter().flat_map(|[from, to]| [[from.clone(), to.clone()], [to, from]]).collect();
        pairs.retain(|[from, to]| seen.insert((from.identity(), to.identity())));
    }
    insert(driver, plan, list, &pairs).await
}

async fn insert(
    driver: &mut dyn Driver,
    plan: &Plan,
    list: &List,
    pairs: &[[Cell<'_>; 2]],
) -> sqlx::Result<()> {
    if pairs.is_empty() {
        return Ok(());
    }
    let extra =
        list.extra.as_ref().map_err(|reason| Problem::new(reason).at(plan.place(list.field)).in_writing())?;
    let ends = [(&*list.from, &plan.columns[list.owner].storage), (&*list.to, &list.to_storage)];
    let now = plan::now();
    let batch = Batch {
        table: &list.table,
        columns: ends
            .into_iter()
            .chain(extra.iter().map(|column| (&*column.name, &column.storage)))
            .collect(),
        count: pairs.len(),
        value: &|row, column| match column.checked_sub(2) {
            None => Ok(pairs[row][column].clone()),
            Some(index) => extra[index].fill.value(&extra[index].storage, now),
        },
        place: &|_, _| plan.place(list.field).to_string(),
        returning: None,
    };
    batch.insert(driver).await.map(drop)
}

/// Makes these the owner's items. A link that stays is not touched, since the row of a through model has
/// values of its own.
pub async fn set(
    driver: &mut dyn Driver,
    plan: &Plan,
    list: &List,
    owner: &Cell<'_>,
    items: &[Cell<'_>],
) -> sqlx::Result<()> {
    let blame = |problem: Problem| problem.at(plan.place(list.field)).in_writing();
    let storage = &plan.columns[list.owner].storage.unlimited();
    let wanted: HashSet<_> = items.iter().map(Cell::identity).collect();
    for (direction, (near, far)) in directions(list).enumerate() {
        let mut statement = Statement::new(driver.dialect(), "SELECT ");
        statement
            .name(far)
            .readable(&list.to_storage)
            .push(" FROM ")
            .name(&list.table)
            .push(" WHERE ")
            .name(far)
            .push(" IS NOT NULL AND ");
        statement.name(near).push(" = ").bind(owner.clone(), storage).map_err(blame)?;
        let rows = driver.rows(statement).await?;
        let mut stored = rows
            .iter()
            .map(|row| row.cell(0, &list.to_storage))
            .collect::<Converted<Vec<_>>>()
            .map_err(blame)?;
        let present: HashSet<_> = stored.iter().map(Cell::identity).collect();
        stored.retain(|item| !wanted.contains(&item.identity()));
        for gone in stored.chunks(driver.dialect().max_keys()) {
            let mut statement = removal(driver, plan, list, near, owner)?;
            statement.push(" AND ").name(far).is_among(gone, &list.to_storage).map_err(blame)?;
            driver.execute(statement).await?;
        }
        let pair = |item: &Cell<'_>| {
            let mut pair = [owner.clone().into_owned(), item.clone().into_owned()];
            pair.rotate_left(direction);
            pair
        };
        let new: Vec<_> = items.iter().filter(|item| !present.contains(&item.identity())).map(pair).collect();
        insert(driver, plan, list, &new).await?;
    }
    Ok(())
}

pub async fn clear(driver: &mut dyn Driver, plan: &Plan, list: &List, owner: &Cell<'_>) -> sqlx::Result<()> {
    for (near, _) in directions(list) {
        let statement = removal(driver, plan, list, near, owner)?;
        driver.execute(statement).await?;
    }
    Ok(())
}

/// The column with the owner and the one with the item, for each direction in which links are kept.
fn directions(list: &List) -> std::iter::Take<std::array::IntoIter<(&str, &str), 2>> {
    [(&*list.from, &*list.to), (&*list.to, &*list.from)]
        .into_iter()
        .take(1 + usize::from(list.is_symmetrical))
}

fn removal(
    driver: &dyn Driver,
    plan: &Plan,
    list: &List,
    near: &str,
    owner: &Cell<'_>,
) -> sqlx::Result<Statement> {
    let mut statement = Statement::new(driver.dialect(), "DELETE FROM ");
    statement.name(&list.table).push(" WHERE ").name(near).push(" = ");
    let bound = statement.bind(owner.clone(), &plan.columns[list.owner].storage.unlimited());
    bound.map_err(|problem| problem.at(plan.place(list.field)).in_writing())?;
    Ok(statement)
}
