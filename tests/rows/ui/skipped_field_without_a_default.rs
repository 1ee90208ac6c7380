use modelmap::{DjangoModel, DjangoRow};

#[derive(DjangoModel, DjangoRow)]
struct Post {
    #[django(skip)]
    read_at: std::time::Instant, //~ implement `Default` for the type
}
