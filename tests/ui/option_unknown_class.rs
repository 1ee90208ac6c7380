use modelmap::DjangoModel;

#[derive(DjangoModel)]
struct Post {
    #[django(field = "PositivIntegerField")]
    views: i32,
}

fn main() {}
