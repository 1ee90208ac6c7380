//! A Mermaid entity-relationship diagram of a package's tables.

use modelmap_core::column::{Column, Columns};
use modelmap_core::schema::{FieldOption, Model, ModelKind};

use crate::arguments::Package;
use crate::failure::Result;
use crate::{output, package};

pub fn run(package: &Package) -> Result<()> {
    let project = package::scan(package)?;
    // A diagram of models that cannot be exported would mislead.
    project.render()?;
    let mut models: Vec<_> = project.models.into_iter().filter(|model| !model.this.is_abstract()).collect();
    models.sort_by_key(|model| model.identity().dotted);
    let entities = models.iter().flat_map(|model| entity(model));
    let lines = entities.chain(models.iter().flat_map(|model| relationships(model)));
    output::print(&lines.fold("erDiagram\n".to_owned(), |text, line| text + "    " + &line + "\n"))
}

fn entity(model: &'static Model) -> Vec<String> {
    let name = model.identity().dotted;
    let columns = Columns::local(model).iter().filter(|column| !column.is_to_many());
    let attributes: Vec<_> = columns.map(|column| attribute(&column)).collect();
    if attributes.is_empty() {
        return vec![format!("\"{name}\"")];
    }
    [vec![format!("\"{name}\" {{")], attributes, vec!["}".to_owned()]].concat()
}

fn attribute(column: &Column) -> String {
    let class = column.custom_class().unwrap_or(column.mapping().class);
    let class = class.rsplit(|c: char| !c.is_alphanumeric() && c != '_').find(|word| !word.is_empty());
    let keys =
        [(column.is_primary_key(), "PK"), (column.is_to_one(), "FK"), (column.is(FieldOption::Unique), "UK")];
    let keys: Vec<_> = keys.into_iter().filter_map(|(applies, key)| applies.then_some(key)).collect();
    let comment = if column.nullable() { "\"nullable\"" } else { "" };
    let parts = [class.unwrap_or("Field"), &column.attname().concat(), &keys.join(", "), comment];
    parts.iter().filter(|part| !part.is_empty()).fold("   ".to_owned(), |line, part| line + " " + part)
}

fn relationships(model: &'static Model) -> Vec<String> {
    let name = model.identity().dotted;
    let mut lines = Vec::from_iter(model.concrete_parent().map(|parent| {
        let is_proxy = model.identity().kind == ModelKind::Proxy;
        let (line, label) = if is_proxy { ("||..||", "proxy") } else { ("|o--||", "extends") };
        format!("\"{name}\" {line} \"{}\" : \"{label}\"", parent.identity().dotted)
    }));
    for column in Columns::local(model).iter().filter(|column| !column.is(FieldOption::ParentLink)) {
        let Some(target) = column.target() else { continue };
        let near = if column.is_one_to_one() || column.is(FieldOption::Unique) { "|o" } else { "}o" };
        let far = match (column.is_to_many(), column.nullable()) {
            (true, _) => "o{",
            (_, true) => "o|",
            _ => "||",
        };
        let is_own = column.target_label(target, model) == model.identity().label;
        let target = if is_own { name } else { target.dotted() };
        lines.push(format!("\"{name}\" {near}--{far} \"{target}\" : \"{}\"", column.name().concat()));
    }
    lines
}
