#[derive(modelmap::DjangoField)]
enum Amount {
    #[django(renamed_from = "Number")]
    Count(i32),
    Text(String),
}

fn main() {}
