use modelmap::{DjangoModel, DjangoRow};

#[derive(DjangoModel, DjangoRow)]
struct Team {
    #[django(many_to_many = "auth.Group", through = "people.Grant")]
    groups: Vec<i32>, //~ declare it as a struct
}
