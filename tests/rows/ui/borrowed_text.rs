use modelmap::{DjangoModel, DjangoRow};

#[derive(DjangoModel, DjangoRow)]
struct Post<'a> {
    title: &'a str, //~ write `String` or `Cow` for `&str`
}
