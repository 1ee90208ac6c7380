//! What the databases that a package names in its `databases` key cannot do.

mod column;
mod features;
mod mysql;
mod table;

use modelmap_core::django::attribute_source;
use modelmap_core::schema::{Database, Model};

use super::names::has_managed_table;
use crate::index::Index;
use table::Table;

/// Something that one database cannot do.
struct Refusal {
    place: String,
    /// What is wrong, and after a semicolon what to write instead.
    message: String,
}

fn refusal(place: &str, message: impl Into<String>) -> Refusal {
    Refusal { place: place.to_owned(), message: message.into() }
}

pub fn check(index: &Index) -> Vec<String> {
    let mut errors = Vec::new();
    for model in index.own().filter(|model| has_managed_table(model)) {
        for database in Database::ALL {
            if model.decl.databases.has(database) && is_created_on(model, database) {
                errors.extend(on(database, &Table::new(model, index)));
            }
        }
    }
    errors
}

fn on(database: Database, table: &Table) -> impl Iterator<Item = String> + use<> {
    let mut refusals = features::check(table, database);
    let name = match database {
        Database::Postgres => "PostgreSQL",
        Database::Sqlite => "SQLite",
        Database::MySql => {
            refusals.extend(mysql::check(table));
            "MySQL or MariaDB"
        }
    };
    refusals.into_iter().map(move |Refusal { place, message }| {
        format!("{place}: on {name}, {message}, or take \"{}\" out of `databases`", database.vendor())
    })
}

/// Django makes no table for a model whose `Meta` asks for another database.
fn is_created_on(model: &'static Model, database: Database) -> bool {
    let option = |name| model.attribute(name).map(|attribute| attribute_source(model, attribute));
    let vendor = option("required_db_vendor");
    let features = option("required_db_features").unwrap_or_default();
    vendor.is_none_or(|vendor| vendor.trim_matches('"') == database.vendor())
        && !features.split('"').any(|flag| features::is_lacking(flag, database))
}
