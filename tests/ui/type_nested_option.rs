use modelmap::DjangoModel;

type Maybe<T> = Option<T>;

#[derive(DjangoModel)]
struct Post {
    nick: Option<Maybe<String>>,
}

fn main() {}
