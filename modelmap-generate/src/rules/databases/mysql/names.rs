//! The names of tables, columns, indexes and constraints.

use modelmap_core::hash::HashMap;
use modelmap_core::registry::Kind;

use crate::rules::databases::column::SqlColumn;
use crate::rules::databases::table::{EntryKind, SqlEntry, Table};
use crate::rules::databases::{Refusal, refusal};

const RESERVED_COLUMNS: [&str; 4] = ["db_row_id", "db_trx_id", "db_roll_ptr", "fts_doc_id"];
const RESERVED_ENTRIES: [&str; 2] = ["primary", "gen_clust_index"];
/// The longest name of a file, less its extension.
const MAX_FILE_NAME: usize = 251;

pub fn check(table: &Table) -> Vec<Refusal> {
    let mut refusals = Vec::new();
    for name in &table.names {
        refusals.extend(of_table(name).map(|problem| {
            refusal(&table.place, format!("the table `{name}` {problem}; give it another `db_table`"))
        }));
    }
    let mut taken = HashMap::default();
    for column in &table.columns {
        let problem = of_name(&column.name, &RESERVED_COLUMNS).or_else(|| {
            Some(format!(
                "has the name of `{}`, but for its case",
                taken.insert(folded(&column.name), &column.label)?
            ))
        });
        refusals.extend(problem.map(|problem| {
            refusal(
                &column.place,
                format!("the column of `{}` {problem}; give it another `db_column`", column.label),
            )
        }));
    }
    let mut taken = HashMap::default();
    for entry in table.entries.iter().filter(|entry| !entry.name.is_empty()) {
        let problem = of_entry(table, entry).or_else(|| {
            Some(format!(
                "has the name of {}, but for its case",
                taken.insert(folded(&entry.name), &entry.label)?
            ))
        });
        refusals.extend(problem.map(|problem| {
            refusal(&entry.place, format!("{} {problem}; give it another `name`", entry.label))
        }));
    }
    refusals
}

/// A name as it is compared, where one letter is always one letter.
fn folded(name: &str) -> String {
    name.chars().filter_map(|letter| letter.to_lowercase().next()).collect()
}

fn of_name(name: &str, reserved: &[&str]) -> Option<String> {
    if let Some(wide) = name.chars().find(|character| character.len_utf8() > 3) {
        return Some(format!("cannot have `{wide}` in its name"));
    }
    reserved.contains(&&*folded(name)).then(|| "has a name that the database keeps for itself".to_owned())
}

fn of_table(name: &str) -> Option<String> {
    // Each table is a file, in whose name a character other than a letter, a digit or `_` takes five.
    let file: usize =
        name.chars().map(|c| if c.is_alphanumeric() || c == '_' { c.len_utf8() } else { 5 }).sum();
    if name.contains('"') && !name.contains("\".\"") {
        Some("would have the quotes in its name".to_owned())
    } else if file > MAX_FILE_NAME || name.starts_with("#mysql50#") {
        Some("has a name that its file cannot have".to_owned())
    } else {
        of_name(name, &[])
    }
}

/// The index of a unique column, and the CHECK of a JSON or positive one, are named after the column.
fn of_entry(table: &Table, entry: &SqlEntry) -> Option<String> {
    let is_check = entry.kind == EntryKind::Check;
    let has_check = |column: &SqlColumn| {
        !column.is_relation()
            && matches!(
                column.kind(),
                Some(Kind::Json | Kind::Positive16 | Kind::Positive32 | Kind::Positive64)
            )
    };
    let has_index =
        |column: &SqlColumn| column.is_unique() && column.field.is_some_and(|field| !field.is_primary_key());
    let mut named = table.columns.iter().filter(|column| folded(&column.name) == folded(&entry.name));
    match named.find(|column| has_index(column) || (is_check && has_check(column))) {
        Some(column) => Some(format!("has the name that the constraint of `{}` gets", column.label)),
        None => of_name(&entry.name, &RESERVED_ENTRIES),
    }
}
