//! `modelmap import django`.

use modelmap_core::registry::UNITS;
use modelmap_core::schema::{Key, Keys};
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
        "arguments": names(Key::ARGUMENTS),
    });
    if arguments.to == Language::Pydantic {
        return schemas::run(&arguments.import, &request);
    }
    let imported: Imported = python::ask(arguments.import.python.as_deref(), "from_django", &request)?;
    imported.deliver(&arguments.import)
}

/// The registry, for the script to read backwards. Of two rows for a class, the first counts.
fn classes() -> Map<String, Value> {
    let rows = UNITS.iter().rev().map(|unit| {
        let row = json!({
            "kind": format!("{:?}", unit.kind),
            "hint": Key::first(unit.hint).map(Key::name),
            "accepts": names(unit.accepts),
            "max_length": unit.max_length,
        });
        (unit.class.to_owned(), row)
    });
    rows.collect()
}

fn names(keys: Keys) -> Vec<&'static str> {
    Key::ALL.iter().filter(|key| keys & key.bit() != 0).map(|key| key.name()).collect()
}
