use modelmap::DjangoModel;

#[derive(DjangoModel)]
#[django(check(name = "seats", condition = seats.pow(2) > 4))]
struct Post {
    seats: i32,
}

fn main() {}
