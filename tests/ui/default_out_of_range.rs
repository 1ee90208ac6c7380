use modelmap::DjangoModel;

#[derive(DjangoModel)]
struct Post {
    #[django(default = 300)]
    level: u8,
}

fn main() {}
