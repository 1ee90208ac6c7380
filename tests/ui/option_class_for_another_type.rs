use modelmap::DjangoModel;

#[derive(DjangoModel)]
struct Post {
    #[django(field = "IntegerField")]
    title: String,
}

fn main() {}
