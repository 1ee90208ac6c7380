//! The classes of models and of JSON structs.

use super::annotation::{self, ANY, bare, scalar};
use super::class::{Attribute, Class, Default};
use super::module::Module;
use super::{choices, constraints};
use modelmap_core::column::Column;
use modelmap_core::python;
use modelmap_core::registry::Kind;
use modelmap_core::schema::{
    Collection, Data, FieldType, Layout, Model, Shape, Style, Union, Wire, WireField, WireFlags,
};

const ANY_DEFAULT: WireFlags = WireFlags::DEFAULT.and(WireFlags::DEFAULT_FN);
const ANY_SKIP: WireFlags = WireFlags::SKIP_SERIALIZING.and(WireFlags::SKIP_DESERIALIZING);

impl Module {
    pub fn model_class(&mut self, name: String, model: &'static Model) {
        let mut class = named(name, "mm.Model", model.decl.wire);
        class.doc = model.decl.doc.to_owned();
        let label = if model.this.is_abstract() { "" } else { model.identity().dotted };
        let mut table = vec![python::string(label)];
        table.extend(class.attributes.iter().map(|tag| format!("{}=None", tag.name)));
        self.model_fields(&mut class, &mut table, model);
        class.settings.push(format!("__table__ = mm.Table({})", table.join(", ")));
        self.add(class);
    }

    /// `table` gets an argument for each field that is not the Django field of its name.
    fn model_fields(&mut self, class: &mut Class, table: &mut Vec<String>, model: &'static Model) {
        let container = model.decl.wire.flags;
        let mut declared = model.decl.fields.iter();
        for wire in model.wire_fields() {
            let field = if wire.flags.has(WireFlags::NO_COLUMN) { None } else { declared.next() };
            let Some(field) = field else {
                if let Some(attribute) = self.plain_field(&wire, model.types, container) {
                    table.push(format!("{}=None", class.push(attribute)));
                }
                continue;
            };
            let column = Column::new(field, model.types, Some(model));
            let base = match column.ty.shape {
                Shape::Model(base) if model.inlines(field) => self.model(base),
                _ => None,
            };
            if let Some(base) = base.filter(|_| wire.flags.without(WireFlags::ADAPTED) == WireFlags::FLATTEN)
            {
                self.model_fields(class, table, base);
                continue;
            }
            let name = class.push(self.column_field(&wire, &column, container));
            let role = match (column.ty.leaf().shape, column.unfolded(0)) {
                _ if base.is_some() => "mm.Base()".to_owned(),
                (Shape::Union(_), Some(first)) => format!("mm.Union({})", python::string(first.name()[0])),
                _ if name == field.name => continue,
                _ => python::string(field.name),
            };
            table.push(format!("{name}={role}"));
        }
    }

    fn column_field(&mut self, wire: &WireField, column: &Column, container: WireFlags) -> Attribute {
        let found = constraints::of(column);
        // With `deserialize_with` alone, serde writes the type's own JSON, which these columns cannot take as it is.
        let needs_type = column.target().is_some()
            || column.choices().is_some()
            || matches!(column.kind(), Kind::Binary | Kind::Duration);
        let annotation = if needs_type && !wire.flags.has(WireFlags::WRITES_WITH) {
            self.annotation(column.ty, found.leaf.as_deref())
        } else {
            self.field_annotation(column.ty, wire, found.leaf.as_deref())
        };
        let mut attribute = attribute(wire, Some(column.ty), annotation, container);
        if column.mapping().kind.is_auto() {
            attribute.annotation = annotation::optional(attribute.annotation);
            attribute.default.get_or_insert(Default::Value("None".to_owned()));
            attribute.arguments.push("frozen=True".to_owned());
        }
        if attribute.annotation != ANY {
            attribute.arguments.extend(found.arguments);
        }
        attribute.arguments.extend(constraints::prose(column));
        attribute
    }

    /// A field that is no column, unless the JSON never has it.
    fn plain_field(
        &mut self,
        wire: &WireField,
        types: &'static [FieldType],
        container: WireFlags,
    ) -> Option<Attribute> {
        if wire.ty.is_none() && wire.flags.has(ANY_SKIP) {
            return None;
        }
        let ty = wire.ty.map(|slot| &types[slot]);
        let mut attribute = attribute(wire, ty, self.part(wire, types), container);
        if let Some(Shape::Choices(decl, _)) = ty.map(|ty| annotation::innermost(ty).shape) {
            attribute.arguments.push(choices::labels(decl.pairs));
        }
        if !wire.doc.is_empty() {
            attribute.arguments.push(format!("description={}", python::string(wire.doc)));
        }
        Some(attribute)
    }

    pub fn named_fields(
        &mut self,
        class: &mut Class,
        fields: &[WireField],
        types: &'static [FieldType],
        container: WireFlags,
    ) {
        for field in fields {
            if let Some(attribute) = self.plain_field(field, types, container) {
                class.push(attribute);
            }
        }
    }

