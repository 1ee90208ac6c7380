use modelmap::DjangoModel;

#[derive(DjangoModel)]
struct Post {
    #[django(max_length)]
    title: String,
}

fn main() {}
