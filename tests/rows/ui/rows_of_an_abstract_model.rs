use modelmap::{DjangoModel, DjangoRow};

#[derive(DjangoModel, DjangoRow)]
#[django(abstract)]
pub struct Named { name: String }

pub fn read(pool: &sqlx::SqlitePool) {
    drop(Named::fetch_all(pool)); //~ use a model that flattens it
}
