use modelmap::DjangoModel;

#[derive(DjangoModel)]
struct Post(i64);

fn main() {}
