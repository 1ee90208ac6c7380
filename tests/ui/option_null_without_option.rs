use modelmap::DjangoModel;

#[derive(DjangoModel)]
struct Post {
    #[django(null)]
    title: String,
}

fn main() {}
