use modelmap::DjangoModel;

struct Code;

#[derive(DjangoModel)]
struct Post {
    id: Code,
}

#[derive(DjangoModel)]
struct Comment {
    post: Post,
}

fn main() {}
