use modelmap::DjangoModel;

#[derive(DjangoModel)]
struct Post {
    #[django(max_length = 10)]
    views: i32,
}

fn main() {}
