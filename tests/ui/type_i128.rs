use modelmap::DjangoModel;

#[derive(DjangoModel)]
struct Post {
    big: i128,
}

fn main() {}
