use modelmap::DjangoModel;

#[derive(DjangoModel)]
struct Post {
    #[django(max_lenght = 10)]
    title: String,
}

fn main() {}
