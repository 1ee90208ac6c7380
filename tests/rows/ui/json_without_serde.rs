use modelmap::{DjangoModel, DjangoRow};

#[derive(modelmap::DjangoField)]
struct Size { width: f64 }

#[derive(DjangoModel, DjangoRow)]
struct Product {
    size: Size, //~ `#[derive(Serialize, Deserialize)]`
}
