use modelmap::DjangoModel;

#[derive(DjangoModel)]
struct Post {
    #[django(unique, unique)]
    title: String,
}

fn main() {}
