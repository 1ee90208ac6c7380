use modelmap::DjangoModel;

#[derive(DjangoModel)]
#[django(abstract)]
struct Stamped {
    made: i64,
}

#[derive(DjangoModel)]
struct Post {
    stamps: Stamped,
}

fn main() {}
