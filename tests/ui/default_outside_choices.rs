#[derive(modelmap::DjangoModel)]
struct Shirt {
    #[django(choices = ["S", "M"], default = "L")]
    size: String,
}

fn main() {}
