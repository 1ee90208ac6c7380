//! `_modelmap/declared.py`: what the structs say and Django's models do not.
//!
//! `makemigrations` compares it with its record of the last migration, and the admin's forms read the
//! shapes in it. Records keep these keys, so none may change its meaning.

use modelmap_core::column::{Column, Columns};
use modelmap_core::python::string;
use modelmap_core::registry::Kind;
use modelmap_core::schema::{
    ChoiceValue, Choices, Collection, FieldOption, FieldType, Layout, Model, ModelKind, Shape, Value,
    WireFlags,
};

use crate::{File, shape};

const HEAD: &str = "\"\"\"What the structs say and Django's models do not.\"\"\"\n\n# fmt: off\nMODELS = {\n";

/// The entries of a Python dict.
#[derive(Default)]
struct Facts(Vec<String>);

impl Facts {
    fn add(&mut self, key: &str, python: impl std::fmt::Display) {
        self.0.push(format!("{}: {python}", string(key)));
    }

    fn name(&mut self, key: &str, name: &str) {
        if !name.is_empty() {
            self.add(key, string(name));
        }
    }

    fn flag(&mut self, key: &str, is_on: bool) {
        if is_on {
            self.add(key, "True");
        }
    }

    fn dict(&self) -> String {
        format!("{{{}}}", self.0.join(", "))
    }
}

/// `models` are those of one app, and `known` all of the project's.
pub fn file(models: &[&'static Model], known: &[&'static Model]) -> File {
    let mut body = format!("\n{HEAD}");
    for model in models.iter().filter(|model| !model.this.is_abstract()) {
        let mut facts = Facts::default();
        facts.name("rust", model.decl.rust);
        facts.name("renamed_from", model.decl.renamed_from);
        body += &format!("    {}: {{{}, \"fields\": {{\n", string(model.identity().name), facts.0.join(", "));
        for column in Columns::local(model).iter().filter(|_| model.identity().kind == ModelKind::Concrete) {
            body +=
                &format!("        {}: {},\n", string(&column.name().concat()), field(&column, known).dict());
        }
        body += "    }},\n";
    }
    File::beside(models[0], "_modelmap/declared.py", body + "}\n")
}

fn field(column: &Column, known: &[&'static Model]) -> Facts {
    let mut facts = if column.target().is_some() { Facts::default() } else { value(column, known) };
    if column.field.rust != column.name().concat() {
        facts.name("rust", column.field.rust);
    }
    if let Some(Value::Name(former)) = column.value(FieldOption::RenamedFrom) {
        facts.name("renamed_from", former);
    }
    if let Some(member) = column.member {
        facts.name("member", member.suffix);
        facts.name("member_from", member.renamed_from);
        facts.flag("required", !column.ty.nullable);
    }
    facts
}

/// The facts of a column that is no relation, or of the items of one.
fn value(column: &Column, known: &[&'static Model]) -> Facts {
    let (mut facts, kind) = (Facts::default(), column.mapping().kind);
    match column.choices() {
        Some(choices) if kind != Kind::Json => variants(&mut facts, choices, column.is_flag_set()),
        _ => facts.add("shape", shape::of(column, known)),
    }
    if let Some(row) = column.scalar().map(|scalar| scalar.row()) {
        row.range.into_iter().for_each(|(low, high)| facts.add("range", format!("[{low}, {high}]")));
        facts.flag("nonzero", row.excludes_zero);
    }
    if !matches!(kind, Kind::Json | Kind::Array) {
        return facts;
    }
    let ty = match column.ty.leaf().shape {
        Shape::Json(inner) => inner,
        _ => column.ty,
    };
    match ty.leaf().shape {
        Shape::Map(..) => facts.add("empty", "{}"),
        Shape::Collection(Collection::Array, _) => {}
        Shape::Collection(..) => facts.add("empty", "[]"),
        _ => {}
    }
    if let Some(item) = item(column, ty) {
        let mut of_item = value(&item, known);
        of_item.name("class", item.mapping().class);
        of_item.flag("null", item.ty.nullable);
        facts.add("item", of_item.dict());
    }
    facts
}

/// A list's item, as the column that it would be alone.
fn item(column: &Column, list: &'static FieldType) -> Option<Column> {
    let item = Column { ty: list, ..*column }.element()?;
    let item = if column.kind() == Kind::Array { item } else { Column { own: 0, keys: 0, ..item } };
    (item.target().is_none() && item.kind() != Kind::ToOne).then_some(item)
}

fn variants(facts: &mut Facts, choices: &'static Choices, is_flag_set: bool) {
    let [mut stored, mut json, mut renamed] = <[Facts; 3]>::default();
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
        stored.add(variant.rust, value);
        json.add(variant.rust, spelling);
        renamed.name(variant.rust, variant.renamed_from);
    }
    facts.add("variants", stored.dict());
    facts.flag("flags", is_flag_set);
    if !is_flag_set {
        facts.add("json", json.dict());
    }
    if !renamed.0.is_empty() {
        facts.add("renamed", renamed.dict());
    }
    if choices.kind == Kind::WideInt {
        facts.add("bytes", choices.length);
    }
}
