//! `_modelmap/declared.py`: what the structs say and Django's models do not.
//!
//! `makemigrations` compares it with its record of the last migration, and the admin's forms read the
//! shapes in it. Records keep these keys, so none may change its meaning.

use std::fmt::Write;

use modelmap_core::column::{Column, Columns};
use modelmap_core::python::string;
use modelmap_core::registry::Kind;
use modelmap_core::schema::{
    ChoiceValue, Choices, Collection, FieldOption, FieldType, Layout, Model, ModelKind, Shape, Value,
    WireFlags,
};

use crate::dict::Dict;
use crate::{File, shape};

const HEAD: &str = "\"\"\"What the structs say and Django's models do not.\"\"\"\n\n# fmt: off\nMODELS = {\n";

/// `models` are those of one app, and `known` all of the project's.
pub fn file(models: &[&'static Model], known: &[&'static Model]) -> File {
    let mut body = format!("\n{HEAD}");
    for model in models.iter().filter(|model| !model.this.is_abstract()) {
        let facts =
            Dict::default().name("rust", model.decl.rust).name("renamed_from", model.decl.renamed_from);
        // Writing to a `String` cannot fail.
        let _ =
            writeln!(body, "    {}: {{{}, \"fields\": {{", string(model.identity().name), facts.entries());
        for column in Columns::local(model).iter().filter(|_| model.identity().kind == ModelKind::Concrete) {
            let name = column.name().concat();
            let _ = writeln!(body, "        {}: {},", string(&name), field(&column, &name, known));
        }
        body += "    }},\n";
    }
    File::beside(models[0], "_modelmap/declared.py", body + "}\n")
}

fn field(column: &Column, name: &str, known: &[&'static Model]) -> Dict {
    let mut facts = if column.target().is_some() { Dict::default() } else { value(column, known) };
    if column.field.rust != name {
        facts = facts.name("rust", column.field.rust);
    }
    if let Some(Value::Name(former)) = column.value(FieldOption::RenamedFrom) {
        facts = facts.name("renamed_from", former);
    }
    match column.member {
        Some(member) => facts
            .name("member", member.suffix)
            .name("member_from", member.renamed_from)
            .flag("required", !column.ty.nullable),
        None => facts,
    }
}

/// The facts of a column that is no relation, or of the items of one.
fn value(column: &Column, known: &[&'static Model]) -> Dict {
    let kind = column.mapping().kind;
    let mut facts = match column.choices() {
        Some(choices) if kind != Kind::Json => variants(choices, column.is_flag_set()),
        _ => Dict::default().with("shape", shape::of(column, known)),
    };
    if let Some(row) = column.scalar().map(|scalar| scalar.row()) {
        if let Some((low, high)) = row.range {
            facts.add("range", &format_args!("[{low}, {high}]"));
        }
        facts = facts.flag("nonzero", row.excludes_zero);
    }
    if !matches!(kind, Kind::Json | Kind::Array) {
        return facts;
    }
    let ty = match column.ty.leaf().shape {
        Shape::Json(inner) => inner,
        _ => column.ty,
    };
    match ty.leaf().shape {
        Shape::Map(..) => facts.add("empty", &"{}"),
        Shape::Collection(Collection::Array, _) => {}
        Shape::Collection(..) => facts.add("empty", &"[]"),
        _ => {}
    }
    if let Some(item) = item(column, ty) {
        facts.add(
            "item",
            &value(&item, known).name("class", item.mapping().class).flag("null", item.ty.nullable),
        );
    }
    facts
}

/// A list's item, as the column that it would be alone.
fn item(column: &Column, list: &'static FieldType) -> Option<Column> {
    let item = Column { ty: list, ..*column }.element()?;
    let item = if column.kind() == Kind::Array { item } else { Column { own: 0, keys: 0, ..item } };
    (item.target().is_none() && item.kind() != Kind::ToOne).then_some(item)
}

fn variants(choices: &'static Choices, is_flag_set: bool) -> Dict {
    let [mut stored, mut json, mut renamed] = <[Dict; 3]>::default();
    for (variant, (value, _)) in choices.variants.iter().zip(choices.pairs) {
        let value = match value {
            ChoiceValue::Text(text) => string(text),
            ChoiceValue::Float(number) => format!("{number:?}"),
            number => number.to_string(),
        };
        let name = string(choices.wire.variant(variant.rust).json);
        let spelling = match choices.wire.layout {
            _ if choices.wire.flags.has(WireFlags::CONVERTED) => value.clone(),
            Layout::Internal(tag) | Layout::Adjacent(tag, _) => format!("{{{}: {name}}}", string(tag)),
            _ => name,
        };
        stored.add(variant.rust, &value);
        json.add(variant.rust, &spelling);
        renamed = renamed.name(variant.rust, variant.renamed_from);
    }
    Dict::default()
        .with("variants", stored)
        .flag("flags", is_flag_set)
        .with_if(!is_flag_set, "json", json)
        .with_if(!renamed.entries().is_empty(), "renamed", renamed)
        .with_if(choices.kind == Kind::WideInt, "bytes", choices.length)
}
