use modelmap::DjangoModel;

#[derive(DjangoModel)]
struct Post {
    #[django(default = "many")]
    views: i32,
}

fn main() {}
