//! `modelmap_bases.py`, which an app in `bases` gets in place of `models.py`, and its stub for editors.
//!
//! A field may name something higher up in the hand-written file, which does not exist yet when that
//! file imports this one. So each class stands in a function, with the imports that its options ask for.

use modelmap_core::python::imports::{self, Import, PACKAGE};
use modelmap_core::python::{root_names, string};
use modelmap_core::schema::{Model, ModelKind};

use crate::models::{Class, Module};
use crate::{File, beside, support};

pub const MODULE: &str = "modelmap_bases.py";
const STUB: &str = "modelmap_bases.pyi";
const HEAD: &str =
    "\"\"\"What the structs add to the classes of this app.\"\"\"\n\n# ruff: noqa\n# fmt: off\n";

/// `first` is one of the app's own models.
pub fn files(first: &'static Model, module: &Module) -> Vec<File> {
    let app = first.identity().app;
    let mut files =
        vec![File::beside(first, MODULE, code(app, module)), File::beside(first, STUB, stub(app, module))];
    files.extend(support::files(support::BASES, first));
    files
}

fn code(app: &str, module: &Module) -> String {
    let is_early = |import: &Import| {
        imports::standard(import.binding()).as_ref() == Some(import)
            || import.binding() == PACKAGE
            || module.types.iter().any(|class| uses(class, import.binding()))
    };
    let (early, late): (Vec<_>, Vec<_>) = module.imports.iter().cloned().partition(is_early);
    let has_real_tables = module.models.iter().any(|(model, _)| beside::applies_to(model));
    let then = if has_real_tables { format!(", then={PACKAGE}.use_real_tables") } else { String::new() };
    let mut text = format!(
        "{HEAD}{}from .{PACKAGE} import bases as _bases\n\n{PACKAGE}.guard_migrations()\n\
         _app = _bases.App(__name__{then})\n__getattr__ = _app.missing\n",
        imports::render(&early)
    );
    text.extend(module.types.iter().map(|class| format!("\n\n{}", class.source)));
    for (model, class) in &module.models {
        let (bases, body) = split(class);
        let source = format!(
            "{}class {name}({bases}, metaclass=_bases.declare):\n{body}\nreturn {name}\n",
            preamble(app, model, class, &late, &module.aliased),
            name = class.name,
        );
        text += &format!("\n\n@_app.base({})\ndef {}():\n", facts(app, model), class.name);
        text.extend(
            source
                .lines()
                .map(|line| if line.is_empty() { "\n".to_owned() } else { format!("    {line}\n") }),
        );
    }
    text
}

/// What Python must know of a base without running its function.
fn facts(app: &str, model: &'static Model) -> String {
    let identity = model.identity();
    match identity.kind {
        ModelKind::Concrete => format!("table={}", string(identity.table)),
        ModelKind::Proxy => String::new(),
        _ if is_elsewhere(app, model) => format!("is_abstract=True, origin={}", string(identity.app)),
        _ => "is_abstract=True".to_owned(),
    }
}

/// Whether the model's hand-written class is in another app.
fn is_elsewhere(app: &str, model: &Model) -> bool {
    model.identity().app != app && !model.decl.hand_written.is_empty()
}

/// The statements that define the names which only this class needs.
fn preamble(app: &str, model: &'static Model, class: &Class, late: &[Import], aliased: &[&str]) -> String {
    let parents =
        model.bases.iter().flatten().filter(|it| !it.this.is_abstract() && it.identity().app != app);
    let (mut names, mut lines) = (Vec::new(), String::new());
    for import in late.iter().filter(|import| uses(class, import.binding())) {
        names.push(import.binding().to_owned());
        // The label of a parent's app need not be the name of its package.
        lines += &match parents.clone().find(|parent| parent.identity().name == import.binding()) {
            Some(parent) => {
                format!("{} = _bases.model({})\n", import.binding(), string(parent.identity().dotted))
            }
            None => format!("{import}\n"),
        };
    }
    for name in aliased.iter().filter(|name| root_names(&class.source).any(|it| it == format!("{name}_"))) {
        lines += &format!("{name}_ = {name}\n");
    }
    names.dedup();
    // A class body does not see a function's variable that has the name of one of its fields.
    let global = if names.is_empty() { String::new() } else { format!("global {}\n", names.join(", ")) };
    if lines.is_empty() { lines } else { format!("{global}{lines}\n") }
}

fn uses(class: &Class, name: &str) -> bool {
    root_names(&class.source).any(|used| used == name || used.strip_suffix('_') == Some(name))
}

/// The list of bases on one line, and the body.
fn split(class: &Class) -> (String, &str) {
    let (header, body) = class.source.split_once("):\n").unwrap_or_default();
    let bases: Vec<_> = header.split_once('(').unwrap_or_default().1.lines().map(str::trim).collect();
    (bases.join(" ").trim().trim_end_matches(',').to_owned(), body)
}

/// The fields as ordinary abstract models, which is what type checkers and django-stubs understand.
fn stub(app: &str, module: &Module) -> String {
    let mut classes: Vec<_> = module.types.iter().map(|class| class.source.clone()).collect();
    for (model, class) in module.models.iter().filter(|(model, _)| !is_elsewhere(app, model)) {
        let is_here = |base: &&Model| {
            base.identity().app == app || (base.this.is_abstract() && !is_elsewhere(app, base))
        };
        // A parent comes after the flattened bases, as in the class.
        let (mut bases, parent): (Vec<&Model>, Vec<_>) = (0..model.bases.len())
            .filter_map(|index| model.base(index))
            .filter(is_here)
            .partition(|it| it.this.is_abstract());
        bases.extend(parent);
        let bases: Vec<_> = bases.iter().map(|base| base.identity().name).collect();
        let bases = if bases.is_empty() { "models.Model".to_owned() } else { bases.join(", ") };
        let mut body = assignments(split(class).1.strip_prefix(model.decl.doc).unwrap_or_default());
        if !model.this.is_abstract() {
            // Here it would mean the base.
            body = body.replace("\"self\"", &string(model.identity().dotted));
        }
        classes.push(format!(
            "class {}({bases}):\n{}    class Meta:\n        abstract = True\n",
            class.name, body
        ));
    }
    let body = classes.join("\n");
    let used: Vec<_> = root_names(&body).collect();
    let aliased: Vec<_> = module.aliased.iter().filter(|name| used.contains(&&*format!("{name}_"))).collect();
    let mut imports = module.imports.clone();
    imports.retain(|import| used.contains(&import.binding()) || aliased.contains(&&import.binding()));
    imports.extend(imports::standard("models").filter(|it| !imports.contains(it)));
    let aliases: String = aliased.iter().map(|name| format!("{name}_ = {name}\n")).collect();
    format!("{HEAD}# mypy: ignore-errors\n{}{aliases}\n{body}", imports::render(&imports))
}

/// The fields and managers that Rust declares in a class body.
fn assignments(body: &str) -> String {
    let mut is_kept = false;
    let kept = body.split_inclusive('\n').filter(|line| {
        if let Some(statement) =
            line.strip_prefix("    ").filter(|rest| !rest.starts_with([' ', ')', ']', '}']))
        {
            is_kept = statement.split_once(" = ").is_some_and(|(_, value)| !value.starts_with("_bases."));
        }
        is_kept && *line != "\n"
    });
    kept.collect()
}
