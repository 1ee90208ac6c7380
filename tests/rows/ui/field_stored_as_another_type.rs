#[derive(modelmap::DjangoModel, modelmap::DjangoRow)]
struct Post {
    id: i64,
    #[django(stored_as = String)] //~ give the field that type
    code: u32,
}
