use modelmap::DjangoModel;

struct Address;

#[derive(DjangoModel)]
struct Post {
    addresses: Vec<Address>,
}

fn main() {}
