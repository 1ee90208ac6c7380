use modelmap::DjangoChoices;

#[derive(DjangoChoices)]
#[django(flags)]
enum Access {
    Read = 1,
    Write = 3,
}

fn main() {}
