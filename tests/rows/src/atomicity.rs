//! Pools, connections, transactions and tasks.

use modelmap::{DjangoModel, DjangoRow, RowDatabase};
use sqlx::Pool;

use crate::support::{models, on_every_database};

models!(Item, Basket);

#[derive(DjangoModel, DjangoRow, Clone, Debug, PartialEq)]
pub struct Item {
    id: Option<i64>,
    #[django(unique)]
    number: i32,
}

#[derive(DjangoModel, DjangoRow, Clone, Debug, PartialEq)]
pub struct Basket {
    id: Option<i64>,
    mark: i64,
    #[django(many_to_many = Item)]
    items: Vec<i64>,
}

fn item(number: i32) -> Item {
    Item { id: None, number }
}

on_every_database!(a_failure_undoes_the_whole_call, async |lab| {
    let rows: Vec<_> = (0..9000).chain([0]).map(item).collect();
    let error = Item::insert_many(&lab.pool, &rows).await.unwrap_err();
    assert!(error.as_database_error().is_some_and(|error| error.is_unique_violation()), "{error}");
    assert_eq!(Item::fetch_all(&lab.pool).await?, []);

    let mut connection = lab.pool.acquire().await?;
    let dangling = Basket { id: None, mark: 1, items: vec![-1] };
    assert!(dangling.insert(&mut connection).await.is_err());
    let empty = Basket { items: Vec::new(), mark: 0, id: None }.insert(&mut *connection).await?;
    assert!(Basket { id: empty.id, ..dangling }.update(&mut *connection).await.is_err());
    assert_eq!(Basket::fetch_all(&lab.pool).await?, [empty]);
    Ok(())
});

on_every_database!(the_callers_transaction_outlives_a_failure_and_decides, async |lab| {
    let mut transaction = lab.pool.begin().await?;
    let first = item(1).insert(&mut transaction).await?;
    assert!(Item::insert_many(&mut *transaction, &[item(2), item(1)]).await.is_err());
    let basket =
        Basket { id: None, mark: 0, items: Vec::from_iter(first.id) }.insert(&mut transaction).await?;
    assert_eq!(Item::fetch_all(&mut transaction).await?, [first]);
    assert_eq!(Basket::fetch_all(&mut transaction).await?, [basket]);
    transaction.rollback().await?;
    assert_eq!(Item::fetch_all(&lab.pool).await?, []);
    Ok(())
});

/// Generic code needs no bound but these two.
async fn replace<T: DjangoRow, DB: RowDatabase>(pool: &Pool<DB>, row: &T) -> sqlx::Result<Vec<T>> {
    let mut transaction = pool.begin().await?;
    row.update(&mut transaction).await?;
    transaction.commit().await?;
    T::fetch_all(pool).await
}

on_every_database!(tasks_that_change_one_row_never_mix_their_links, async |lab| {
    let keys = Item::insert_many(&lab.pool, &Vec::from_iter((0..6).map(item))).await?;
    let basket = Basket { id: None, mark: keys[0], items: vec![keys[0]] }.insert(&lab.pool).await?;
    let spawn = |key| {
        let (pool, basket) = (lab.pool.clone(), Basket { id: basket.id, mark: key, items: vec![key] });
        tokio::spawn(async move {
            for _ in 0..10 {
                basket.update(&mut *pool.acquire().await?).await?;
                let seen = Basket::get(&pool, &basket.id.unwrap()).await?.unwrap();
                assert_eq!(seen.items, [seen.mark]);
            }
            Ok::<_, sqlx::Error>(())
        })
    };
    for task in keys.into_iter().map(spawn).collect::<Vec<_>>() {
        task.await??;
    }
    let (pool, copy) = (lab.pool.clone(), basket.clone());
    assert_eq!(tokio::spawn(async move { replace(&pool, &copy).await }).await??, [basket]);
    Ok(())
});
