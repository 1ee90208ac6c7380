use modelmap::{DjangoModel, DjangoRow};

#[derive(DjangoModel, DjangoRow)]
struct Tag { name: String }

#[derive(DjangoModel, DjangoRow)]
struct Post {
    tags: Vec<Tag>, //~ give it `id: Option<i64>`
}
