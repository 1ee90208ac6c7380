use modelmap::DjangoModel;

#[derive(DjangoModel)]
struct Post {
    #[django(skip, unique)]
    cache: String,
}

fn main() {}
