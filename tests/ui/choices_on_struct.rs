use modelmap::DjangoChoices;

#[derive(DjangoChoices)]
struct Status;

fn main() {}
