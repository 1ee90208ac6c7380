use modelmap::DjangoModel;

#[derive(DjangoModel)]
struct Post {
    #[django(default = String::new())]
    title: String,
}

fn main() {}
