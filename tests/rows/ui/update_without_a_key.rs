use modelmap::{DjangoModel, DjangoRow};

#[derive(DjangoModel, DjangoRow)]
pub struct Line { text: String }

pub fn save(line: &Line, pool: &sqlx::SqlitePool) {
    drop(line.update(pool)); //~ give it `id: Option<i64>`
}
