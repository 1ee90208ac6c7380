use modelmap::DjangoModel;

#[derive(DjangoModel)]
struct Post {
    big: Option<u128>,
}

fn main() {}
