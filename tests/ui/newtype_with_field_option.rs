use modelmap::DjangoField;

#[derive(DjangoField)]
#[django(primary_key)]
struct Code(String);

fn main() {}
