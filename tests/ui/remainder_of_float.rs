#[derive(modelmap::DjangoModel)]
struct Dial {
    degrees: f64,
    #[django(generated = degrees % 360)]
    heading: f64,
}

fn main() {}
