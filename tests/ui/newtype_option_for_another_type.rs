use modelmap::DjangoField;

#[derive(DjangoField)]
#[django(email)]
struct Count(i32);

fn main() {}
