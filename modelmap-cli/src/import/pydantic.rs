//! `modelmap import pydantic`.

use std::path::Path;

use modelmap_frontend::manifest::Manifest;
use serde_json::json;

use super::{Imported, registry};
use crate::arguments::{Integer, Nested, Pydantic};
use crate::failure::Result;
use crate::{output, python};

pub fn run(arguments: &Pydantic) -> Result<()> {
    let import = &arguments.import;
    let request = json!({
        "modules": arguments.modules,
        "excluded": arguments.exclude,
        "nests_json": arguments.nested == Nested::Json,
        "is_wide": arguments.int == Integer::I64,
        "is_verbose": arguments.verbose,
        "app": import.out.as_deref().and_then(app_around),
        "replaced": output::imported_before(import),
        "scalars": registry::scalars(),
    });
    let imported: Imported = python::ask(import.python.as_deref(), "from_pydantic", &request)?;
    Imported { is_verbose: arguments.verbose, ..imported }.deliver(import)
}

/// The app of the package whose `src` holds the file. Its label is part of each table's name.
fn app_around(file: &Path) -> Option<String> {
    let file = std::path::absolute(file).ok()?;
    let folders = file.ancestors().filter(|dir| dir.ends_with("src"));
    let package = folders.filter_map(Path::parent).find(|dir| dir.join("Cargo.toml").is_file())?;
    Some(Manifest::load(package).ok()?.app)
}
