use modelmap::DjangoModel;

#[derive(DjangoModel)]
struct Post {
    shape: Box<dyn std::fmt::Debug>,
}

fn main() {}
