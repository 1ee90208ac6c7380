//! The Pydantic renderer: `schemas.py`, whose classes read and write the JSON that serde does.
//!
//! Each app has a copy of every class that its models reach, so no app imports another's schemas.

mod annotation;
mod choices;
mod class;
mod constraints;
mod enums;
mod module;
pub mod plain;
mod scalars;
mod structs;

use crate::{File, support};
use modelmap_core::hash::HashSet;
use modelmap_core::schema::Model;
use module::Module;

/// Each name that the file may import, with its statement. A blank line follows each group.
const IMPORTS: &[&[(&str, &str)]] = &[
    &[
        ("builtins", "import builtins"),
        ("datetime", "import datetime"),
        ("decimal", "import decimal"),
        ("typing", "import typing"),
        ("uuid", "import uuid"),
    ],
    &[("pydantic", "import pydantic")],
    &[("mm", "from ._modelmap import schemas as mm"), ("rs", "from ._modelmap import values as rs")],
];

/// The names that annotations and defaults use, and that a field could hide.
const VOCABULARY: &[&str] = &[
    "bool", "bytes", "builtins", "datetime", "decimal", "dict", "float", "int", "list", "mm", "pydantic",
    "rs", "str", "tuple", "typing", "uuid",
];

/// `schemas.py` and its support for one app. `models` are its own, and `known` all of the project's.
pub fn files(models: &[&'static Model], known: &[&'static Model]) -> Vec<File> {
    let schemas = source(Module::of(models, known), "mm.resolve(globals())\n");
    support::files(support::PYDANTIC, models[0])
        .chain([File::beside(models[0], "schemas.py", schemas)])
        .collect()
}

/// `resolve` completes the classes, if some refer to later ones.
fn source(module: Module, resolve: &str) -> String {
    let (classes, has_cycle) = module.ordered_classes();
    let mut rest: String = module.aliases.iter().map(String::as_str).collect();
    rest.extend(classes.iter().map(|class| format!("\n\n{class}")));
    if has_cycle {
        rest += &format!("\n\n{resolve}");
    }
    let used: HashSet<_> = class::used_names(&rest).collect();
    let is_hidden = |name: &str| used.contains(format!("{name}_").as_str());

    let mut head = String::from("\nfrom __future__ import annotations\n");
    for group in IMPORTS {
        let needed = group.iter().filter(|(name, _)| used.contains(name) || is_hidden(name));
        let lines: String = needed.map(|(_, statement)| format!("{statement}\n")).collect();
        if !lines.is_empty() {
            head += &format!("\n{lines}");
        }
    }
    let hidden = VOCABULARY.iter().filter(|name| is_hidden(name));
    let hidden: String = hidden.map(|name| format!("{name}_ = {name}\n")).collect();
    if !hidden.is_empty() {
        head += &format!("\n# Fields below hide these names inside their classes.\n{hidden}");
    }
    if !module.aliases.is_empty() {
        head.push('\n');
    }
    head + &rest
}
