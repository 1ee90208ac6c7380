//! `modelmap import pydantic`.

use serde_json::json;

use super::{Imported, registry};
use crate::arguments::Pydantic;
use crate::failure::Result;
use crate::python;

pub fn run(arguments: &Pydantic) -> Result<()> {
    let request = json!({ "modules": arguments.modules, "scalars": registry::scalars() });
    let imported: Imported = python::ask(arguments.import.python.as_deref(), "from_pydantic", &request)?;
    imported.deliver(&arguments.import)
}
