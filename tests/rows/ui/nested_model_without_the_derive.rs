use modelmap::{DjangoModel, DjangoRow};

#[derive(DjangoModel)]
struct Author { id: i64 }

#[derive(DjangoModel, DjangoRow)]
struct Post {
    author: Author, //~ needs `#[derive(DjangoRow)]` too
}
