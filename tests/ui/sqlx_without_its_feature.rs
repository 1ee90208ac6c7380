#[derive(modelmap::DjangoChoices)]
#[django(sqlx)]
pub enum Status {
    Draft,
}

fn main() {}
