use modelmap::DjangoModel;

#[derive(DjangoModel)]
struct Post {
    #[django(primary_key)]
    code: i32,
    #[django(primary_key)]
    slug: String,
}

fn main() {}
