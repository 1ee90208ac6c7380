#[derive(modelmap::DjangoModel)]
struct Arrival {
    delay: chrono::TimeDelta,
    #[django(generated = delay.abs())]
    deviation: chrono::TimeDelta,
}

fn main() {}
