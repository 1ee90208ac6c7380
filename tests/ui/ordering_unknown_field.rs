use modelmap::DjangoModel;

#[derive(DjangoModel)]
#[django(ordering = ["-titel"])]
struct Post {
    title: String,
}

fn main() {}
