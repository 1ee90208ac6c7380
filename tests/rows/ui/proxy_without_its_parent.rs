use modelmap::{DjangoModel, DjangoRow};

#[derive(DjangoModel, DjangoRow)]
struct Place { id: i64 }

#[derive(DjangoModel, DjangoRow)]
#[django(proxy, extends = Place)]
struct Venue; //~ with `#[django(flatten)]`
