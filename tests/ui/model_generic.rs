use modelmap::DjangoModel;

#[derive(DjangoModel)]
struct Page<T> {
    item: T,
}

fn main() {}
