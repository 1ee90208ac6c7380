//! Statements whose table and column names all come from modelmap's constants.

use modelmap::DjangoModel;
use sqlx::AssertSqlSafe;

/// The columns of a model, in the order of its struct. A many-to-many field has none.
fn columns<M: DjangoModel>() -> Vec<String> {
    let stored = M::FIELDS.iter().filter(|field| !field.column.is_empty());
    stored.map(|field| format!("\"{}\"", field.column)).collect()
}

/// The column of the struct's field with this name.
pub fn column<M: DjangoModel>(rust_name: &str) -> &'static str {
    M::FIELDS.iter().find(|field| field.rust_name == rust_name).expect(rust_name).column
}

/// Takes a parameter for each column. Constants hold no user's input, so the text is safe.
pub fn insert<M: DjangoModel>() -> AssertSqlSafe<String> {
    let columns = columns::<M>();
    let parameters: Vec<_> = (1..=columns.len()).map(|number| format!("${number}")).collect();
    let (columns, parameters) = (columns.join(", "), parameters.join(", "));
    AssertSqlSafe(format!("INSERT INTO \"{}\" ({columns}) VALUES ({parameters})", M::DB_TABLE))
}

pub fn select<M: DjangoModel>() -> AssertSqlSafe<String> {
    AssertSqlSafe(format!("SELECT {} FROM \"{}\" ORDER BY 1", columns::<M>().join(", "), M::DB_TABLE))
}
