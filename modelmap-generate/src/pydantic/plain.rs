//! Schemas for models that Django owns. No Rust reads their JSON, so they need no support files:
//! the types are the registry's, the JSON is Pydantic's own, and the defaults are Django's.

use super::annotation::{self, ANY, bare};
use super::class::{Attribute, Class, Default};
use super::module::Module;
use super::{choices, constraints};
use modelmap_core::column::Column;
use modelmap_core::hash::HashMap;
use modelmap_core::registry::{self, Kind};
use modelmap_core::schema::{FieldOption, FieldType, Model, Shape, Value, WireField};

/// The name of each model's class, by its label.
type Names = HashMap<u64, String>;

/// One module with a class for each model. Of two with one name, the later gets a number.
///
/// A `default` in `python(...)` is a factory if it is a `lambda` or a name, and else a value.
pub fn source(models: &[&'static Model]) -> String {
    let mut module = Module::of(&[], &[]);
    let identities = models.iter().map(|model| model.identity());
    let names: Names = identities.map(|identity| (identity.label, module.fresh(identity.name))).collect();
    let mut rebuilds = String::new();
    for model in models {
        let class = class(model, &names);
        rebuilds += &format!("{}.model_rebuild()\n", class.name);
        module.add(class);
    }
    let source = super::source(module, &rebuilds);
    // `datetime.UTC`, which ruff prefers, is newer than the Python 3.10 that Django 5.2 runs on.
    if source.contains(".timezone.utc") { format!("# ruff: noqa: UP017\n{source}") } else { source }
}

fn class(model: &'static Model, names: &Names) -> Class {
    let mut class = Class::new(names[&model.identity().label].clone(), "pydantic.BaseModel");
    class.doc = model.decl.doc.to_owned();
    for (wire, field) in model.wire_fields().into_iter().zip(model.decl.fields) {
        class.push(attribute(&wire, &Column::new(field, model.types, Some(model)), names));
    }
    let mut arguments = class.attributes.iter().flat_map(|attribute| &attribute.arguments);
    // Django's patterns are Python's, of which Pydantic's default engine reads only some.
    if arguments.any(|argument| argument.starts_with("pattern=")) {
        class.settings.push("model_config = pydantic.ConfigDict(regex_engine=\"python-re\")".to_owned());
    }
    class
}

fn attribute(wire: &WireField, column: &Column, names: &Names) -> Attribute {
    let (mapping, mut found) = (column.mapping(), constraints::of(column));
    if let Some(Value::Choices(list)) = column.value(FieldOption::Choices) {
        found.arguments =
            vec![format!("json_schema_extra={{\"choices\": [{}]}}", choices::pairs(list.pairs))];
    }
    let strict = [("EmailField", "pydantic.EmailStr"), ("URLField", "pydantic.HttpUrl")];
    let strict = strict.into_iter().find(|(class, _)| mapping.is(class)).map(|(_, name)| name.to_owned());
    let mut leaf = found.leaf.or(strict);
    // Django stores a blank text as "", and does not validate it.
    if let Some(leaf) = leaf.as_mut().filter(|_| mapping.kind == Kind::Text && column.is(FieldOption::Blank))
    {
        found.arguments.retain(|argument| !argument.starts_with("max_length="));
        match leaf.strip_suffix(']') {
            Some(_) if leaf.contains("[\"\"") || leaf.contains(" \"\"") => {}
            Some(open) => *leaf = format!("{open}, \"\"]"),
            None => *leaf += " | typing.Literal[\"\"]",
        }
    }
    let mut attribute = Attribute::new(wire.json, hint(column.ty, leaf.as_deref(), names));
    attribute.keys = Some((wire.json, &[]));
    attribute.arguments.extend(mapping.kind.is_auto().then(|| "frozen=True".to_owned()));
    attribute.arguments.extend(found.arguments.into_iter().chain(constraints::prose(column)));
    attribute.default = match column.value(FieldOption::Default) {
        Some(Value::Code(code)) if is_factory(code) => Some(Default::Factory(code)),
        Some(Value::Code(code)) => Some(Default::Value(code.to_owned())),
        _ if column.is_to_many() => Some(Default::Factory("list")),
        _ => column.ty.nullable.then(|| Default::Value("None".to_owned())),
    };
    attribute
}

fn is_factory(code: &str) -> bool {
    code.starts_with("lambda:") || code.starts_with(char::is_lowercase) && !code.contains(['(', '"', '\''])
}

/// `leaf` replaces the type inside the `Option`.
fn hint(ty: &'static FieldType, leaf: Option<&str>, names: &Names) -> String {
    let ty = bare(ty);
    match (ty.shape, leaf, annotation::scalar(ty).map(|scalar| scalar.row().kind)) {
        (Shape::Optional(inner), ..) => annotation::optional(hint(inner, leaf, names)),
        (_, Some(leaf), _) => leaf.to_owned(),
        (.., Some(Kind::Ip)) => "pydantic.IPvAnyAddress".to_owned(),
        (.., Some(kind)) => registry::select(kind, 0).pydantic.to_owned(),
        (Shape::Collection(_, item), ..) => format!("list[{}]", hint(item, None, names)),
        (Shape::Map(_, value), ..) => format!("dict[str, {}]", hint(value, None, names)),
        (Shape::Model(target), ..) => {
            names.get(&target.identity.label).map_or(ANY, String::as_str).to_owned()
        }
        _ => ANY.to_owned(),
    }
}
