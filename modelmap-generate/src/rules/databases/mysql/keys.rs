//! What a primary key, a unique constraint or an index may cover.

use modelmap_core::registry::Kind;
use modelmap_core::schema::FieldOption;

use super::sizes::{Storage, storage};
use crate::rules::databases::column::{SqlColumn, is_virtual};
use crate::rules::databases::table::{EntryKind, SqlEntry, Table};
use crate::rules::databases::{Refusal, refusal};

pub const MAX_KEY_PARTS: usize = 16;
const MAX_KEYS: usize = 64;
const MAX_KEY_BYTES: usize = 3072;
/// Django warns of a longer one.
const MAX_UNIQUE_LENGTH: usize = 255;

pub fn check(table: &Table) -> Vec<Refusal> {
    let columns = table.columns.iter().filter_map(|column| {
        Some(refusal(&column.place, format!("`{}` {}", column.label, of_column(column)?)))
    });
    let keys = table.entries.iter().filter(|entry| entry.kind != EntryKind::Check);
    let count = keys.clone().count() + table.columns.iter().filter(|column| column.is_indexed()).count();
    let entries = keys.filter_map(|entry| {
        Some(refusal(&entry.place, format!("{} {}", entry.label, of_entry(table, entry)?)))
    });
    let too_many = (count > MAX_KEYS).then(|| {
        let model = table.model.identity().name;
        refusal(
            &table.place,
            format!("`{model}` cannot have {count} indexes and keys; keep them to {MAX_KEYS}"),
        )
    });
    columns.chain(entries).chain(too_many).collect()
}

fn of_column(column: &SqlColumn) -> Option<String> {
    if column.is_relation() {
        let is_enforced = column.field?.flag(FieldOption::DbConstraint) != Some(false);
        return (is_enforced && column.target.as_ref().is_some_and(is_virtual)).then(|| {
            "cannot refer to a virtual column; remove `db_persist = false` from its `to_field`".to_owned()
        });
    }
    // A link to a parent has the type of the parent's key, which is judged there.
    let ty = column.field.and(column.ty).filter(|_| column.is_indexed())?;
    match (storage(ty), column.is_unique()) {
        (Storage::Long, true) => {
            Some(format!("has no length, so it cannot be unique or a key; {}", shorten(column)))
        }
        (Storage::Long, false) => {
            Some(format!("has no length, so it cannot have an index (fields.W162); {}", shorten(column)))
        }
        // Django does not look for the length in the `output_field`.
        (Storage::Varchar(_), true) if column.expression().is_some() => Some(format!(
            "is a generated text, so Django warns that it is too long to be unique (mysql.W003); \
             write `unique(fields = [\"{}\"])` on the model instead",
            column.field?.field.rust,
        )),
        (_, true) if ty.length > Some(MAX_UNIQUE_LENGTH) => Some(format!(
            "is too long to be unique or a key (mysql.W003); give it a `max_length` of {MAX_UNIQUE_LENGTH} or less"
        )),
        (Storage::Varchar(bytes), false) if bytes > MAX_KEY_BYTES => Some(too_long(bytes)),
        _ => None,
    }
}

fn of_entry(table: &Table, entry: &SqlEntry) -> Option<String> {
    let mut total = 0;
    for column in entry.columns.iter().map(|&position| &table.columns[position]) {
        match column.ty.map(storage) {
            Some(Storage::Long) => {
                return Some(format!(
                    "cannot cover `{}`, which has no length; {}",
                    column.label,
                    shorten(column)
                ));
            }
            Some(Storage::Fixed(bytes) | Storage::Char(bytes) | Storage::Varchar(bytes)) => total += bytes,
            None => {}
        }
    }
    (total > MAX_KEY_BYTES).then(|| too_long(total))
}

fn shorten(column: &SqlColumn) -> String {
    match column.kind() {
        Some(Kind::Text) => {
            format!("give it a `max_length` of {MAX_UNIQUE_LENGTH} or less, so that it is a `CharField`")
        }
        _ => "index a text or a number in its place, such as its hash".to_owned(),
    }
}

fn too_long(bytes: usize) -> String {
    format!(
        "would need a key of {bytes} bytes, at 4 for each character, and the limit is {MAX_KEY_BYTES}; lower `max_length`"
    )
}
