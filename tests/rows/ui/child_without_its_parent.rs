use modelmap::{DjangoModel, DjangoRow};

#[derive(DjangoModel, DjangoRow)]
struct Place { id: i64 }

#[derive(DjangoModel, DjangoRow)]
#[django(extends = Place)]
struct Restaurant { seats: i32 } //~ with `#[django(flatten)]`
