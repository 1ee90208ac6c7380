const AXES: usize = 3;

#[derive(modelmap::DjangoModel)]
struct Point {
    #[django(default = [0, 0])]
    position: [i32; AXES],
}

fn main() {}
