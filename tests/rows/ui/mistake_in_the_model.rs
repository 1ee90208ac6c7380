use modelmap::{DjangoModel, DjangoRow};

#[derive(DjangoModel, DjangoRow)]
pub struct Country {
    #[django(primary_key, max_lenght = 2)] //~ `max_length`
    code: String,
}

#[derive(DjangoModel, DjangoRow)]
pub struct City { country: Country }

pub fn read(pool: &sqlx::SqlitePool, code: &String) {
    drop(Country::get(pool, code));
}
