use modelmap::DjangoModel;

#[derive(DjangoModel)]
#[django(managed = "no")]
struct Post {
    #[django(max_lenght = 10)]
    title: String,
    #[django(on_delete = 3)]
    views: i32,
}

fn main() {}
