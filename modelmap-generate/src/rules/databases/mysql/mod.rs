//! The limits of MySQL and MariaDB, with InnoDB, its default row format and page size, and `utf8mb4`.
//! Where the two differ, the stricter one counts.

mod expressions;
mod keys;
mod names;
mod sizes;

use super::Refusal;
use super::table::Table;

pub use keys::MAX_KEY_PARTS;
pub use sizes::character_set;

pub fn check(table: &Table) -> Vec<Refusal> {
    [names::check, sizes::check, keys::check, expressions::check]
        .iter()
        .flat_map(|check| check(table))
        .collect()
}
