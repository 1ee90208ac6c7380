use modelmap::DjangoModel;

type String = i32;

#[derive(DjangoModel)]
struct Post {
    #[django(max_length = 120)]
    title: String,
}

fn main() {}
