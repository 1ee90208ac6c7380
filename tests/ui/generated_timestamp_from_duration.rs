use std::time::{Duration, SystemTime};

use modelmap::DjangoModel;

#[derive(DjangoModel)]
struct Booking {
    starts: SystemTime,
    length: Duration,
    #[django(generated = starts + length)]
    ends: SystemTime,
}

fn main() {}
