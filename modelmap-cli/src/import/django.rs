//! `modelmap import django`.

use modelmap_core::schema::FieldOption;
use serde_json::json;

use super::{Imported, registry, schemas};
use crate::arguments::{Django, Language, Structs};
use crate::failure::Result;
use crate::python;

pub fn run(arguments: &Django) -> Result<()> {
    let Structs { rows, derives, types } = &arguments.structs;
    let mut request = request(&arguments.settings, &arguments.apps);
    request["wishes"] = json!({ "rows": rows, "derives": derives, "types": types });
    if arguments.to == Language::Pydantic {
        if *rows || !derives.is_empty() || !types.is_empty() {
            let problem = "--rows, --derive and --type are for Rust; remove them, or remove --to pydantic";
            return Err(problem.to_owned().into());
        }
        return schemas::run(&arguments.import, &request);
    }
    let mut imported: Imported = python::ask(arguments.import.python.as_deref(), "from_django", &request)?;
    if !rows && !imported.notes.is_empty() {
        let other_ways = "This matters only if a generated models.py replaces yours. To move no Python, use \
                          `modelmap adopt`, or --rows to leave Django the owner.";
        imported.notes.push(other_ways.to_owned());
    }
    imported.deliver(&arguments.import)
}

/// What a script needs to load the project and to spell its fields.
pub fn request(settings: &str, apps: &[String]) -> serde_json::Value {
    json!({
        "settings": settings,
        "apps": apps,
        "scalars": registry::scalars(),
        "classes": registry::classes(),
        "arguments": registry::names(FieldOption::ARGUMENTS),
    })
}

/// The value of `--derive`.
pub fn derive_path(text: &str) -> std::result::Result<String, &'static str> {
    match syn::parse::Parser::parse_str(syn::Path::parse_mod_style, text) {
        Ok(_) => Ok(text.split_whitespace().collect()),
        Err(_) => Err("expected the path of a derive, such as schemars::JsonSchema"),
    }
}

/// The value of `--type`: the field's label, and its type.
pub fn field_type(text: &str) -> std::result::Result<(String, String), String> {
    let Some((label, ty)) = text.split_once('=').filter(|(label, _)| label.split('.').count() == 3) else {
        return Err("expected a field and its type, such as shop.Order.address=crate::Address".to_owned());
    };
    syn::parse_str::<syn::Type>(ty).map_err(|error| format!("`{ty}` is not a Rust type ({error})"))?;
    Ok((label.trim().to_owned(), ty.trim().to_owned()))
}
