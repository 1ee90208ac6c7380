use modelmap::DjangoModel;

#[derive(DjangoModel)]
struct Post {
    #[django(default = python("make("))]
    title: String,
}

fn main() {}
