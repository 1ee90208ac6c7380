use modelmap::DjangoModel;

#[derive(DjangoModel)]
struct Post {
    first__name: String,
}

fn main() {}
