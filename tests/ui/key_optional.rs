use modelmap::DjangoModel;

#[derive(DjangoModel)]
struct Post {
    id: Option<String>,
}

fn main() {}
