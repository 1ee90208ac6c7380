use modelmap::{DjangoModel, DjangoRow};

#[derive(DjangoModel, DjangoRow)]
struct Team {
    #[django(many_to_many = "settings.AUTH_USER_MODEL")]
    users: Vec<i32>, //~ `many_to_many = "auth.User"`
}