    /// The annotation of a body without field names.
    pub fn unnamed(&mut self, style: Style, fields: &[WireField], types: &'static [FieldType]) -> String {
        let written = fields.iter().filter(|field| !field.flags.has(WireFlags::SKIP_SERIALIZING));
        let items: Vec<_> = written.map(|field| self.part(field, types)).collect();
        match style {
            Style::Tuple => annotation::tuple(&items),
            _ => items.into_iter().next().unwrap_or_else(|| "None".to_owned()),
        }
    }

    pub fn data_class(&mut self, name: String, data: &'static Data, union: Option<&'static Union>) {
        let wire = data.decl.wire;
        let mut class = match wire.layout {
            _ if wire.flags.has(WireFlags::CONVERTED) && union.is_none() => {
                Class::root(name, Attribute::new("root", ANY.to_owned()))
            }
            Layout::Struct(Style::Named) | Layout::TaggedStruct(..) => {
                let mut class = named(name, "mm.Schema", wire);
                self.named_fields(&mut class, wire.fields, data.types, wire.flags);
                class
            }
            Layout::Struct(style) => {
                Class::root(name, Attribute::new("root", self.unnamed(style, wire.fields, data.types)))
            }
            _ => self.enum_class(name, data, union),
        };
        class.doc = python::docstring(data.decl.doc);
        self.add(class);
    }
}

fn named(name: String, base: &'static str, wire: &Wire) -> Class {
    let mut class = Class::new(name, base);
    class.denies_unknown = wire.flags.has(WireFlags::DENY_UNKNOWN);
    if let Layout::TaggedStruct(key, tag) = wire.layout {
        let tag = python::string(tag);
        class.push(Attribute::tag(key, format!("typing.Literal[{tag}]"), Some(Default::Value(tag))));
    }
    class
}

/// A field with its keys, its default, and the rule for leaving it out.
fn attribute(
    wire: &WireField,
    ty: Option<&'static FieldType>,
    annotation: String,
    container: WireFlags,
) -> Attribute {
    let predicate = match wire.skip_if.rsplit("::").next() {
        Some("is_none") => Some("mm.is_none"),
        Some("is_empty" | "not") if wire.with.is_empty() => Some("mm.is_empty"),
        _ => None,
    };
    let empty = ty.filter(|_| annotation != ANY || wire.with.is_empty()).and_then(empty_value);
    let unset = || Default::Factory("mm.unset");
    let default =
        if wire.flags.has(ANY_SKIP.and(WireFlags::DEFAULT_FN)) || annotation::tells_null_from_absent(wire) {
            Some(unset())
        } else if wire.flags.has(WireFlags::DEFAULT) {
            Some(empty.unwrap_or_else(unset))
        } else if container.has(ANY_DEFAULT) && !wire.flags.has(WireFlags::FLATTEN) {
            Some(unset())
        } else if ty.is_some_and(|ty| ty.nullable) {
            Some(Default::Value("None".to_owned()))
        } else if wire.skip_if.is_empty() {
            None
        } else {
            Some(predicate.and(empty).unwrap_or_else(unset))
        };
    let mut arguments = Vec::new();
    if wire.flags.has(WireFlags::EXCLUDE.and(WireFlags::SKIP_SERIALIZING)) {
        arguments.push("exclude=True".to_owned());
    } else {
        let may_be_unset = matches!(default, Some(Default::Factory("mm.unset")));
        // Leaving a value out is safe only where serde then reads the same value.
        let predicate = if may_be_unset { Some("mm.is_unset") } else { predicate };
        let is_read_back =
            may_be_unset || wire.flags.has(WireFlags::DEFAULT) || predicate == Some("mm.is_none");
        arguments.extend(predicate.filter(|_| is_read_back).map(|test| format!("exclude_if={test}")));
    }
    let keys = (!wire.flags.has(WireFlags::FLATTEN)).then_some((wire.json, wire.reads));
    Attribute { keys, default, arguments, flags: wire.flags, ..Attribute::new(wire.rust, annotation) }
}

/// `Default::default()`, where the type alone tells it.
fn empty_value(ty: &'static FieldType) -> Option<Default> {
    let value = match (bare(ty).shape, scalar(bare(ty))) {
        (Shape::Optional(_), _) => "None",
        (Shape::Opaque | Shape::Flags(..), _) if ty.nullable => "None",
        (_, Some(scalar)) => scalar.row().default?,
        (Shape::Flags(..), _) => "0",
        (Shape::Choices(decl, _), _) => return choices::default(decl).map(Default::Value),
        (Shape::Collection(Collection::Array, _), _) => return None,
        (Shape::Collection(..), _) => return Some(Default::Factory("list")),
        (Shape::Map(..), _) => return Some(Default::Factory("dict")),
        _ => return None,
    };
    Some(Default::Value(value.to_owned()))
}
