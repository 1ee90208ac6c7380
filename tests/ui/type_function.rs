use modelmap::DjangoModel;

#[derive(DjangoModel)]
struct Post {
    callback: fn() -> i32,
}

fn main() {}
