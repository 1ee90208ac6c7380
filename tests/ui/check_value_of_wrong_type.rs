use modelmap::DjangoModel;

#[derive(DjangoModel)]
#[django(check(name = "seats", condition = seats > "none"))]
struct Post {
    seats: i32,
}

fn main() {}
