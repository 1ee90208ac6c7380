//! `modelmap import django`.

use modelmap_core::registry::MAPPINGS;
use modelmap_core::schema::{FieldOption, OptionSet};
use serde_json::{Map, Value, json};

use super::{Imported, schemas};
use crate::arguments::{Django, Language};
use crate::failure::Result;
use crate::python;

pub fn run(arguments: &Django) -> Result<()> {
    let request = json!({
        "settings": arguments.settings,
        "apps": arguments.apps,
        "classes": classes(),
        "arguments": names(FieldOption::ARGUMENTS),
    });
    if arguments.to == Language::Pydantic {
        return schemas::run(&arguments.import, &request);
    }
    let imported: Imported = python::ask(arguments.import.python.as_deref(), "from_django", &request)?;
    imported.deliver(&arguments.import)
}

/// The registry, for the script to read backwards. Of two rows for a class, the first counts.
fn classes() -> Map<String, Value> {
    let rows = MAPPINGS.iter().rev().map(|mapping| {
        let row = json!({
            "kind": format!("{:?}", mapping.kind),
            "hint": FieldOption::first(mapping.hint).map(FieldOption::name),
            "accepts": names(mapping.accepts),
            "max_length": mapping.max_length,
        });
        (mapping.class.to_owned(), row)
    });
    rows.collect()
}

fn names(keys: OptionSet) -> Vec<&'static str> {
    FieldOption::ALL.iter().filter(|key| keys & key.bit() != 0).map(|key| key.name()).collect()
}
