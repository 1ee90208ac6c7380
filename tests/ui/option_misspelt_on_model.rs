use modelmap::DjangoModel;

#[derive(DjangoModel)]
#[django(odering = ["title"])]
struct Post {
    title: String,
}

fn main() {}
