use modelmap::DjangoChoices;

#[derive(DjangoChoices)]
enum Status {
    Draft,
    #[django(value = "Draft")]
    Sketch,
}

fn main() {}
