use modelmap::{DjangoModel, DjangoRow};

#[derive(DjangoModel, DjangoRow)]
#[django(abstract)]
struct Tree {
    id: i64,
    parent: Option<Box<Self>>, //~ `#[django(foreign_key = Self)] parent_id: Option<i64>`
}
