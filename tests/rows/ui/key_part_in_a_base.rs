use modelmap::{DjangoModel, DjangoRow};

#[derive(DjangoModel, DjangoRow)]
#[django(abstract)]
struct Tenanted { tenant: i32 }

#[derive(DjangoModel, DjangoRow)]
#[django(primary_key = ["tenant", "number"])]
struct Invoice { //~ declare each part of the key in this struct
    #[django(flatten)]
    base: Tenanted,
    number: i32,
}
