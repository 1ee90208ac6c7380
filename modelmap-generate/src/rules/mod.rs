//! The rules that span models.

mod contrib;
mod databases;
mod deletes;
mod imports;
mod names;
mod ordering;
mod references;
pub mod reverse;

use crate::index::Index;

/// Every mistake, each with its file and line.
pub fn check(index: &Index) -> Vec<String> {
    let errors = names::check(index);
    // The other rules take each name to mean one model.
    if !errors.is_empty() {
        return errors;
    }
    [
        contrib::check,
        imports::check,
        references::check,
        ordering::check,
        reverse::check,
        deletes::check,
        databases::check,
    ]
    .iter()
    .flat_map(|check| check(index))
    .collect()
}
