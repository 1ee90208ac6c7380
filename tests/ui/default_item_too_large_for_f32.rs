use modelmap::DjangoModel;

#[derive(DjangoModel)]
struct Series {
    #[django(default = [3e38])]
    large: Vec<f32>,
    #[django(default = [4e38])]
    too_large: Vec<f32>,
}

fn main() {}
