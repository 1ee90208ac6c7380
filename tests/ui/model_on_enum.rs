use modelmap::DjangoModel;

#[derive(DjangoModel)]
enum Post {
    Draft,
}

fn main() {}
