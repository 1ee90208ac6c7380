use modelmap::{DjangoModel, DjangoRow};

#[derive(DjangoModel, DjangoRow)]
struct Person {
    id: i64,
    friends: Vec<Self>, //~ `#[django(many_to_many = Self)] friends: Vec<i64>`
}
