use modelmap::{DjangoModel, DjangoRow};

#[derive(DjangoModel, DjangoRow)]
#[django(extends = "package.Base")]
struct Account { name: String } //~ declare it in the struct
