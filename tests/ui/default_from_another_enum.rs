use modelmap::{DjangoChoices, DjangoModel};

#[derive(DjangoChoices)]
enum Status {
    Draft,
}

#[derive(DjangoChoices)]
enum Stage {
    Draft,
}

#[derive(DjangoModel)]
struct Post {
    #[django(default = Stage::Draft)]
    status: Status,
}

fn main() {}
