use modelmap::DjangoModel;

#[derive(DjangoModel)]
struct Post {
    id: i64,
    owner: Owner,
}

#[derive(DjangoModel)]
#[django(abstract)]
struct Owner {
    id: i64,
}

fn main() {}
