use modelmap::DjangoModel;

#[derive(DjangoModel)]
struct Post {
    address: *const u8,
}

fn main() {}
