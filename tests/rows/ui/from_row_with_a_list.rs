use modelmap::{DjangoModel, DjangoRow};

#[derive(DjangoModel, DjangoRow)]
struct Tag { id: i64 }

#[derive(DjangoModel, DjangoRow)]
struct Post { tags: Vec<Tag> }

pub fn query() {
    sqlx::query_as::<sqlx::Sqlite, Post>("SELECT * FROM post"); //~ `DjangoRow::load`
}
