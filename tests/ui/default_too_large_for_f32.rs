use modelmap::DjangoModel;

#[derive(DjangoModel)]
struct Reading {
    #[django(default = 3e38)]
    large: f32,
    #[django(default = 4e38)]
    too_large: f32,
}

fn main() {}
