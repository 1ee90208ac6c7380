use modelmap::{DjangoModel, DjangoRow};

#[derive(modelmap::DjangoChoices, DjangoRow)]
enum Status { Open } //~ `DjangoRow` is for a model
