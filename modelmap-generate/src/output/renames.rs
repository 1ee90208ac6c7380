//! What `renamed_from` says, in the names that `models.py` has.

use modelmap_core::column::Columns;
use modelmap_core::schema::{FieldOption, Model, Value};

/// The model that was `name` in `app` before.
pub fn successor(models: &[&'static Model], app: &str, name: &str) -> Option<&'static Model> {
    models.iter().copied().find(|model| {
        let (identity, old) = (model.identity(), model.decl.renamed_from);
        let (old_app, old_name) = old.split_once('.').unwrap_or((identity.app, old));
        // A struct with `rename` keeps the name of its class when it moves.
        let has_moved = old_app != identity.app && identity.name == name;
        old_app == app && (old_name == name || has_moved)
    })
}

/// Whether one of the model's fields had the Django name `lost` before.
pub fn covers(model: &'static Model, lost: &str) -> bool {
    Columns::local(model).iter().any(|column| {
        let old = match column.value(FieldOption::RenamedFrom) {
            Some(Value::Name(old)) => Some(old),
            _ => None,
        };
        let Some(member) = column.member else {
            return old.is_some_and(|old| bare(old) == bare(lost));
        };
        let suffix = if member.renamed_from.is_empty() { member.suffix } else { member.renamed_from };
        let is_stem = |stem: &str| old.into_iter().chain([column.name()[0]]).any(|it| bare(it) == bare(stem));
        [suffix, member.suffix].iter().any(|suffix| lost.strip_suffix(suffix).is_some_and(is_stem))
    })
}

/// A name without what differs between Rust and Django: the ending of a key, or of a reserved name.
fn bare(name: &str) -> &str {
    let name = name.strip_suffix("_field").unwrap_or(name);
    name.strip_suffix("_id").unwrap_or(name)
}
