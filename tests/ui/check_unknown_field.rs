use modelmap::DjangoModel;

#[derive(DjangoModel)]
#[django(check(name = "order", condition = starts < end))]
struct Post {
    starts: i32,
    ends: i32,
}

fn main() {}
