use modelmap::DjangoModel;

#[derive(DjangoModel)]
#[django(ordering = ["date"])]
struct Post {
    #[django(max_length = 10)]
    views: i32,
    #[django(default = 1)]
    title: String,
    nick: Option<Option<String>>,
}

fn main() {}
