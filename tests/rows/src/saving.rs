//! What Django's `save()` does for the fields, and the order of rows.

use chrono::{DateTime, NaiveDate, SubsecRound, Utc};
use modelmap::{DjangoModel, DjangoRow};

use crate::support::{assert_refused, models, on_every_database};

models!(Line, Shelf, Book, Page, Shuffled, Computed);

#[derive(DjangoModel, DjangoRow, Clone, Debug, Default, PartialEq)]
pub struct Line {
    id: Option<i64>,
    price: i32,
    #[django(db_default = 1)]
    count: i32,
    #[django(generated = price * count)]
    total: i32,
    #[django(db_default = "none", max_length = 9)]
    remark: Option<String>,
    #[django(auto_now_add)]
    created: DateTime<Utc>,
    #[django(auto_now)]
    changed: Option<DateTime<Utc>>,
    #[django(auto_now)]
    day: NaiveDate,
}

on_every_database!(timestamps_and_generated_columns_are_filled, async |lab| {
    let before = Utc::now().trunc_subsecs(6);
    let new = Line { price: 3, count: 4, total: -1, ..Line::default() }.insert(&lab.pool).await?;
    assert_eq!((new.total, &new.remark), (12, &None));
    assert!((before..=Utc::now()).contains(&new.created));
    assert_eq!((new.changed, new.day), (Some(new.created), new.created.date_naive()));

    let saved = Line { count: 5, ..new.clone() }.update(&lab.pool).await?;
    assert_eq!((saved.total, saved.created), (15, new.created));
    assert!(saved.changed > new.changed);

    lab.execute(
        "INSERT INTO lab_line (price, created, changed, day) SELECT 9, created, changed, day FROM lab_line",
    )
    .await?;
    let raw = Line::fetch_all(&lab.pool).await?.pop().unwrap();
    assert_eq!((raw.total, raw.remark.as_deref()), (9, Some("none")));
    Ok(())
});

on_every_database!(update_fields_leaves_the_other_columns_alone, async |lab| {
    let stale = Line { price: 3, count: 4, ..Line::default() }.insert(&lab.pool).await?;
    lab.execute("UPDATE lab_line SET count = 10").await?;
    let saved = Line { price: 2, ..stale.clone() }.update_fields(&lab.pool, &["price"]).await?;
    assert_eq!((saved.price, saved.count, saved.total, saved.changed), (2, 10, 20, stale.changed));
    assert_eq!(stale.update_fields(&lab.pool, &[]).await?, saved);
    assert!(stale.update_fields(&lab.pool, &["changed"]).await?.changed > stale.changed);

    assert_refused(stale.update_fields(&lab.pool, &["price", "cost"]).await, &["`Line.cost` is not a field"]);
    assert_refused(stale.update_fields(&lab.pool, &["id"]).await, &["`Line.id` is the primary key"]);
    assert!(stale.delete(&lab.pool).await?);
    assert!(matches!(stale.update_fields(&lab.pool, &["price"]).await, Err(sqlx::Error::RowNotFound)));
    Ok(())
});

on_every_database!(a_query_may_have_any_columns_but_must_have_the_structs, async |lab| {
    let line = Line::default().insert(&lab.pool).await?;
    let load = async |sql| Line::load(&lab.pool, sqlx::query(sql)).await;
    assert_eq!(load("SELECT 5 AS other, l.* FROM lab_line l").await?, [line]);
    assert_refused(load("SELECT id FROM lab_line").await, &["price, which `Line.price` needs"]);
    assert_refused(
        load("SELECT * FROM lab_line a, lab_line b").await,
        &["two columns named `id`", "lab_line.*"],
    );
    Ok(())
});

#[derive(DjangoModel, DjangoRow, Debug)]
#[django(ordering = ["-floor"])]
pub struct Shelf {
    id: i64,
    floor: i32,
    label: String,
}

#[derive(DjangoModel, DjangoRow, Debug)]
#[django(ordering = ["-shelf", "shelf__label", "-title"])]
pub struct Book {
    id: i64,
    #[django(foreign_key = Shelf)]
    shelf_id: i64,
    title: String,
}

#[derive(DjangoModel, DjangoRow, Debug)]
#[django(order_with_respect_to = "book")]
pub struct Page {
    id: Option<i64>,
    #[django(foreign_key = Book)]
    book_id: Option<i64>,
}

#[derive(DjangoModel, DjangoRow, Debug)]
#[django(ordering = ["?"])]
pub struct Shuffled {
    id: i64,
}

#[derive(DjangoModel, DjangoRow, Debug)]
#[django(ordering = ["-rank", python("models.F('id').desc()")])]
pub struct Computed {
    id: i64,
    rank: i32,
}

on_every_database!(rows_come_in_the_order_that_django_gives, async |lab| {
    let shelves = [(1, 2, "a"), (2, 1, "z"), (3, 1, "b")].map(|(id, floor, label)| Shelf {
        id,
        floor,
        label: label.into(),
    });
    Shelf::insert_many(&lab.pool, &shelves).await?;
    let books = [(1, 1, "x"), (2, 2, "x"), (3, 3, "x"), (4, 3, "y")];
    Book::insert_many(
        &lab.pool,
        &books.map(|(id, shelf_id, title)| Book { id, shelf_id, title: title.into() }),
    )
    .await?;
    assert_eq!(Vec::from_iter(Book::fetch_all(&lab.pool).await?.iter().map(|book| book.id)), [4, 3, 2, 1]);

    let page = |book_id| Page { id: None, book_id };
    Page::insert_many(&lab.pool, &[page(Some(1)), page(Some(1)), page(None), page(Some(2))]).await?;
    Page::insert_many(&lab.pool, &[page(None), page(Some(1))]).await?;
    let pages = Page::fetch_all(&lab.pool).await?;
    assert_eq!(Vec::from_iter(pages.iter().filter_map(|page| page.id)), [1, 3, 4, 2, 5, 6]);
    lab.django("models.py::read_in_order");

    Shuffled::insert_many(&lab.pool, &Vec::from_iter((1..40).map(|id| Shuffled { id }))).await?;
    assert!(!Shuffled::fetch_all(&lab.pool).await?.is_sorted_by_key(|row| row.id));
    Computed::insert_many(&lab.pool, &[(1, 0), (2, 0), (3, 1)].map(|(id, rank)| Computed { id, rank }))
        .await?;
    assert_eq!(Vec::from_iter(Computed::fetch_all(&lab.pool).await?.iter().map(|row| row.id)), [3, 1, 2]);
    Ok(())
});
