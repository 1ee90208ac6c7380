use modelmap::{DjangoChoices, DjangoModel};

#[derive(DjangoChoices)]
enum Status {
    Draft,
    Rejected(String),
}

#[derive(DjangoModel)]
struct Post {
    #[django(default = Status::Draft)]
    status: Status,
}

fn main() {}
