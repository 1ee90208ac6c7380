//! `modelmap import django --to pydantic`: the models go through Rust and the scan to the renderer.

use modelmap_build::scan;
use modelmap_generate::pydantic::plain;
use serde::Deserialize;
use serde_json::Value;

use super::{list, verdict};
use crate::arguments::Import;
use crate::failure::Result;
use crate::{output, python, rust};

#[derive(Deserialize)]
struct Outline {
    file: rust::Module,
    notes: Vec<String>,
    /// The label of each field, in the order of the file.
    fields: Vec<String>,
}

pub fn run(import: &Import, request: &Value) -> Result<()> {
    let Outline { mut file, mut notes, fields } =
        python::ask(import.python.as_deref(), "to_pydantic", request)?;
    // What remains is about tables, which a schema does not have.
    verdict::settle(&mut file, None, &[]);
    let members = file.items.iter().flat_map(|item| &item.members).zip(fields);
    let refused = members.filter(|(member, _)| member.fallbacks.is_empty());
    notes.extend(refused.map(|(_, field)| format!("{field}: its constraints, which modelmap refuses")));

    let mut models = scan::source("imported", &rust::print(&file))
        .map_err(|errors| format!("{errors}\nmodelmap cannot read its own outline; please report this"))?
        .models;
    // The models that were asked for come first in the file, and so keep their names.
    models.sort_by_key(|model| model.decl.line.0);
    output::deliver(import, "#", &plain::source(&models))?;
    if !import.check {
        list("Not carried over:", &notes);
    }
    Ok(())
}
