//! `modelmap import django`.

use modelmap_core::schema::FieldOption;
use serde_json::json;

use super::{Imported, registry, schemas};
use crate::arguments::{Django, Language};
use crate::failure::Result;
use crate::python;

pub fn run(arguments: &Django) -> Result<()> {
    let request = json!({
        "settings": arguments.settings,
        "apps": arguments.apps,
        "scalars": registry::scalars(),
        "classes": registry::classes(),
        "arguments": registry::names(FieldOption::ARGUMENTS),
    });
    if arguments.to == Language::Pydantic {
        return schemas::run(&arguments.import, &request);
    }
    let imported: Imported = python::ask(arguments.import.python.as_deref(), "from_django", &request)?;
    imported.deliver(&arguments.import)
}
