use modelmap::{DjangoModel, DjangoRow};

#[derive(DjangoModel, DjangoRow)]
struct Product {
    #[django(field = "package.Field")]
    serial: u128, //~ use a mapped type or a newtype of one
}
